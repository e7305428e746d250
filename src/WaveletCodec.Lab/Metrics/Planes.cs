using System.Numerics;
using System.Runtime.InteropServices;

namespace WaveletCodec.Lab.Metrics;

/// <summary>An image as one array per channel, in RGB order, with samples counted up from the smallest that the layout allows.</summary>
internal sealed record Planes(int Width, int Height, int MinValue, int MaxValue, bool HasAlpha, ushort[][] Channels)
{
    public int Range => MaxValue - MinValue;

    public int Bits => int.Log2(Range) + 1;

    public int ColorChannels => Channels.Length - (HasAlpha ? 1 : 0);

    public string Kind => (ColorChannels switch { 1 => "grey", 3 => "RGB", var count => $"{count} channels" }) + (HasAlpha ? " with alpha" : "");

    public static Planes From(PixelView view)
    {
        var layout = view.Layout;
        if (layout.IsWide)
        {
            throw new ArgumentException($"A sweep takes integer samples of up to 16 bits, and these are {layout.SampleType}.");
        }

        var channels = new ushort[layout.Channels][];
        for (int channel = 0; channel < channels.Length; channel++)
        {
            channels[channel] = Extract(view, layout.IsBgr && channel < 3 ? 2 - channel : channel);
        }

        return new(view.Width, view.Height, layout.MinValue, layout.MaxValue, layout.HasAlpha, channels);
    }

    /// <summary>The same samples interleaved, in the narrowest type that holds them.</summary>
    public PixelView ToView() => (Range > byte.MaxValue, MinValue < 0) switch
    {
        (false, false) => Interleave<byte>(SampleType.Unsigned8),
        (false, true) => Interleave<sbyte>(SampleType.Signed8),
        (true, false) => Interleave<ushort>(SampleType.Unsigned16),
        (true, true) => Interleave<short>(SampleType.Signed16),
    };

    public Planes WithoutOpaqueAlpha() =>
        HasAlpha && !Channels[^1].AsSpan().ContainsAnyExcept((ushort)Range) ? this with { HasAlpha = false, Channels = Channels[..^1] } : this;

    /// <summary>Both images with the same channels. Decoders often widen grey to RGB or add opaque alpha, which changes no pixel.</summary>
    public (Planes First, Planes Second) MatchWith(Planes other)
    {
        if ((Width, Height) != (other.Width, other.Height))
        {
            throw new ArgumentException($"The sizes differ: {Width}x{Height} and {other.Width}x{other.Height}.");
        }

        if ((MinValue, MaxValue) != (other.MinValue, other.MaxValue))
        {
            throw new ArgumentException(Invariant($"The sample ranges differ: {MinValue} to {MaxValue} and {other.MinValue} to {other.MaxValue}."));
        }

        var (first, second) = HasAlpha == other.HasAlpha || Channels.Length == other.Channels.Length
            ? (this, other)
            : (WithoutOpaqueAlpha(), other.WithoutOpaqueAlpha());
        (first, second) = (first.InColorsOf(second), second.InColorsOf(first));
        return first.Channels.Length == second.Channels.Length
            ? (first, second with { HasAlpha = first.HasAlpha })
            : throw new ArgumentException($"The channels differ: {Kind} and {other.Kind}.");
    }

    private Planes InColorsOf(Planes other) =>
        ColorChannels == 1 && other.ColorChannels == 3 ? this with { Channels = [Channels[0], Channels[0], .. Channels] } : this;

    private static ushort[] Extract(PixelView view, int channel)
    {
        var layout = view.Layout;
        var plane = GC.AllocateUninitializedArray<ushort>(view.Width * view.Height);
        int start = layout.IsPlanar ? channel * view.Height * view.Stride : channel * layout.BytesPerSample;
        int step = layout.IsPlanar ? 1 : layout.Channels;
        int offset = -layout.MinValue;
        for (int y = 0; y < view.Height; y++)
        {
            var source = view.Pixels.Span[(start + (y * view.Stride))..];
            var row = plane.AsSpan(y * view.Width, view.Width);

            // Wrapping to the sample's width makes one sum serve signed and unsigned types.
            if (layout.BytesPerSample == 1)
            {
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] = (byte)(source[x * step] + offset);
                }
            }
            else
            {
                var words = MemoryMarshal.Cast<byte, ushort>(source);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] = (ushort)(words[x * step] + offset);
                }
            }
        }

        return plane;
    }

    private PixelView Interleave<T>(SampleType type)
        where T : unmanaged, INumber<T>
    {
        var samples = new T[Width * Height * Channels.Length];
        for (int channel = 0; channel < Channels.Length; channel++)
        {
            var plane = Channels[channel];
            for (int pixel = 0; pixel < plane.Length; pixel++)
            {
                samples[(pixel * Channels.Length) + channel] = T.CreateTruncating(plane[pixel] + MinValue);
            }
        }

        return PixelView.From<T>(samples, Width, Height, new(Channels.Length, type) { MaxValue = MaxValue, HasAlpha = HasAlpha });
    }
}
