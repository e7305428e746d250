using System.Runtime.InteropServices;

namespace WaveletCodec.ImageSharp.Translation;

/// <summary>One of the eight pixel types that lie in memory exactly as a layout of the codec does. Other types convert through them.</summary>
internal abstract class PixelKind(PixelLayout layout)
{
    private static readonly PixelKind[] All =
    [
        new Of<L8>(PixelLayout.Gray8), new Of<La16>(PixelLayout.GrayAlpha8), new Of<Rgb24>(PixelLayout.Rgb8), new Of<Rgba32>(PixelLayout.Rgba8),
        new Of<L16>(PixelLayout.Gray16), new Of<La32>(PixelLayout.GrayAlpha16), new Of<Rgb48>(PixelLayout.Rgb16), new Of<Rgba64>(PixelLayout.Rgba16),
    ];

    public PixelLayout Layout => layout;

    /// <summary>The smallest kind that holds a file's samples.</summary>
    public static PixelKind Holding(PixelLayout file)
    {
        if (file.SampleType == SampleType.Float16 || file.BytesPerSample == 4)
        {
            throw new NotSupportedException($"{file.SampleType} samples have no range that could be scaled to a pixel type. Use Wavelet.Decode.");
        }

        int bytes = file.MaxValue - file.MinValue > byte.MaxValue ? 2 : 1;
        return Array.Find(All, kind => (kind.Layout.Channels, kind.Layout.HasAlpha, kind.Layout.BytesPerSample) == (file.Channels, file.HasAlpha, bytes))
            ?? throw new NotSupportedException($"No pixel type holds {file.Channels} channels that are not grey, RGB or alpha. Use Wavelet.Decode.");
    }

    /// <summary>The smallest kind that holds every value of a pixel type.</summary>
    public static PixelKind Holding<TPixel>()
        where TPixel : unmanaged, IPixel<TPixel> =>
        Array.Find(All, kind => kind is Of<TPixel>) ?? Holding(default(TPixel) switch
        {
            Bgr24 or Bgr565 => PixelLayout.Rgb8,
            Bgra32 or Argb32 or Abgr32 or Bgra4444 or Bgra5551 or A8 => PixelLayout.Rgba8,
            Rg32 => PixelLayout.Rgb16,
            Rgba1010102 => PixelLayout.Rgba16,
            _ => throw new NotSupportedException($"{typeof(TPixel).Name} pixels cannot be saved as they are. Save CloneAs<Rgba64>() instead."),
        });

    public abstract void ToSamples<TPixel>(Configuration configuration, ReadOnlySpan<TPixel> pixels, Span<byte> samples)
        where TPixel : unmanaged, IPixel<TPixel>;

    public abstract void FromSamples<TPixel>(Configuration configuration, ReadOnlySpan<byte> samples, Span<TPixel> pixels)
        where TPixel : unmanaged, IPixel<TPixel>;

    public abstract Image Load(Configuration configuration, FileRows reader, CancellationToken cancellation);

    public abstract Image OnePixel();

    private sealed class Of<TOwn>(PixelLayout layout) : PixelKind(layout)
        where TOwn : unmanaged, IPixel<TOwn>
    {
        public override void ToSamples<TPixel>(Configuration configuration, ReadOnlySpan<TPixel> pixels, Span<byte> samples) =>
            Convert(configuration, pixels, MemoryMarshal.Cast<byte, TOwn>(samples));

        public override void FromSamples<TPixel>(Configuration configuration, ReadOnlySpan<byte> samples, Span<TPixel> pixels) =>
            Convert(configuration, MemoryMarshal.Cast<byte, TOwn>(samples), pixels);

        public override Image Load(Configuration configuration, FileRows reader, CancellationToken cancellation) =>
            WaveletDecoder.Load<TOwn>(configuration, reader, cancellation);

        public override Image OnePixel() => new Image<TOwn>(1, 1);

        private static void Convert<TFrom, TTo>(Configuration configuration, ReadOnlySpan<TFrom> from, Span<TTo> to)
            where TFrom : unmanaged, IPixel<TFrom>
            where TTo : unmanaged, IPixel<TTo>
        {
            if (typeof(TFrom) == typeof(TTo))
            {
                MemoryMarshal.Cast<TFrom, TTo>(from).CopyTo(to);
            }
            else
            {
                PixelOperations<TFrom>.Instance.To(configuration, from, to);
            }
        }
    }
}
