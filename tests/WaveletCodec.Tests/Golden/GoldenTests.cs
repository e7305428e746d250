using System.Security.Cryptography;

namespace WaveletCodec.Tests.Golden;

/// <summary>A failure here means that users' files would decode differently. Mend the code, never the files or their hashes.</summary>
public class GoldenTests
{
    [Theory]
    [MemberData(nameof(Manifest.Pictures), MemberType = typeof(Manifest))]
    public void Each_file_decodes_to_its_recorded_samples(string name, int reduce)
    {
        using var decoded = Wavelet.Decode(Manifest.Read(name), new() { Reduce = reduce });

        Manifest.AssertRecorded(name, reduce, decoded.View.Width, decoded.View.Height, decoded.View.Pixels.Span);
    }

    [Theory]
    [InlineData(1, "metadata.wvl")]
    [InlineData(2, "one-pixel.wvl")]
    public void Later_pages_decode_to_the_samples_of_the_files_that_they_were(int page, string name)
    {
        using var decoded = Wavelet.Decode(Manifest.Read("pages.wvl"), new() { Page = page });
        var (width, height, samples) = Reference.ReferenceDecoder.Decode(Manifest.Read("pages.wvl"), page: page);

        Manifest.AssertRecorded(name, 0, decoded.View.Width, decoded.View.Height, decoded.View.Pixels.Span);
        Manifest.AssertRecorded(name, 0, width, height, samples);
    }

    [Fact]
    public void No_recorded_file_is_gone() =>
        Assert.Equal(
            Manifest.Lines("samples.txt").Select(line => line.Split(' ')[2]).Order(),
            Manifest.Pictures.Select(row => row.Data.Item1).Order());

    [Fact]
    public void Metadata_reads_as_it_was_written()
    {
        var metadata = Wavelet.Identify(Manifest.Read("metadata.wvl")).Image.Metadata;

        Assert.Equal("a profile"u8, metadata.IccProfile.Span);
        Assert.Equal("II*\0\b\0\0\0\0\0\0\0\0\0"u8, metadata.Exif.Span);
        Assert.Equal("<x:xmpmeta xmlns:x='adobe:ns:meta/'/>"u8, metadata.Xmp.Span);
        Assert.Equal(0.45455, metadata.Gamma);
        Assert.Equal(new Resolution(300, 150.5, ResolutionUnit.Inch), metadata.Resolution);
        Assert.Equal("klein"u8, metadata.Extras["größe"].Span);
    }

    [Fact]
    public void The_weights_are_the_recorded_ones()
    {
        var library = typeof(Wavelet).Assembly;
        var lines = library.GetManifestResourceNames().Where(name => name.EndsWith(".weights", StringComparison.Ordinal)).Select(name =>
        {
            using var weights = library.GetManifestResourceStream(name)!;
            return $"{Convert.ToHexStringLower(SHA256.HashData(weights))}  {name}";
        });

        Assert.Equal(Manifest.Lines("weights.txt").Order(), lines.Order());
    }
}
