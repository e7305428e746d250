using WaveletCodec.Files.Support;
using WaveletCodec.Files.Tags;

namespace WaveletCodec.Files.Tests.Support;

/// <summary>Sends files to <c>.wvl</c> and back.</summary>
internal static class Trips
{
    public static EncodeOptions Exact { get; } = new() { Target = Target.Lossless, Effort = Effort.Fast, Threads = 1 };

    public static Trip Encode(byte[] file, EncodeOptions options = null, ConversionOptions conversion = null)
    {
        using var coded = new MemoryStream();
        var warnings = ImageFile.Encode(new MemoryStream(file), coded, options ?? Exact, conversion).Warnings;
        return new(coded.ToArray(), warnings);
    }

    /// <summary>A file that is cut, damaged or of a kind that cannot be read, by a message that has these words.</summary>
    public static void AssertRefused(byte[] file, params string[] words)
    {
        var refusal = Record.Exception(() => Encode(file));
        Assert.True(refusal is InvalidDataException or NotSupportedException, refusal?.ToString() ?? "It is accepted.");
        Assert.All(words, word => Assert.Contains(word, refusal.Message, StringComparison.Ordinal));
    }

    public static byte[] Written(this PixelView image, FileFormat format, int? quality = null)
    {
        using var file = new MemoryStream();
        ImageFile.Write(image, file, format, new() { Quality = quality });
        return file.ToArray();
    }

    /// <summary>Any bits at all, which for floats include NaNs with payloads.</summary>
    public static PixelView Noise(PixelLayout layout, int width = 19, int height = 11, int seed = 1)
    {
        byte[] pixels = new byte[width * height * layout.BytesPerPixel];
        new Random(seed).NextBytes(pixels);
        return new(pixels, width, height, layout);
    }

    public static byte[] Big(long value, int size = 4) => [.. BitConverter.GetBytes(value).Take(size).Reverse()];

    public static byte[] Little(long value, int size = 4) => BitConverter.GetBytes(value)[..size];

    public static bool Holds(this byte[] file, ReadOnlySpan<byte> part) => file.AsSpan().IndexOf(part) >= 0;

    /// <summary>The directories of a TIFF file or an EXIF block.</summary>
    public static List<TagDirectory> Directories(ReadOnlyMemory<byte> file)
    {
        var reader = new TagReader(new FileBytes(file));
        List<TagDirectory> all = [];
        for (long next = reader.First; next != 0; next = all[^1].Next)
        {
            all.Add(reader.Read(next));
        }

        return all;
    }
}

/// <summary>A file, and all the warnings on the way to it.</summary>
internal sealed record Trip(byte[] File, IReadOnlyList<string> Warnings)
{
    public TagDirectory Tags => Directories(File)[0];

    public PixelView Picture(int page = 0) => ImageFile.Read(new MemoryStream(File), page: page).View;

    public Trip To(FileFormat format, DecodeOptions options = null, ConversionOptions conversion = null)
    {
        using var decoded = new MemoryStream();
        var warnings = ImageFile.Decode(new MemoryStream(File), decoded, format, options, conversion).Warnings;
        return new(decoded.ToArray(), [.. Warnings, .. warnings]);
    }

    public Trip Silently()
    {
        Assert.Empty(Warnings);
        return this;
    }

    /// <summary>One warning has all these words.</summary>
    public Trip Warns(params string[] words)
    {
        Assert.Contains(Warnings, warning => words.All(warning.Contains));
        return this;
    }
}
