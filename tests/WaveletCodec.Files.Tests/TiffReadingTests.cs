using SixLabors.ImageSharp.Formats.Tiff;
using SixLabors.ImageSharp.Formats.Tiff.Constants;
using SixLabors.ImageSharp.PixelFormats;

namespace WaveletCodec.Files.Tests;

/// <summary>The right picture, however its samples are stored, and none from a file that lacks some.</summary>
public sealed class TiffReadingTests
{
    private static readonly PixelView Small = Noise(PixelLayout.Gray8, 8, 6), Color = Waves(PixelLayout.Rgb8, 70, 50);

    [Theory]
    [InlineData(50706, 1)]
    [InlineData(262, 32803)]
    [InlineData(262, 34892)]
    [InlineData(259, 34713)]
    public void A_raw_file_is_refused_whichever_directory_gives_it_away(int tag, int value)
    {
        AssertRefused(TiffMaker.Of(Color).With((254, 1), (330, TiffMaker.Of(Small).With((tag, value)))).ToFile(), "camera raw");
        AssertRefused(TiffMaker.File(TiffMaker.Of(Color), TiffMaker.Of(Small).With((tag, value))), "camera raw");
    }

    [Theory]
    [InlineData("II*\0\u0010\0\0\0CR\u0002\0")]
    [InlineData("IIRO\b\0\0\0")]
    [InlineData("FUJIFILMCCD-RAW ")]
    [InlineData("\0\0\0\u0018ftypcrx ")]
    public void A_raw_file_is_refused_by_its_first_bytes(string start) => AssertRefused(Bytes(start.PadRight(80, '\0')), "camera raw");

    [Fact]
    public void The_picture_below_a_preview_is_the_one_that_is_coded() =>
        AssertSame(Color, Encode(TiffMaker.Of(Small).With((254, 1), (330, TiffMaker.Of(Color))).ToFile()).Warns("1 preview").Picture());

    [Theory]
    [InlineData(TiffCompression.Lzw)]
    [InlineData(TiffCompression.Deflate)]
    [InlineData(TiffCompression.PackBits)]
    public void Another_writer_s_codings_are_read(TiffCompression compression) =>
        AssertSame(Color, Read(Color.As<Rgb24>().Saved(new TiffEncoder { Compression = compression, HorizontalPredictor = TiffPredictor.Horizontal })));

    [Fact]
    public void A_jpeg_strip_has_its_own_order_of_bits()
    {
        var page = TiffMaker.Of(Small).With((259, 7)).Holding(Small.Written(FileFormat.Jpeg));
        AssertSame(Read(page.ToFile()), Read(page.With((266, 2)).ToFile()));
    }

    [Fact]
    public void Zstandard_and_lzma_are_read_and_found_out_when_cut()
    {
        foreach (var (compression, strip) in new[] { (50000, Makers.Zstandard(Small.Pixels.ToArray())), (34925, Makers.Xz(Small.Pixels.ToArray())) })
        {
            AssertSame(Small, Read(TiffMaker.Of(Small).With((259, compression)).Holding(strip).ToFile()));
            AssertRefused(TiffMaker.Of(Small).With((259, compression)).Holding(strip[..40]).ToFile(), "cut or damaged");
        }
    }

    [Fact]
    public void Lzma_undoes_any_distance_of_its_delta_filter_and_checks_its_sum()
    {
        byte[] strip = Makers.Xz(Small.Pixels.ToArray(), distance: 3);
        AssertSame(Small, Read(TiffMaker.Of(Small).With((259, 34925)).Holding(strip).ToFile()));
        strip[40] ^= 1;
        AssertRefused(TiffMaker.Of(Small).With((259, 34925)).Holding(strip).ToFile(), "does not decompress");
    }

    [Theory]
    [InlineData(TiffCompression.Ccitt1D)]
    [InlineData(TiffCompression.CcittGroup3Fax)]
    [InlineData(TiffCompression.CcittGroup4Fax)]
    public void Fax_runs_of_every_length_are_read_and_half_a_strip_is_refused(TiffCompression compression)
    {
        const int Width = 2700, Height = 84;
        byte[] levels = [.. Enumerable.Range(0, Width * Height).Select(at => (byte)(at % Width < (at / Width / 2 * 65) + 1 == (at / Width % 2 == 0) ? 255 : 0))];
        Enumerable.Range(1, 63).SelectMany(run => Enumerable.Repeat((byte)0, run).Concat(Enumerable.Repeat((byte)255, run))).ToArray().CopyTo(levels, 0);
        byte[] file = new PixelView(levels, Width, Height, PixelLayout.Gray8).As<L8>().Saved(new TiffEncoder { Compression = compression, BitsPerPixel = TiffBitsPerPixel.Bit1 });
        Assert.Equal(levels.Select(level => level / 255), Read(file).Samples());

        var tags = Directories(file)[0];
        byte[] half = file.AsSpan((int)tags.Number(273), (int)tags.Number(279) / 2).ToArray();
        AssertRefused(Fax((int)tags.Number(259), Width, (int)tags.Number(278), half).ToFile(), "ends before its pixels");
    }

