using static WaveletCodec.Jpeg2000.Tests.Support.Splices;

namespace WaveletCodec.Jpeg2000.Tests;

/// <summary>What the decoder must read though the encoder never writes it, and what it must refuse.</summary>
public sealed class ForeignFileTests
{
    private static readonly PixelView Grey = Pictures.Photo(24, 16, PixelLayout.Gray8);
    private static readonly byte[] Plain = Encode(Grey);

    [Theory]
    [InlineData(Jpeg2000Format.J2k, 0, 1)]
    [InlineData(Jpeg2000Format.Jhc, 3 * TileSide, 2)]
    public void Tiles_in_any_order_and_at_an_offset_make_the_picture(Jpeg2000Format format, int origin, int threads)
    {
        PixelView image = Pictures.Photo(1030, 260);
        AssertSame(image, Decode(Tiled(image, format, Exact, origin), new() { Threads = threads }));
    }

    [Fact]
    public void Components_come_at_their_own_size_depth_and_sign()
    {
        PixelView[] planes = [Grey, Pictures.Noise(12, 4, new(1, SampleType.Signed16) { MaxValue = 2047 }), Pictures.Noise(8, 16, PixelLayout.Gray8 with { MaxValue = 1 })];
        List<int>[] samples = [[], [], []];
        byte[] file = Components(planes);
        Jpeg2000Codec.DecodeComponents(file, (index, _, _, row) => samples[index].AddRange(row));
        Assert.Equal(planes.Select(plane => plane.Samples()), samples.Select(list => list.ToArray()));
        Assert.Equal(new(12, 4, 12, IsSigned: true, 2, 4), Jpeg2000Codec.Identify(file).Components[1]);
    }

    [Fact]
    public void Subsampled_ycc_becomes_rgb()
    {
        static PixelView Flat(int side, int value) => Pictures.From(side, side, PixelLayout.Gray8, (_, _, _) => value / 255.0);
        byte[] codestream = Components(Flat(8, 124), Flat(4, 86), Flat(4, 182));
        Assert.All(Decode(Boxed(codestream, ColorSpace(18))).Samples().Chunk(3), pixel => Assert.Equal([200, 100, 50], pixel));
        Assert.All(Decode(Boxed(codestream, ColorSpace(16))).Samples().Chunk(3), pixel => Assert.Equal([124, 86, 182], pixel));
    }

    [Fact]
    public void A_part_2_colour_space_gives_way_to_a_profile_on_either_side_of_it()
    {
        byte[] codestream = Components(Grey, Grey, Grey), romm = ColorSpace(21), profile = Box("colr", [2, 0, 0, .. new byte[16], .. "RGB "u8]);
        Assert.All([Boxed(codestream, romm, profile), Boxed(codestream, profile, romm)], file => Assert.Equal(20, Decode(file).Metadata.IccProfile.Length));
    }

    [Fact]
    public void A_palette_is_applied_and_channels_are_put_in_their_order()
    {
        byte[] indices = Encode(new(new byte[] { 1, 0 }, 2, 1, PixelLayout.Gray8));
        byte[] palette = Box("pclr", 0, 2, 4, 7, 7, 7, 7, 10, 20, 30, 40, 50, 60, 70, 80), mapping = Box("cmap", 0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 1, 2, 0, 0, 1, 3);

        // Alpha, blue, green and red.
        byte[] definitions = Box("cdef", [.. new[] { 4, 0, 1, 0, 1, 0, 3, 2, 0, 2, 3, 0, 1 }.SelectMany(value => Big(value, 2))]);
        PixelView decoded = Decode(Boxed(indices, ColorSpace(16), palette, mapping, definitions));
        Assert.Equal(PixelLayout.Rgba8, decoded.Layout);
        Assert.Equal([80, 70, 60, 50, 40, 30, 20, 10], decoded.Samples());
    }

