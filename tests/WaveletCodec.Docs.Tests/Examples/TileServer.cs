using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace WaveletCodec.Docs.Tests.Examples;

/// <summary>The web server of docs/library.md.</summary>
internal static class TileServer
{
    public static void Map(WebApplication app, string path)
    {
        var (width, height, _) = Identify(path);

        app.MapGet("/thumbnail", (CancellationToken cancellation) => Serve(new() { Reduce = 3 }, cancellation));

        app.MapGet("/tiles/{reduce:range(0,12)}/{column:range(0,1023)}/{row:range(0,1023)}",
            async (int reduce, long column, long row, CancellationToken cancellation) =>
            {
                long side = 256L << reduce, x = column * side, y = row * side;
                if (x >= width || y >= height)
                {
                    return Results.NotFound();
                }

                var region = new Region((int)x, (int)y, (int)Math.Min(side, width - x), (int)Math.Min(side, height - y));
                return await Serve(new() { Reduce = reduce, Region = region }, cancellation);
            });

        async Task<IResult> Serve(DecodeOptions options, CancellationToken cancellation)
        {
            await using var file = File.OpenRead(path);
            using var reader = await WaveletReader.OpenAsync(file, options with { Threads = 1 }, cancellation);
            var pixels = new Rgba32[reader.Image.Width * reader.Image.Height];
            reader.ReadRows(PixelBuffer.From<Rgba32>(pixels, reader.Image.Width, reader.Image.Height, PixelLayout.Rgba8), cancellation);

            using var png = new MemoryStream();
            using var image = Image.WrapMemory<Rgba32>(pixels, reader.Image.Width, reader.Image.Height);
            await image.SaveAsPngAsync(png, cancellation);
            return Results.Bytes(png.ToArray(), "image/png");
        }

        static ImageInfo Identify(string path)
        {
            using var file = File.OpenRead(path);
            return Wavelet.Identify(file).Image;
        }
    }
}
