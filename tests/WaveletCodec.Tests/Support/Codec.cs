using System.Runtime.InteropServices;

namespace WaveletCodec.Tests.Support;

/// <summary>Short ways to say what most tests say.</summary>
internal static class Codec
{
    public static EncodeOptions Fast { get; } = new() { Effort = Effort.Fast };

    /// <summary>Lossless through the wavelet, rather than the pixel coders.</summary>
    public static EncodeOptions FastLossless { get; } = Fast with { Target = Target.Lossless, WaveletOnly = true };

    /// <summary>The integers of 8 and 16 bits, whose layouts declare a range.</summary>
    public static SampleType[] RangedTypes { get; } = [SampleType.Unsigned8, SampleType.Unsigned16, SampleType.Signed8, SampleType.Signed16];

    public static DecodeOptions Partial { get; } = new() { AllowPartial = true };

    /// <summary>The spline pair of 9 and 3 taps, which is not built in.</summary>
    public static FilterBank CustomBank { get; } = FilterBank.Create([3, -6, -16, 38, 90, 38, -16, -6, 3], [1, 2, 1]);

    public static FilterBank Bank(string name) => name is null ? null : name == "custom" ? CustomBank : FilterBank.Named(name);

    /// <summary>The pixels in memory of their own.</summary>
    public static PixelView Decode(ReadOnlyMemory<byte> file, DecodeOptions options = null)
    {
        using DecodedImage image = Wavelet.Decode(file, options);
        return new(image.View.Pixels.ToArray(), image.View.Width, image.View.Height, image.View.Layout) { Metadata = image.View.Metadata };
    }

    /// <summary>Compares bits, quickly, and names the case and the first difference.</summary>
    public static void AssertSame<T>(ReadOnlySpan<T> expected, ReadOnlySpan<T> actual, object what = null)
        where T : unmanaged
    {
        int same = MemoryMarshal.AsBytes(expected).CommonPrefixLength(MemoryMarshal.AsBytes(actual)) / Marshal.SizeOf<T>();
        Assert.True(expected.Length == actual.Length, $"{what}: expected {expected.Length} values, but got {actual.Length}.");
        if (same < expected.Length)
        {
            Assert.Fail($"{what}: value {same} of {expected.Length} should be {expected[same]}, but is {actual[same]}.");
        }
    }

    public static void AssertSame(PixelView expected, PixelView actual, object what = null)
    {
        Assert.Equal((expected.Width, expected.Height), (actual.Width, actual.Height));
        AssertSame<int>(expected.Samples(), actual.Samples(), what);
    }

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
