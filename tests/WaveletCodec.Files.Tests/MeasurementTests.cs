using System.Runtime.InteropServices;

namespace WaveletCodec.Files.Tests;

/// <summary>Floats, 32-bit integers and missing samples in TIFF, NumPy and PFM files.</summary>
public sealed class MeasurementTests
{
    [Theory]
    [InlineData(SampleType.Float16, "<f2")]
    [InlineData(SampleType.Float32, "<f4")]
    [InlineData(SampleType.Signed32, "<i4")]
    [InlineData(SampleType.Unsigned32, "<u4")]
    [InlineData(SampleType.Signed8, "|i1")]
    public void Every_bit_goes_from_tiff_to_numpy_and_back(SampleType type, string name)
    {
        var image = Noise(new(3, type));
        var array = Encode(TiffMaker.Of(image).ToFile()).To(FileFormat.Npy).Silently();
        Assert.Equal(Makers.Npy(name, "11, 19, 3", image.Pixels.Span), array.File);
        AssertSame(image, Encode(array.File).To(FileFormat.Tiff).Silently().Picture());
    }

    [Theory]
    [InlineData("120,", 1)]
    [InlineData("4, 5, 6", 4)]
    [InlineData("10, 12, 1", 1)]
    [InlineData("1, 10, 12", 1)]
    [InlineData("2, 4, 5, 3", 2)]
    [InlineData("2, 2, 5, 6", 4)]
    public void An_array_comes_back_in_its_shape(string shape, int pages)
    {
        byte[] elements = Noise(PixelLayout.Gray16, 120, 1).Pixels.ToArray();
        var coded = Encode(Makers.Npy("<u2", shape, elements));
        byte[] back = coded.To(FileFormat.Npy).Silently().File;
        Assert.Equal(pages, WaveletPages.Identify(new MemoryStream(coded.File)).Count());
        Assert.True(back.Holds(Bytes($"'shape': ({shape})")));
        Assert.Equal(elements, back[(10 + BitConverter.ToUInt16(back, 8))..]);
    }

    [Fact]
    public void Fortran_s_order_and_big_endian_elements_are_read() =>
        Assert.Equal([1, 3, 5, 2, 4, 6], Read(Makers.Npy(">u2", "2, 3", [0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6], isColumnMajor: true)).Samples());

    [Theory]
    [InlineData("<f8", "1, 1", "astype('float32')")]
    [InlineData("<i8", "1, 1", "astype('int32')")]
    [InlineData("<c8", "1, 1", "type <c8")]
    [InlineData("|O", "1, 1", "type |O")]
    [InlineData("<f4", "0, 5", "empty")]
    [InlineData("<f4", "-1, 5", "makes no sense")]
    public void An_array_that_cannot_be_held_is_refused_with_its_cause(string type, string shape, string cause) => AssertRefused(Makers.Npy(type, shape, new byte[8]), cause);

    [Fact]
    public void Pfm_has_its_bottom_row_first_in_either_byte_order()
    {
        byte[] little = [.. "Pf\n1 2\n-2.5\n"u8, .. BitConverter.GetBytes(1f), .. BitConverter.GetBytes(-0f)], big = [.. "Pf\n1 2\n2.5\n"u8, 0x3F, 0x80, 0, 0, 0x80, 0, 0, 0];
        Assert.Equal([-0f, 1f], MemoryMarshal.Cast<byte, float>(Read(big).Pixels.Span).ToArray());
        Assert.All([little, big], file => Assert.Equal(little, Encode(file).To(FileFormat.Pfm).Silently().File));
    }

    [Theory]
    [InlineData("-9999", -9999f)]
    [InlineData("-3.40282e+38", float.MinValue)]
    [InlineData("nan", float.NaN)]
    public void A_declared_no_data_value_stays_in_place_in_lossy_coding(string declared, float missing)
    {
        float[] heights = [.. Enumerable.Range(0, 80 * 80).Select(at => at % 80 < 9 && at < 2000 ? missing : 500 + (40 * MathF.Sin(at % 80 / 7f) * MathF.Cos(at / 80 / 9f)))];
        byte[] file = TiffMaker.Of(PixelView.From<float>(heights, 80, 80, new(1, SampleType.Float32))).With((42113, declared)).ToFile();
        var back = Encode(file, Exact with { Target = Target.Quality(60) }).To(FileFormat.Tiff).Silently();
        Assert.Equal(declared, back.Tags[42113].Text);
        Assert.All(heights.Zip(MemoryMarshal.Cast<byte, float>(back.Picture().Pixels.Span).ToArray()), pair => Assert.Equal(pair.First, pair.Second, tolerance: 10f));
    }

    [Fact]
    public void Floats_are_not_squeezed_into_a_format_of_whole_numbers() => Assert.Contains(
        ".tif or .npy", Assert.Throws<NotSupportedException>(() => Noise(new(1, SampleType.Float32)).Written(FileFormat.Png)).Message, StringComparison.Ordinal);
}
