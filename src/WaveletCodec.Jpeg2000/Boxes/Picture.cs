using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Boxes;

/// <summary>A channel of the picture: a component, perhaps looked up in a palette, and the depth and sign that this gives.</summary>
internal readonly record struct Channel(int Component, int[]? Palette, Jpeg2000Component Format);

/// <summary>How a codestream's components make a picture (T.800, I.5.3): on which grid, and which are its colours and its alpha.</summary>
internal sealed class Picture
{
    public Picture(Canvas canvas, Parameters parameters, Wrapper wrapper)
    {
        // Where all components are subsampled alike, the picture has only their samples.
        Jpeg2000Component[] components = canvas.Components;
        StepX = components.Aggregate(0, (step, component) => (int)BigInteger.GreatestCommonDivisor(step, component.SubsamplingX));
        StepY = components.Aggregate(0, (step, component) => (int)BigInteger.GreatestCommonDivisor(step, component.SubsamplingY));
        Area = canvas.Image.Subsample(StepX, StepY);

        Channel[] channels = Map(components, wrapper);
        int colors = wrapper.Space.Colors() is > 0 and int known && known <= channels.Length ? known : channels.Length is 2 or 4 ? channels.Length - 1 : channels.Length;
        ChannelDefinition[] definitions = [.. wrapper.Definitions.Where(definition => definition.Channel < channels.Length)];
        int alpha = definitions.Length == 0 ? (channels.Length == colors + 1 ? colors : -1)
            : definitions.Where(definition => definition.Kind is ChannelKind.Opacity or ChannelKind.PremultipliedOpacity && channels.Length > 1)
                .Select(definition => definition.Channel).FirstOrDefault(-1);
        IEnumerable<int> order = definitions.Where(definition => definition is { Kind: ChannelKind.Color, Color: > 0 }).OrderBy(definition => definition.Color)
            .Select(definition => definition.Channel).Union(Enumerable.Range(0, channels.Length)).OrderBy(channel => channel == alpha);
        Channels = [.. order.Select(channel => channels[channel])];
        IsPremultiplied = Array.Exists(definitions, definition => definition.Channel == alpha && definition.Kind == ChannelKind.PremultipliedOpacity);

        // A bare codestream cannot say that it is YCC, but nothing else has its second and third components subsampled.
        bool looksLikeYcc = wrapper.IsBare && !parameters.TileStyle.HasColorTransform && components is [var luma, var blue, var red]
            && blue == red && blue.SubsamplingX * blue.SubsamplingY > luma.SubsamplingX * luma.SubsamplingY;
        IsYcc = (wrapper.Space == ColorSpace.Ycc || looksLikeYcc) && Channels.Length - (alpha < 0 ? 0 : 1) >= 3;

        int depth = Channels.Max(channel => channel.Format.Depth);
        Format = new(Area.Width, Area.Height, depth, !IsYcc && Array.TrueForAll(Channels, channel => channel.Format.IsSigned), 1, 1);
        Obstacle = wrapper.Space.ForeignName() is { } name ? $"a Part 2 colour space ({name})"
            : Channels.Length > PixelLayout.MostChannels ? $"{Channels.Length} channels"
            : Area.IsEmpty ? "no samples"
            : null;
        Layout = Obstacle is null ? MakeLayout(alpha >= 0, wrapper) : null;
    }

    /// <summary>The distance between its pixels on the reference grid.</summary>
    public int StepX { get; }

    public int StepY { get; }

    public Area Area { get; }

    /// <summary>Colours first, and alpha last.</summary>
    public Channel[] Channels { get; }

    /// <summary>The depth and sign that all channels are brought to.</summary>
    public Jpeg2000Component Format { get; }

    public bool IsYcc { get; }

    public bool IsPremultiplied { get; }

    public PixelLayout? Layout { get; }

    /// <summary>Why there is no layout.</summary>
    public string? Obstacle { get; }

    private static Channel[] Map(Jpeg2000Component[] components, Wrapper wrapper)
    {
        if (wrapper.Palette is not { } palette)
        {
            return [.. components.Select((component, index) => new Channel(index, null, component))];
        }

        List<(int Component, int Column)> mapping = wrapper.Mapping.Count > 0 ? wrapper.Mapping : [.. palette.Columns.Select((_, column) => (0, column))];
        Faults.Require(mapping.TrueForAll(entry => entry.Component < components.Length && entry.Column < palette.Columns.Length), "a channel has no component or palette");
        return [.. mapping.Select(entry => entry.Column < 0
            ? new Channel(entry.Component, null, components[entry.Component])
            : new Channel(entry.Component, palette.Columns[entry.Column], palette.Formats[entry.Column]))];
    }

    private PixelLayout MakeLayout(bool hasAlpha, Wrapper wrapper)
    {
        if (Format.Depth > 16)
        {
            return new(Channels.Length, Format.IsSigned ? SampleType.Signed32 : SampleType.Unsigned32) { HasAlpha = false };
        }

        SampleType type = Format.Depth <= 8 ? (Format.IsSigned ? SampleType.Signed8 : SampleType.Unsigned8) : Format.IsSigned ? SampleType.Signed16 : SampleType.Unsigned16;
        PixelLayout layout = new(Channels.Length, type) { HasAlpha = hasAlpha, MaxValue = Format.MaxValue };
        layout = wrapper.MaxValue is > 0 and int largest && largest < Format.MaxValue ? layout with { MaxValue = largest } : layout;
        return wrapper.NoData is int missing && layout.Holds(missing) ? layout with { NoData = missing } : layout;
    }
}
