using System.Net;
using System.Runtime.InteropServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using SkiaSharp;
using WaveletCodec.Docs.Tests.Examples;

namespace WaveletCodec.Docs.Tests;

public sealed class ExampleTests
{
    private const int Width = 768, Height = 512;

    private readonly byte[] photo;

    // The examples name their files as an app would.
    public ExampleTests()
    {
        Directory.SetCurrentDirectory(AppContext.BaseDirectory);
        photo = Pixels(File.ReadAllBytes("landscape.png"));
    }

    [Theory]
    [InlineData("library.md")]
    [InlineData("apps.md")]
    [InlineData("pages.md")]
    [InlineData("measurements.md")]
    [InlineData("imagesharp.md")]
    [InlineData("files.md")]
    [InlineData("jpeg2000.md")]
    public void Every_example_on_a_page_is_compiled_here(string page)
    {
        static string Unindented(string code) => string.Join('\n', code.Split('\n').Select(line => line.Trim()));
        string compiled = Unindented(string.Concat(Directory.GetFiles(".", "*.cs").Select(File.ReadAllText)));
        string[] examples = [.. File.ReadAllText(page).Split("```csharp\n").Skip(1).Select(rest => rest.Split("```")[0])];
        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(Unindented(example), compiled, StringComparison.Ordinal));
    }

    [Fact]
    public void A_buffer_is_encoded_and_decoded()
    {
        var (file, pixels) = Library.EncodeABuffer(photo, Width, Height);
        Assert.InRange(file.Length, Width * Height / 8 * 0.95, Width * Height / 8);
        Assert.InRange(Error(photo, pixels), 0.1, 8);
    }

    [Fact]
    public void Twelve_bits_come_back_exactly()
    {
        ushort[] samples = [.. Enumerable.Range(0, 4096).Select(value => (ushort)(value * 77 % 4096))];
        using var decoded = Wavelet.Decode(Library.EncodeTwelveBits(samples, 64, 64));
        Assert.Equal(samples, MemoryMarshal.Cast<byte, ushort>(decoded.View.Pixels.Span).ToArray());
    }

    [Fact]
    public void Elevation_comes_back_within_its_bound_and_with_its_holes()
    {
        float[] metres = [.. Enumerable.Range(0, 4096).Select(place => place % 100 == 0 ? -9999 : 800 + (50 * MathF.Sin(place / 40f)))];
        using var decoded = Wavelet.Decode(Measurements.EncodeElevation(metres, 64, 64));
        Assert.All(metres.Zip(MemoryMarshal.Cast<byte, float>(decoded.View.Pixels.Span).ToArray()), pair =>
            Assert.InRange(Math.Abs((double)pair.First - pair.Second), 0, pair.First == -9999 ? 0 : 0.05));
    }

    [Fact]
    public void A_tile_lands_in_a_bitmap()
    {
        const int Stride = 1100, Corner = ((256 * Width) + 512) * 3;
        byte[] bitmap = new byte[256 * Stride];
        Library.DecodeIntoABitmap(new MemoryStream(Lossless()), bitmap, Stride);
        const int Below = Corner + (Width * 3);
        Assert.Equal([photo[Below + 2], photo[Below + 1], photo[Below], 255], bitmap[Stride..(Stride + 4)]);
    }

    [Fact]
    public void A_drawing_of_Skia_s_comes_back_exactly_and_means_the_same_colours()
    {
        using var drawn = new SKBitmap(90, 70, SKColorType.Bgra8888, SKAlphaType.Premul);
        using var canvas = new SKCanvas(drawn);
        using var paint = new SKPaint { Color = new(250, 120, 10, 153), IsAntialias = true };
        canvas.Clear();
        canvas.DrawCircle(40, 30, 25, paint);

        byte[] file = Apps.SaveFromSkia(drawn);
        using SKBitmap loaded = Apps.LoadIntoSkia(file);
        using DecodedImage centre = Wavelet.Decode(file, new() { Region = new(40, 30, 1, 1) });
        Assert.Equal(drawn.Bytes, loaded.Bytes);
        Assert.Equal([250, 120, 10, 153], centre.View.Pixels.ToArray());
    }

    [Fact]
    public void Pages_are_written_and_read()
    {
        using var file = new MemoryStream();
        List<double> errors = [];
        byte[][] slices = [.. photo.Chunk(photo.Length / 4)];
        Apps.WritePages([.. slices.Select(slice => new PixelView(slice, Width, Height / 4, PixelLayout.Rgb8))], file);
        Apps.ReadPages(new MemoryStream(file.ToArray()), page => errors.Add(Error(slices[errors.Count], page.Pixels.ToArray())));
        Assert.Equal(4, errors.Count(error => error < 8));
        Assert.InRange(file.Length, 48_000, 50_000);
    }

    [Fact]
    public void Rows_flow_from_a_reader_to_a_writer()
    {
        using var output = new MemoryStream();
        Library.Transcode(new MemoryStream(Lossless()), output);
        Assert.Equal(Wavelet.Encode(new PixelView(photo, Width, Height, PixelLayout.Rgb8), new() { Target = Target.Quality(60) }), output.ToArray());
    }

    [Fact]
    public void Thresholding_removes_noise()
    {
        var random = new Random(4);
        byte[] green = [.. photo.Where((_, index) => index % 3 == 1)];
        float[] noisy = [.. green.Select(value => value + (20 * (Enumerable.Range(0, 12).Sum(_ => random.NextSingle()) - 6)))];
        float[] clean = Library.Denoise(noisy, Width, Height, 20);
        Assert.InRange(Math.Sqrt(green.Zip(clean, (a, b) => (a - b) * (a - b)).Average()), 1, 14);
    }

    [Fact]
    public async Task The_server_gives_thumbnails_and_tiles()
    {
        await File.WriteAllBytesAsync("served.wvl", Lossless());
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        await using var app = builder.Build();
        app.Urls.Add("http://127.0.0.1:0");
        TileServer.Map(app, "served.wvl");
        await app.StartAsync();

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()) };
        Assert.Equal(new(96, 64), Image.Identify(await client.GetByteArrayAsync("thumbnail")).Size());
        Assert.Equal(new(128, 256), Image.Identify(await client.GetByteArrayAsync("tiles/1/1/0")).Size());
        byte[] expected = [.. photo.Chunk(Width * 3).Skip(256).SelectMany(row => row[(512 * 3)..])];
        Assert.Equal(expected, Pixels(await client.GetByteArrayAsync("tiles/0/2/1")));
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("tiles/0/3/0")).StatusCode);
    }

    [Fact]
    public void Files_are_converted()
    {
        List<string> warnings = [];
        OtherFiles.Convert(warnings);
        Assert.Equal(new(Width / 4, Height / 4), Image.Identify("thumbnail.jpg").Size());
        Assert.All(warnings, warning => Assert.Contains("JPEG cannot hold", warning, StringComparison.Ordinal));

        using var tiff = new MemoryStream();
        OtherFiles.ReadAndWrite(new MemoryStream(File.ReadAllBytes("landscape.png")), tiff);
        Assert.Equal(photo, Pixels(tiff.ToArray()));
    }

    [Fact]
    public void Jpeg_2000_gives_a_tile_and_strips()
    {
        var (file, tile) = OtherFiles.ThroughJpeg2000(new(photo, Width, Height, PixelLayout.Rgb8));
        Assert.Equal(photo.Chunk(Width * 3).Skip(256).SelectMany(row => row[(512 * 3)..]), tile);

        List<byte> rows = [];
        OtherFiles.ReadStrips(new MemoryStream(file), (strip, count) => rows.AddRange(strip.Pixels.Span[..(count * strip.Stride)]));
        Assert.Equal(photo, rows.ToArray());
    }

    [Fact]
    public async Task The_plugin_works_after_one_line()
    {
        var (info, loaded) = Plugin.RegisterSaveAndLoad();
        Assert.Equal((new Size(Width, Height), new Size(Width, Height)), (info.Size(), loaded));

        using var image = await Image.LoadAsync<Rgba32>("landscape.png");
        Assert.Equal((new Size(96, 64), new Size(256, 256)), await Plugin.UseOptions(image));
        Assert.InRange(new FileInfo("small.wvl").Length, 19_000, 20_000);
        Assert.Equal(new(Width, Height), Plugin.UseJpeg2000(image));
    }

    [Fact]
    public void Pixels_can_be_handed_over_without_the_plugin()
    {
        using var image = Image.Load<Rgba32>("landscape.png");
        using var decoded = Plugin.WithoutThePlugin(image);
        using var rgb = decoded.CloneAs<Rgb24>();
        byte[] pixels = new byte[photo.Length];
        rgb.CopyPixelDataTo(pixels);
        Assert.InRange(Error(photo, pixels), 0.1, 8);
    }

    private static double Error(byte[] first, byte[] second) => Math.Sqrt(first.Zip(second, (a, b) => (a - b) * (a - b)).Average());

    private static byte[] Pixels(byte[] file)
    {
        using var image = Image.Load<Rgb24>(file);
        byte[] pixels = new byte[image.Width * image.Height * 3];
        image.CopyPixelDataTo(pixels);
        return pixels;
    }

    private byte[] Lossless() =>
        Wavelet.Encode(new PixelView(photo, Width, Height, PixelLayout.Rgb8), new() { Target = Target.Lossless, Effort = Effort.Fast });
}
