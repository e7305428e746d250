using WaveletCodec.Jpeg2000.Boxes;
using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Packets;

namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>What the encoder settles before it sees a pixel: one tile, its levels and precincts, the order of packets, and the boxes.</summary>
internal sealed class EncodePlan
{
    public const int MostLayers = 100;

    // A larger picture gets precincts and a list of its packets' lengths, so that a reader can go straight to a region.
    private const int LongestPlainSide = 1024, LowpassBits = 5;
    private static readonly Shifts BlockSize = new(6, 6), PrecinctSize = new(9, 9);

    public EncodePlan(ImageInfo image, Jpeg2000Format format, EncodeOptions options, int layers)
    {
        (Image, Options, Layers) = (image, options, Argument.InRange(layers, 1, MostLayers));
        IsHighThroughput = Argument.Defined(format) is Jpeg2000Format.Jph or Jpeg2000Format.Jhc;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Math.Min(image.Width, image.Height), nameof(image));
        options.Limits.Check(image.Width, image.Height, Layout.Channels);
        if (Refusal() is { } reason)
        {
            throw new ArgumentException(reason);
        }

        int sideBits = BitOperations.Log2((uint)((2 * Math.Max(image.Width, image.Height)) - 1));
        Levels = Math.Min(sideBits, options.Levels ?? Math.Max(sideBits - LowpassBits, Math.Min(sideBits / 2, 3)));
        Limits.Check("The level count", Levels, options.Limits.MaxLevels, nameof(Limits.MaxLevels));
        Format = new(image.Width, image.Height, 32 - BitOperations.LeadingZeroCount((uint)(Layout.MaxValue - Layout.MinValue)), Layout.MinValue < 0, 1, 1);
        Area area = new(0, 0, image.Width, image.Height);
        Canvas = new(area, area, [.. Enumerable.Repeat(Format, Layout.Channels)]);
        Boxes = format is Jpeg2000Format.Jp2 or Jpeg2000Format.Jph ? WrapperWriter.Write(image, Format, IsHighThroughput) : [];
        Limits.Check("The metadata's size", Boxes.Length, options.Limits.MaxMetadataBytes + 1024L, nameof(Limits.MaxMetadataBytes));
    }

    public ImageInfo Image { get; }

    public PixelLayout Layout => Image.Layout;

    public EncodeOptions Options { get; }

    public int Layers { get; }

    public int Levels { get; }

    public bool IsHighThroughput { get; }

    public Jpeg2000Component Format { get; }

    public Canvas Canvas { get; }

    /// <summary>All boxes before the codestream's, or none for a bare codestream.</summary>
    public byte[] Boxes { get; }

    public bool TransformsColor => Layout.ColorChannels == 3;

    public bool HasPrecincts => Math.Max(Image.Width, Image.Height) > LongestPlainSide;

    public long Samples => (long)Image.Width * Image.Height * Layout.Channels;

    public Tile MakeTile(StepTable[] steps)
    {
        // With one layer the start of a file is a smaller picture, and with more it is a coarser one.
        var tileStyle = new TileStyle(Layers > 1 ? PacketOrder.Lrcp : PacketOrder.Rpcl, Layers, TransformsColor);
        var style = new ComponentStyle(
            Levels, BlockSize, IsHighThroughput ? BlockStyle.HighThroughput : BlockStyle.None, steps[0].Style == QuantizationStyle.None, [.. Enumerable.Repeat(PrecinctSize, HasPrecincts ? Levels + 1 : 0)]);
        return new(Canvas, Canvas.Image, Parameters.Of(Layout.Channels, tileStyle, style, steps), [.. Enumerable.Repeat(Canvas.Image, Layout.Channels)], 0, null);
    }

    private string? Refusal() => (Options, Options.Filter?.Name, Options.Target.Kind == TargetKind.Lossless) switch
    {
        _ when Layout.IsWide => $"JPEG 2000 is written with whole numbers of up to 16 bits, and these samples are {Layout.SampleType}.",
        (_, _, false) when Layout.NoData is not null => "Lossy JPEG 2000 cannot keep a no-data value exact. Encode losslessly, or without one.",
        _ when IsHighThroughput && Layers > 1 => "High-throughput JPEG 2000 codes each block in one pass, so it cannot have quality layers. Part 1 can.",
        ({ Transform: not Transform.Wavelet }, _, _) => "JPEG 2000 has no pyramid transform.",
        (_, null, _) or (_, "5/3", true) or (_, "9/7", false) => null,
        (_, var name, _) => $"JPEG 2000 is written with the 9/7 filter, or with 5/3 if lossless, and not here with {name}.",
    };
}
