using System.Globalization;
using WaveletCodec.Cli.Tests.Support;
using WaveletCodec.Files;
using static WaveletCodec.Cli.Tests.Support.Pictures;

namespace WaveletCodec.Cli.Tests.Files;

public sealed class NetpbmTests
{
    [Theory]
    [InlineData("P1\n3 2\n010\n1 1 0", 1, new[] { 1, 0, 1, 0, 0, 1 })]
    [InlineData("P4\n3 2\n\x40\xC0", 1, new[] { 1, 0, 1, 0, 0, 1 })]
    [InlineData("P2\r\n# a comment\r\n3 2\r\n# another\r\n15\r\n0 7 15\r\n 1  2\t3\r\n", 15, new[] { 0, 7, 15, 1, 2, 3 })]
    [InlineData("P3 1 1 1000 0 999 1000", 1000, new[] { 0, 999, 1000 })]
    [InlineData("P5#one\n2#two\n1 255\n\n ", 255, new[] { 10, 32 })]
    [InlineData("P5 2 1 255#last\n#\n", 255, new[] { 35, 10 })]
    [InlineData("P5\r\n2 1\r\n255\r\nAB", 255, new[] { 65, 66 })]
    [InlineData("P5\r2 1\r255\r\nB", 255, new[] { 10, 66 })]
    [InlineData("P5 2 1 256\n\x01\x00\x00\xFF", 256, new[] { 256, 255 })]
    [InlineData("P7\n# note\nHEIGHT 1\nWIDTH 1\r\nDEPTH 2\nMAXVAL 9\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\x01\x09", 9, new[] { 1, 9 })]
    public void Samples_keep_their_values(string file, int maxValue, int[] samples)
    {
        var image = Read(Bytes(file));
        Assert.Equal(maxValue, image.Layout.MaxValue);
        Assert.Equal(samples, image.Samples());
    }

    [Theory]
    [InlineData("P5 2", "cut")]
    [InlineData("P5 2 2 255\nabc", "cut")]
    [InlineData("P2 2 2 255\n1 2 3     ", "cut")]
    [InlineData("P6 20000 20000 255\nabc", "cut")]
    [InlineData("P5 0 2 255\n", "empty image")]
    [InlineData("P5 -2 2 255\n", "'-' in place of the width")]
    [InlineData("P5 99999999999 2 255\n", "width is over")]
    [InlineData("P5 1 1 0\n\0", "maxval is 0")]
    [InlineData("P5 1 1 65536\n\0\0", "maxval is 65536")]
    [InlineData("P5 1 1 15\n\x10", "16, above the maxval of 15")]
    [InlineData("P5 1 1 1000\n\x03\xE9", "1001, above the maxval of 1000")]
    [InlineData("P1 1 1 2", "above the maxval of 1")]
    [InlineData("P7\nWIDTH 1\nHEIGHT 1\nMAXVAL 9\nENDHDR\n\0", "no DEPTH")]
    [InlineData("P7\nWIDTH one\n", "'WIDTH one'")]
    public void A_bad_file_is_refused_with_its_cause(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Read(Bytes(file))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("P5 1 1 255\naP5 1 1 255\nb", "only the first")]
    [InlineData("P5 1 1 255\nabc", "after the last row")]
    public void What_follows_the_image_gets_a_warning(string file, string words)
    {
        var warnings = new List<string>();
        Assert.Equal([97], Read(Bytes(file), warnings).Samples());
        Assert.Contains(words, Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 1000)]
    [InlineData(2, 255)]
    [InlineData(3, 127)]
    [InlineData(3, 65535)]
    [InlineData(4, 4095)]
    [InlineData(9, 255)]
    public void A_lossless_round_trip_gives_the_same_file(int channels, int maxValue)
    {
        using var session = new Session();
        byte[] file = Waves(new(channels, maxValue > 255 ? SampleType.Unsigned16 : SampleType.Unsigned8) { MaxValue = maxValue }, 45, 70).Netpbm();
        session.Write("in", file);
        session.Line("encode ~/in ~/x.wvl --lossless --effort fast").Succeeds();
        Assert.Empty(session.Line("decode ~/x.wvl ~/out.pnm").Succeeds().Error);
        Assert.Equal(file, session.Read("out.pnm"));
    }

    [Theory]
    [InlineData("P4\n11 2\n\x55\xA0\xFF\x20", "pbm")]
    [InlineData("P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE CMYK\nENDHDR\nwxyz", "pam")]
    public void Bitmaps_and_tuple_types_come_back(string file, string format)
    {
        using var session = new Session();
        session.Write("in", Bytes(file));
        session.Line("encode ~/in ~/x.wvl --lossless").Succeeds();
        Assert.Equal(Bytes(file), session.Line($"decode ~/x.wvl - --format {format}").Succeeds().Data);
    }

    /// <summary>WAVELET_FUZZ_COUNT sets the number of inputs.</summary>
    [Fact]
    public void Fuzzed_files_are_read_within_their_range_or_refused()
    {
        string[] words =
            ["0", "1", "255", "256", "65535", "65536", "2147483647", "4294967296", "-", "#", "\n", "\r\n", " ", "P7\n", "ENDHDR\n", "DEPTH 64\n", "TUPLTYPE _ALPHA\n"];
        byte[][] seeds =
        [
            Bytes("P1 3 2 010110"), Bytes("P2 # c\n2 2 1000 0 1 999 1000"), Bytes("P3\r\n1 1\r\n9\r\n1 2 3"),
                Bytes("P4 9 2\nabcd"), Bytes("P5\r\n2 1\r\n255\r\nAB"),
            .. new[] { PixelLayout.Gray8, PixelLayout.GrayAlpha8, PixelLayout.Rgb16 with { MaxValue = 1000 }, PixelLayout.Rgba16 }
                .Select(layout => Waves(layout, 3, 2).Netpbm()),
        ];
        int count = int.Parse(Environment.GetEnvironmentVariable("WAVELET_FUZZ_COUNT") ?? "5000", CultureInfo.InvariantCulture), accepted = 0;
        var random = new Random(6);
        for (int run = 0; run < count; run++)
        {
            List<byte> file = [.. seeds[random.Next(seeds.Length)]];
            for (int change = random.Next(1, 4); change > 0; change--)
            {
                int at = random.Next(Math.Min(2, file.Count), file.Count + 1);
                file.RemoveRange(at, Math.Min(file.Count - at, random.Next(10) == 0 ? file.Count : random.Next(3)));
                file.InsertRange(at, random.Next(3) switch { 0 => Bytes(words[random.Next(words.Length)]), 1 => [(byte)random.Next(256)], _ => [] });
            }

            using var stream = run % 2 == 0 ? new Pipe([.. file]) : new MemoryStream([.. file]);
            var exception = Record.Exception(() =>
            {
                var image = ImageFile.Read(stream, new() { MaxPixels = 1 << 12 }).View;
                Assert.InRange(image.Samples().Max(), 0, image.Layout.MaxValue);
                accepted++;
            });
            if (exception is not (null or InvalidDataException or LimitExceededException)
                && !(exception is NotSupportedException && exception.Message.Contains("can be read", StringComparison.Ordinal)))
            {
                Assert.Fail($"{Convert.ToHexString([.. file])}: {exception}");
            }
        }

        Assert.InRange(accepted, count / 20, count - (count / 20));
    }
}
