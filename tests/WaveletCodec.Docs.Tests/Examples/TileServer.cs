using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace WaveletCodec.Docs.Tests.Examples;

/// <summary>The web server of docs/apps.md.</summary>
internal static class TileServer
{
    public static void Map(WebApplication app, string path)
    {
        FileStream stream = File.OpenRead(path);
        app.Lifetime.ApplicationStopped.Register(stream.Dispose);
        var file = new WaveletFile(stream, cacheBytes: 512 << 20, new() { Limits = new() { MaxMemory = 256 << 20 } });

        app.MapGet("/thumbnail", (CancellationToken cancellation) =>
        {
            using var input = File.OpenRead(path);
            using DecodedImage thumbnail = Wavelet.DecodeThumbnail(input, 96, 96, cancellation: cancellation);
            return Png(thumbnail.View);
        });

        app.MapGet("/tiles/{reduce:range(0,12)}/{column:range(0,1023)}/{row:range(0,1023)}",
            (int reduce, int column, int row, CancellationToken cancellation) =>
            {
                int side = 256 << reduce;
                if (column * side >= file.Info.Image.Width || row * side >= file.Info.Image.Height)
                {
                    return Results.NotFound();
                }

                using DecodedImage tile = file.Decode(new(column * side, row * side, side, side), reduce, cancellation);
                return Png(tile.View);
            });

        static IResult Png(PixelView rgb)
        {
            using var png = new MemoryStream();
            using var image = Image.LoadPixelData<Rgb24>(rgb.Pixels.Span, rgb.Width, rgb.Height);
            image.SaveAsPng(png);
            return Results.Bytes(png.ToArray(), "image/png");
        }
    }
}
