namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>What the main header says about coding, or a tile's headers, which fall back on it in the order of T.800 A.6.</summary>
internal sealed class Parameters(int components, Parameters? main = null)
{
    private const int AllComponents = -1;

    private readonly Dictionary<int, ComponentStyle> styles = [];
    private readonly Dictionary<int, StepTable> quantizations = [];
    private readonly Dictionary<int, int> regionShifts = [];
    private readonly List<Progression> changes = [];
    private TileStyle? tileStyle;

    public TileStyle TileStyle => tileStyle ?? main?.TileStyle ?? throw Faults.Damaged("its header has no coding style");

    /// <summary>The runs of packets, in the file's order.</summary>
    public IReadOnlyList<Progression> Progressions =>
        changes.Count > 0 ? changes
        : main is { changes.Count: > 0 } ? main.changes
        : [new(TileStyle.Order, TileStyle.Layers, 0, int.MaxValue, 0, components)];

    /// <summary>Parameters for the encoder. Components past the last quantization take the first.</summary>
    public static Parameters Of(int components, TileStyle tileStyle, ComponentStyle style, StepTable[] quantizations)
    {
        var parameters = new Parameters(components) { tileStyle = tileStyle };
        parameters.styles[AllComponents] = style;
        for (int component = 0; component < quantizations.Length; component++)
        {
            parameters.quantizations[component == 0 ? AllComponents : component] = quantizations[component];
        }

        return parameters;
    }

    public ComponentStyle Style(int component) => Find(styles, component) ?? main?.Style(component) ?? throw Faults.Damaged("its header has no coding style");

    public StepTable Quantization(int component) =>
        Find(quantizations, component) ?? main?.Quantization(component) ?? throw Faults.Damaged("its header has no quantization");

    /// <summary>By how many bits a region of interest was raised above its background (annex H).</summary>
    public int RegionShift(int component) => regionShifts.TryGetValue(component, out int shift) ? shift : main?.RegionShift(component) ?? 0;

    /// <summary>Takes in a marker segment. Those that do not bear on decoding are passed by.</summary>
    public void Read(Marker marker, ReadOnlySpan<byte> segment, Limits limits)
    {
        var fields = new Fields(segment, "a marker segment");
        switch (marker)
        {
            case Marker.CodingStyle:
                tileStyle = TileStyle.Read(ref fields);
                styles[AllComponents] = ComponentStyle.Read(ref fields, (segment[0] & 1) != 0, limits);
                break;
            case Marker.ComponentStyle:
                styles[Component(ref fields)] = ComponentStyle.Read(ref fields, (fields.Byte() & 1) != 0, limits);
                break;
            case Marker.Quantization or Marker.ComponentQuantization:
                quantizations[marker == Marker.Quantization ? AllComponents : Component(ref fields)] = StepTable.Read(fields);
                break;
            case Marker.RegionOfInterest:
                regionShifts[Component(ref fields)] = fields.Byte() == 0 ? fields.Byte() : throw Faults.Part2("arbitrarily shaped region of interest");
                break;
            case Marker.ProgressionChange:
                ReadChanges(fields);
                break;
            case Marker.Capabilities when (fields.Word() & ~0x40020000) is not 0 and long parts:
                throw Faults.Unsupported($"features of Part {BitOperations.LeadingZeroCount((uint)parts) + 1}");
            case var other when Part2Feature((int)other) is { } feature:
                throw Faults.Part2(feature);
        }
    }

    private static T? Find<T>(Dictionary<int, T> values, int component)
        where T : class => values.GetValueOrDefault(component) ?? values.GetValueOrDefault(AllComponents);

    // The markers of T.801, annex A.
    private static string? Part2Feature(int marker) => marker switch
    {
        0xFF70 => "variable DC offset",
        0xFF71 => "visual masking",
        0xFF72 or 0xFF73 => "arbitrary decomposition",
        0xFF74 or 0xFF75 or 0xFF77 or 0xFF78 => "multiple component transform",
        0xFF76 => "nonlinear point transform",
        0xFF79 => "arbitrary wavelet kernel",
        0xFF5A or 0xFF5B => "precinct-dependent quantization",
        _ => null,
    };

    private int Component(ref Fields fields) => components > 256 ? fields.Short() : fields.Byte();

    private void ReadChanges(Fields fields)
    {
        while (!fields.Rest.IsEmpty)
        {
            int firstResolution = fields.Byte(), firstComponent = Component(ref fields), layers = fields.Short();
            int resolutionEnd = fields.Byte(), componentEnd = Component(ref fields);
            changes.Add(new(TileStyle.ReadOrder(ref fields), layers, firstResolution, resolutionEnd, firstComponent, componentEnd == 0 ? components : componentEnd));
        }
    }
}

/// <summary>The part of COD that holds for all components of a tile (T.800, tables A.13 and A.14).</summary>
internal sealed record TileStyle(PacketOrder Order, int Layers, bool HasColorTransform)
{
    public static TileStyle Read(ref Fields fields)
    {
        if ((fields.Byte() & 0x18) != 0)
        {
            throw Faults.Part2("code-blocks anchored at odd places");
        }

        PacketOrder order = ReadOrder(ref fields);
        int layers = fields.Short(), transform = fields.Byte();
        Faults.Require(layers > 0, "it has no layers");
        return transform <= 1 ? new(order, layers, transform == 1) : throw Faults.Part2("multiple component transform");
    }

    public static PacketOrder ReadOrder(ref Fields fields) =>
        fields.Byte() is <= (int)PacketOrder.Cprl and int order ? (PacketOrder)order : throw Faults.Damaged("its progression order is unknown");
}

/// <summary>How layers, resolutions, components and positions nest, outermost first.</summary>
internal enum PacketOrder
{
    Lrcp,
    Rlcp,
    Rpcl,
    Pcrl,
    Cprl,
}

/// <summary>A run of packets in one order (T.800, A.6.6). The ends lie just outside it.</summary>
internal readonly record struct Progression(PacketOrder Order, int LayerEnd, int FirstResolution, int ResolutionEnd, int FirstComponent, int ComponentEnd);
