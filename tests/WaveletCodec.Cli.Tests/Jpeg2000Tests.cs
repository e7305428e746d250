using WaveletCodec.Jpeg2000;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests;

public sealed class Jpeg2000Tests : IDisposable
{
    private static readonly PixelView Photo = Waves(PixelLayout.Rgb8, 120, 90);
    private readonly Session session = new();

    public Jpeg2000Tests() => session.Write("in.ppm", Photo.Netpbm());

    public void Dispose() => session.Dispose();

    [Theory]
    [InlineData("jp2", Jpeg2000Format.Jp2)]
    [InlineData("J2C", Jpeg2000Format.J2k)]
    [InlineData("jph", Jpeg2000Format.Jph)]
    [InlineData("jhc", Jpeg2000Format.Jhc)]
    public void The_extension_or_the_option_chooses_the_kind_and_decode_knows_it_by_content(string extension, Jpeg2000Format kind)
    {
        session.Line($"encode ~/in.ppm ~/x.{extension} --lossless").Succeeds();
        byte[] file = session.Line($"encode ~/in.ppm - --lossless --format {extension}").Succeeds().Data;
        Assert.Equal(file, session.Read($"x.{extension}"));
        Assert.Equal(kind, Jpeg2000Codec.Identify(file).Format);

        session.Input = new Support.Pipe(file);
        Assert.Equal(Photo.Netpbm(), session.Line("decode - - --format ppm").Succeeds().Data);
    }

    [Fact]
    public void Layers_are_written_counted_and_chosen()
    {
        session.Line("encode ~/in.ppm ~/x.jp2 --lossless --layers 3").Succeeds();
        var info = session.Line("info ~/x.jp2 --json").Succeeds().Json;
        Assert.Equal(("jp2", 120, 3), (info.GetProperty("format").GetString(), info.GetProperty("width").GetInt32(), info.GetProperty("layers").GetInt32()));
        Assert.InRange(Psnr(Photo, Read(session.Line("decode ~/x.jp2 - --layers 1").Succeeds().Data)), 30, 55);
    }

    [Fact]
    public void Each_component_gets_a_pgx_file()
    {
        session.Line("encode ~/in.ppm ~/x.j2k --lossless").Succeeds();
        session.Line("decode ~/x.j2k ~/out.pgx").Succeeds();
        Assert.Equal(["in.ppm", "out_0.pgx", "out_1.pgx", "out_2.pgx", "x.j2k"], session.Files);
        Assert.Equal(Photo.Samples().Where((_, at) => at % 3 == 1), session.Read("out_1.pgx")[^(120 * 90)..].Select(sample => (int)sample));
    }

    [Fact]
    public void What_the_format_cannot_do_is_refused_and_leaves_no_file()
    {
        session.Line("encode ~/in.ppm ~/x.wvl --layers 2").IsMisuse("--layers", "JPEG 2000");
        session.Line("encode ~/in.ppm ~/x.jph --layers 2").Fails("quality layers");
        session.Line("encode ~/in.ppm ~/x.jp2 --max-error 2").Fails("JPEG 2000", "max error");
        Assert.Equal(["in.ppm"], session.Files);
    }

    [Fact]
    public void A_wildcard_that_finds_two_files_does_not_replace_the_second()
    {
        session.Write("a.jp2", Jpeg2000Codec.Encode(Photo));
        session.Write("b.jp2", "old"u8);
        session.Line("encode ~/a.jp2 ~/b.jp2").IsMisuse("exists", "folder");
        Assert.Equal("old"u8, session.Read("b.jp2"));
    }

    [Fact]
    public void A_cut_file_needs_partial()
    {
        byte[] file = Jpeg2000Codec.Encode(Photo, options: new() { Target = Target.Lossless });
        session.Write("cut.jp2", file.AsSpan(0, file.Length / 2));
        session.Line("decode ~/cut.jp2 ~/out.ppm").Fails("~/cut.jp2", "--partial");
        session.Line("decode ~/cut.jp2 ~/out.ppm --partial").Warns("~/cut.jp2", "cut");
        Assert.InRange(Psnr(Photo, Read(session.Read("out.ppm"))), 35, 70);
    }
}
