using System.IO.Compression;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using WaveletCodec.Files.Deflate;
using WaveletCodec.Files.Formats.Png;
using static WaveletCodec.Files.Tests.Support.Makers;

namespace WaveletCodec.Files.Tests;

public sealed class PngTests
{
    [Theory]
    [InlineData(PngFilterMethod.Sub, PngInterlaceMode.None)]
    [InlineData(PngFilterMethod.Up, PngInterlaceMode.None)]
    [InlineData(PngFilterMethod.Average, PngInterlaceMode.None)]
    [InlineData(PngFilterMethod.Paeth, PngInterlaceMode.None)]
    [InlineData(PngFilterMethod.Adaptive, PngInterlaceMode.Adam7)]
    public void Another_writer_s_filters_are_undone(PngFilterMethod filter, PngInterlaceMode interlace)
    {
        var encoder = new PngEncoder { FilterMethod = filter, InterlaceMethod = interlace };
        AssertSame(Noise(PixelLayout.Rgb8), Read(Noise(PixelLayout.Rgb8).As<Rgb24>().Saved(encoder)));
        AssertSame(Noise(PixelLayout.Rgba16), Read(Noise(PixelLayout.Rgba16).As<Rgba64>().Saved(new PngEncoder { FilterMethod = filter, InterlaceMethod = interlace })));
    }

    [Fact]
    public void The_vector_filters_agree_with_their_definition()
    {
        const int Length = 4000, Step = 3, Margin = PngFilters.Margin;
        var random = new Random(2);
        byte[] Row() => [.. new byte[Margin], .. Enumerable.Range(0, PngFilters.Padded(Length)).Select(at => (byte)random.Next(at % 400 < 200 ? 4 : 256))];
        for (int filter = PngFilters.None; filter <= PngFilters.Paeth; filter++)
        {
            byte[] row = Row(), above = Row(), filtered = Row(), restored = Row();
            PngFilters.Apply(filter, row, above, Length, Step, filtered);
            Assert.Equal(Enumerable.Range(Margin, Length).Select(at => (byte)(row[at] - PngFilters.Predict(filter, row[at - Step], above[at], above[at - Step]))), filtered[1..(1 + Length)]);
            PngFilters.Undo(filter, filtered.AsSpan(1), above.AsSpan(Margin), restored, Length, Step);
            Assert.Equal(row[Margin..(Margin + Length)], restored[..Length]);
        }
    }

    [Fact]
    public void Parts_that_are_deflated_apart_join_into_one_stream_with_the_right_checksum()
    {
        var random = new Random(3);
        byte[][] parts =
        [
            Noise(PixelLayout.Gray8, 70001, 1).Pixels.ToArray(), [.. Enumerable.Repeat((byte)255, 50000)], [7],
            [.. Enumerable.Range(0, 140000).Select(_ => (byte)(-1.5 * Math.Log(random.NextDouble())))],
        ];
        var deflater = new Deflater();
        deflater.AddBare(Deflater.Beginning);
        Array.ForEach(parts, part => deflater.Add(part));
        deflater.AddBare(Deflater.Ending(parts.Aggregate(Adler32.OfNothing, (sum, part) => Adler32.Join(sum, Adler32.Of(part), part.Length))));
        using var inflated = new MemoryStream();
        new ZLibStream(new MemoryStream(deflater.Written.ToArray()), CompressionMode.Decompress).CopyTo(inflated);
        Assert.True(inflated.ToArray().AsSpan().SequenceEqual([.. parts.SelectMany(part => part)]));
        Assert.Equal(Zlib(inflated.ToArray())[^4..], deflater.Written[^4..].ToArray());
    }

    [Fact]
    public void Runs_of_every_length_are_coded_as_repeats()
    {
        byte[] bytes = [.. Enumerable.Range(1, 600).SelectMany(length => Enumerable.Repeat((byte)length, length))], coded = new byte[HuffmanBlocks.MostBytes(bytes.Length)];
        int length = new HuffmanBlocks().Write(bytes, coded);
        using var inflated = new MemoryStream();
        new DeflateStream(new MemoryStream([.. coded[..length], 3, 0]), CompressionMode.Decompress).CopyTo(inflated);
        Assert.Equal(bytes, inflated.ToArray());
        Assert.InRange(length, 1, bytes.Length / 50);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Grey_of_few_bits_stays_so(int bits) =>
        Assert.Equal([(byte)bits, 0], Encode(Png(2, 1, bits, 0, [0, 0x5A])).To(FileFormat.Png).Silently().File[24..26]);

    [Theory]
    [InlineData("sBIT", "\u0005")]
    [InlineData("bKGD", "\0\u0005")]
    [InlineData("tIME", "\u0007è\u0001\u0002\u0003\u0004\u0005")]
    [InlineData("tEXt", "Title\0Grey")]
    [InlineData("prVt", "Anything")]
    [InlineData("pHYs", "\0\0\0\u0002\0\0\0\u0001\0")]
    public void A_chunk_comes_back_and_is_named_elsewhere(string type, string content)
    {
        byte[] chunk = Chunk(type, Bytes(content)), plain = Png();
        foreach (byte[] file in (byte[][])[Png(chunk), [.. plain[..^12], .. chunk, .. plain[^12..]]])
        {
            Assert.True(Encode(file).To(FileFormat.Png).Silently().File.Holds(chunk));
            Encode(file).To(FileFormat.Pgm).Warns(type == "pHYs" ? "resolution" : type);
        }
    }

    [Fact]
    public void What_cannot_be_carried_is_named()
    {
        Encode(Png(Chunk("prVT", "Unsafe to copy"u8))).Warns("prVT");
        Encode(Png([.. Chunk("tEXt", "a\0b"u8)[..^1], 0])).Warns("tEXt", "damaged");
        Encode([.. Png(), .. "PK archive"u8]).Warns("10 bytes");
        Encode(Png()[..^12]).Warns("cut after its pixels");
        Encode(Png(1, 1, 8, 0, [0, 1, 0, 2])).Warns("after the last row");
    }

    [Fact]
    public void An_animation_is_named_unless_its_only_frame_is_the_picture()
    {
        byte[] control = Chunk("acTL", [0, 0, 0, 1, 0, 0, 0, 0]), frame = Chunk("fcTL", new byte[26]), still = Png(control);
        Encode(Png(control, frame)).Silently();
        Encode([.. still[..^12], .. frame, .. Chunk("fdAT", new byte[9]), .. still[^12..]]).Warns("still picture", "1 frame");
    }

    [Fact]
    public void A_colour_key_and_a_palette_s_transparency_become_alpha()
    {
        Assert.Equal([1, 255, 2, 0], Read(Png(2, 1, 8, 0, [0, 1, 2], Chunk("tRNS", [0, 2]))).Samples());
        Assert.Equal([1, 2, 3, 9, 4, 5, 6, 255], Read(Png(2, 1, 1, 3, [0, 0x40], Chunk("PLTE", [1, 2, 3, 4, 5, 6]), Chunk("tRNS", [9]))).Samples());
    }

    [Fact]
    public void Pixels_that_are_missing_or_cannot_be_understood_are_refused()
    {
        AssertRefused(Png(1, 2, 8, 0, [0, 1]), "ends before");
        AssertRefused(Png(1, 1, 8, 0, [5, 1]), "unknown filter");
        AssertRefused(Png(1, 1, 8, 3, [0, 1], Chunk("PLTE", [1, 2, 3])), "past the end of its palette");
        AssertRefused(Png(Chunk("NEWx", [])), "NEWx");
        byte[] file = Png();
        file[^13] ^= 1;
        AssertRefused(file, "checksum");
    }
}