    [Fact]
    public void Packet_headers_may_lie_in_the_main_header_or_the_tile_s()
    {
        const int MainPacked = 0xFF60, TilePacked = 0xFF61;
        byte[] file = Encode(Grey, options: Exact with { Levels = 0 }), packet = Body(file);
        using var coded = Writing.TargetSearch.Encode(Pipeline.Encoding.ImageRows.Of(Grey), Jpeg2000Format.J2k, Exact with { Levels = 0 }, 1, default);
        (byte[] header, byte[] body) = (packet[..^(int)coded.Spool.Length], packet[^(int)coded.Spool.Length..]);
        AssertSame(Grey, Decode([.. MainHeader(file), .. TilePart(0, Segment(TilePacked, [0, .. header]), body), 0xFF, 0xD9]));
        AssertSame(Grey, Decode([.. MainHeader(file), .. Segment(MainPacked, [0, .. Big(header.Length), .. header]), .. TilePart(0, [], body), 0xFF, 0xD9]));
        AssertSame(Grey, Decode([.. MainHeader(file.With(CodingStyle, 0, 6)), .. TilePart(0, [], [.. Segment(0xFF91, 0, 0), .. header, 0xFF, 0x92, .. body]), 0xFF, 0xD9]));
    }

    [Fact]
    public void A_region_of_interest_is_lowered_again()
    {
        // Samples that are multiples of 8 about the centre are those of a 5-bit picture, raised by 3 bits.
        PixelView small = Pictures.Noise(9, 7, PixelLayout.Gray8 with { MaxValue = 31 });
        byte[] raised = Encode(new(Array.ConvertAll(small.Samples(), sample => (byte)(8 * sample)), 9, 7, PixelLayout.Gray8), options: Exact with { Levels = 0 });
        AssertSame(small, Decode(raised.With(Size, 36, 4).With(StepSizes, 1, 5 << 3).Adding(Segment(0xFF5E, 0, 0, 3))));
    }

    [Fact]
    public void Part_2_is_refused_by_the_name_of_its_feature()
    {
        static void AssertRefused(string feature, byte[] file) => Assert.Contains(feature, Assert.Throws<UnsupportedFileException>(() => Decode(file)).Message, StringComparison.Ordinal);
        AssertRefused("trellis", Plain.With(Size, 0, 0x80, 0x04));
        AssertRefused("arbitrary wavelet", Plain.With(CodingStyle, 9, 2));
        AssertRefused("multiple component", Plain.Adding(Segment(0xFF74, 0, 0)));
        AssertRefused("CIELab", Boxed(Plain, ColorSpace(14)));
        AssertRefused("not a JPEG 2000", [.. "GIF89a and so on"u8]);
    }

    [Fact]
    public void Limits_are_checked_before_anything_is_made()
    {
        static byte[] Grid(int side, int tile) => Plain.With(Size, 2, [.. new[] { side, side, 0, 0, tile, tile }.SelectMany(value => Big(value))]);
        static void AssertOver(string limit, byte[] file, Limits limits)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(limit, Assert.Throws<LimitExceededException>(() => Decode(file, new() { Limits = limits, Threads = 1 })).Limit);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        }

        AssertOver(nameof(Limits.MaxPixels), Grid(100_000, 100_000), Limits.Default);
        AssertOver(nameof(Limits.MaxPixels), Grid(250, 1), new() { MaxPixels = 1 << 20 });
        AssertOver(nameof(Limits.MaxChannels), Components(Grey, Grey, Grey), new() { MaxChannels = 2 });
        AssertOver(nameof(Limits.MaxLevels), Plain.With(CodingStyle, 5, 32), new() { MaxLevels = 8 });
        AssertOver(nameof(Limits.MaxMetadataBytes), Boxed(Plain, Box("xml ", new byte[2000])), new() { MaxMetadataBytes = 1000 });
    }

    [Fact]
    public void Billions_of_promised_packets_take_no_time_when_the_file_lacks_them()
    {
        byte[] file = Encode(Grey, options: Exact with { Levels = 0 }).With(Size, 2, [.. new[] { 2000, 2000, 0, 0, 2000, 2000 }.SelectMany(value => Big(value))]);
        byte[] onePixelPrecincts = Segment(CodingStyle, 1, 2, 0xFF, 0xFF, 0, 0, 0, 0, 0, 1, 0);
        Assert.Throws<TruncatedFileException>(() => Decode([.. MainHeader(file), .. onePixelPrecincts, .. TilePart(0, [], new byte[50])]));
    }
}