    [Fact]
    public void A_garbled_fax_row_is_patched_from_the_one_above()
    {
        // Two white, three black and three white; the same moved right by one, as changes from that row; nonsense; and all white.
        const string End = "000000000001", Bits = End + "1" + "0111" + "10" + "1000" + End + "0" + "011" + "011" + "1" + End + "0" + "00000001" + End + "1" + "10011";
        byte[] strip = [.. Bits.Chunk(8).Select(bits => Convert.ToByte(new string(bits).PadRight(8, '0'), 2))];
        var trip = Encode(Fax(3, 8, 4, strip).With((292, 1)).ToFile()).Warns("fax", "damaged");
        Assert.Equal("11000111" + "11100011" + "11100011" + "11111111", string.Concat(trip.Picture().Samples()));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(12)]
    [InlineData(14)]
    public void Packed_samples_keep_their_values_and_their_depth(int bits)
    {
        var image = Waves(PixelLayout.Gray16 with { MaxValue = (1 << bits) - 1 }, 5, 3);
        byte[] strip = [.. image.Samples().Chunk(5).SelectMany(row =>
            string.Concat(row.Select(sample => Convert.ToString(sample, 2).PadLeft(bits, '0'))).Chunk(8).Select(part => Convert.ToByte(new string(part).PadRight(8, '0'), 2)))];
        var back = Encode(TiffMaker.Of(image).With((258, bits)).Holding(strip).ToFile()).To(FileFormat.Tiff).Silently();
        AssertSame(image, back.Picture());
        Assert.Equal(bits, back.Tags.Number(258));
    }

    [Fact]
    public void Planes_in_big_endian_tiles_are_put_together()
    {
        var image = Waves(PixelLayout.Rgb16, 20, 17);
        int[] samples = image.Samples();
        byte[] Tile(int index) => [.. Enumerable.Range(0, 256).SelectMany(at =>
            (index % 2 * 16) + (at % 16) is < 20 and var x && (index / 2 % 2 * 16) + (at / 16) is < 17 and var y ? Big(samples[(((y * 20) + x) * 3) + (index / 4)], 2) : [0, 0])];
        AssertSame(image, Read(TiffMaker.Of(image).With((284, 2), (322, 16), (323, 16)).Holding([.. Enumerable.Range(0, 12).Select(Tile)]).ToFile(isBigEndian: true)));
    }

    [Fact]
    public void The_predictor_for_floats_is_undone()
    {
        var image = Noise(new(1, SampleType.Float32), 7, 1);
        byte[] planes = [.. Enumerable.Range(0, 28).Select(at => image.Pixels.Span[(4 * (at % 7)) + 3 - (at / 7)])];
        byte[] differences = [.. planes.Select((value, at) => (byte)(value - (at == 0 ? 0 : planes[at - 1])))];
        AssertSame(image, Read(TiffMaker.Of(image).With((259, 8), (317, 3)).Holding(Makers.Zlib(differences)).ToFile()));
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData("7", 7)]
    public void Strips_that_a_sparse_file_leaves_out_hold_the_no_data_value(string? noData, byte missing) =>
        Assert.Equal([1, 2, missing, missing], Read(TiffMaker.Of(Noise(PixelLayout.Gray8, 2, 2)).With((278, 1), (42113, noData)).Holding([1, 2], []).ToFile()).Samples());

    [Fact]
    public void Lengths_that_are_missing_or_zero_are_worked_out()
    {
        AssertSame(Small, Read(TiffMaker.Of(Small).With((279, 0)).ToFile()));
        AssertSame(Small, Read(TiffMaker.Of(Small).With((278, 4), (279, null)).Holding([.. Small.Pixels.ToArray().Chunk(32)]).ToFile()));
        AssertSame(Small, Read(TiffMaker.Of(Small).With((259, 8), (279, null)).Holding(Makers.Zlib(Small.Pixels.Span)).ToFile()));
    }

    [Fact]
    public void Pixels_that_are_not_there_are_not_made_up()
    {
        AssertRefused(TiffMaker.Of(Small).With((257, 7)).ToFile(), "ends before its pixels");
        AssertRefused(TiffMaker.Of(Small).With((257, 7), (279, 56)).ToFile(), "within its header or directory");
        AssertRefused(TiffMaker.Of(Small).With((273, 0)).ToFile(), "within its header or directory");
        AssertRefused(TiffMaker.Of(Small).With((278, 2)).ToFile(), "does not list the 3 strips");
        AssertRefused(TiffMaker.Of(Small).With((259, 8)).Holding(Makers.Zlib(Small.Pixels.Span[..40])).ToFile(), "ends before its pixels");
    }

    [Fact]
    public void Whatever_is_not_a_page_is_named()
    {
        Encode([.. TiffMaker.Of(Small).ToFile(), .. "A microscope's settings"u8]).Warns("23 bytes");
        Encode(TiffMaker.File(TiffMaker.Of(Small), TiffMaker.Of(Small).With((254, 4)))).Warns("transparency mask");
        Encode(TiffMaker.File(TiffMaker.Of(Small), new() { [270] = "Notes" })).Warns("directory without a picture");
        Encode(TiffMaker.Of(Small).Holding(Small.Pixels.ToArray(), [1, 2]).ToFile()).Warns("strips or tiles beyond");
        Encode(TiffMaker.Of(Small).With((34412, new byte[9])).ToFile()).Warns("34412");
    }

    [Theory]
    [InlineData(259, 34887, "LERC")]
    [InlineData(259, 6, "old-style JPEG")]
    [InlineData(262, 8, "CIELab")]
    [InlineData(339, 6, "complex")]
    [InlineData(32997, 2, "volume")]
    public void What_cannot_be_read_is_refused_with_its_cause(int tag, int value, string cause) => AssertRefused(TiffMaker.Of(Color).With((tag, value)).ToFile(), cause);

    private static TiffMaker Fax(int compression, int width, int height, byte[] strip) => new() { [256] = width, [257] = height, [259] = compression, Segments = [strip] };
}
