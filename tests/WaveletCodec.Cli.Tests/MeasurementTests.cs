using System.Runtime.InteropServices;
using WaveletCodec.Cli.Tests.Support;
using WaveletCodec.Files;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests;

/// <summary>Stacks and floats.</summary>
public sealed class MeasurementTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void A_stack_is_one_file_whose_pages_are_counted_and_chosen()
    {
        PixelView[] slices = [Waves(PixelLayout.Gray8, 9, 5), Waves(PixelLayout.Rgb16, 4, 7), Waves(PixelLayout.Gray8, 3, 3)];
        using var coded = new MemoryStream();
        WaveletPages.Encode(slices.Select(slice => new PageSource(slice)), coded, new() { Target = Target.Lossless });
        session.Write("x.wvl", coded.ToArray());
        session.Line("decode ~/x.wvl ~/stack.tif").Succeeds();
        session.Line("encode ~/stack.tif ~/y.wvl --lossless").Succeeds();

        var info = session.Line("info ~/y.wvl --page 2 --json").Succeeds().Json;
        Assert.Equal((3, 4), (info.GetProperty("pages").GetInt32(), info.GetProperty("width").GetInt32()));
        AssertSame(slices[1], Read(session.Line("decode ~/y.wvl - --page 2").Succeeds().Data));
        AssertSame(slices[0], Read(session.Line("decode ~/y.wvl -").Warns("further pages").Data));
        AssertSame(slices[2], Read(session.Line("encode ~/stack.tif - --page 3 --lossless").Succeeds().Data));
        session.Line("decode ~/y.wvl - --page 4").Fails("only 3 pages");
    }

    [Fact]
    public void Floats_keep_a_bound_that_is_a_fraction_and_compare_measures_it()
    {
        float[] heights = [.. Enumerable.Range(0, 1200).Select(at => at == 77 ? float.NaN : 800 * MathF.Sin(at / 50f))];
        using var array = new MemoryStream();
        ImageFile.Write(PixelView.From<float>(heights, 40, 30, new(1, SampleType.Float32)), array, FileFormat.Npy);
        session.Input = new Pipe(array.ToArray());
        session.Write("in.npy", array.ToArray());
        session.Line("encode - ~/x.wvl --max-error 0.05").Succeeds();
        session.Line("decode ~/x.wvl ~/out.pfm").Succeeds();

        Assert.True(float.IsNaN(MemoryMarshal.Cast<byte, float>(Read(session.Read("out.pfm")).Pixels.Span)[77]));
        Assert.InRange(session.Line("compare ~/in.npy ~/out.pfm --json").Succeeds().Json.GetProperty("maxError").GetDouble(), 0.01, 0.05);
        session.Line("decode ~/x.wvl ~/out.png").Fails("float", ".tif or .npy");
        session.Line("encode ~/in.npy ~/x.wvl --max-error 1e-20").Fails("precision");
    }
}
