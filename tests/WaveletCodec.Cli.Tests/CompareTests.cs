using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace WaveletCodec.Cli.Tests;

public sealed class CompareTests : IDisposable
{
    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void An_error_of_one_everywhere_is_48_13_dB()
    {
        WriteFlat("a.pgm", side: 20, value: 100);
        WriteFlat("b.pgm", side: 20, value: 101);

        var json = session.Line("compare ~/a.pgm ~/b.pgm --json").Succeeds().Json;

        // Between flat images only the luminance factor is left.
        Assert.Equal(1 - (1 / ((100 * 100) + (101 * 101) + (2.55 * 2.55))), json.GetProperty("ssim").GetDouble(), 1e-7);
        Assert.Equal(48.13, json.GetProperty("psnr").GetDouble(), 0.005);
        Assert.Equal(JsonValueKind.Null, json.GetProperty("msSsim").ValueKind);
        Assert.Equal(
            "PSNR       48.13 dB\nSSIM       0.999951\nMS-SSIM    none: it needs 161 pixels each way\nMax error  1\nSSIMULACRA 2  98.94\n",
            session.Line("compare ~/a.pgm ~/b.pgm").Succeeds().Output);
    }

    [Fact]
    public void Identical_images_give_valid_json()
    {
        WriteFlat("a.pgm", side: 161, value: 3);
        session.Input = new MemoryStream(session.Read("a.pgm"));

        var json = session.Line("compare ~/a.pgm - --json").Succeeds().Json;

        Assert.Equal(
            """{"psnr":null,"ssim":1,"msSsim":1,"maxError":0,"identical":true,"ssimulacra2":100,"misplacedSamples":0}""",
            Regex.Replace(json.GetRawText(), @"\s", ""));
    }

    [Fact]
    public void Floats_give_a_fraction_and_their_misplaced_samples()
    {
        session.Write("a.pfm", [.. "Pf 3 1 -1\n"u8, .. MemoryMarshal.AsBytes<float>([0, 4, float.NaN])]);
        session.Write("b.pfm", [.. "Pf 3 1 -1\n"u8, .. MemoryMarshal.AsBytes<float>([0.5f, 4, 1])]);

        var json = session.Line("compare ~/a.pfm ~/b.pfm --json").Succeeds().Json;

        Assert.Equal((0.5, 1), (json.GetProperty("maxError").GetDouble(), json.GetProperty("misplacedSamples").GetInt32()));
        Assert.False(json.GetProperty("identical").GetBoolean());
        Assert.Contains("Max error  0.5\n", session.Line("compare ~/a.pfm ~/b.pfm").Succeeds().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void What_cannot_be_compared_is_named()
    {
        WriteFlat("a.pgm", side: 20, value: 3);
        WriteFlat("b.pgm", side: 21, value: 3);

        session.Line("compare ~/a.pgm ~/b.pgm --json").Fails("a.pgm", "b.pgm", "20x20 and 21x21");
        session.Line("compare ~/a.pgm ~/c.pgm").Fails("c.pgm", "no such file");
        session.Line("compare - -").IsMisuse("standard input");
    }

    private void WriteFlat(string name, int side, byte value) =>
        session.Write(name, [.. Encoding.ASCII.GetBytes($"P5 {side} {side} 255\n"), .. Enumerable.Repeat(value, side * side)]);
}
