using System.Runtime.InteropServices;
using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Modeling;

namespace WaveletCodec.Container;

/// <summary>The header's bytes, written and parsed side by side (format, section 2).</summary>
internal static class HeaderFormat
{
    public const float LeastStep = 1f / (1 << 16), LargestStep = 1L << 56, LargestTap = 64;

    /// <summary>How many levels are a layer each, unless the header says otherwise.</summary>
    public const int UsualSeparateLevels = 3;

    private const int AlphaFlag = 1, StepMapFlag = 2, LayersFlag = 4, FirstVersionFlags = 3, KnownFlags = 7;

    // Built-in banks follow these two, in the order of their list.
    private const int Pyramid = 0, CustomBank = 1, FirstBuiltInBank = 2;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'W', (byte)'V', (byte)'L'];

    public static byte[] Write(Header header, ChunkDirectory directory)
    {
        using var body = new MemoryStream();
        using var fields = new BinaryWriter(body);
        WaveletCoding coding = header.Wavelet;
        PixelLayout layout = coding.Layout;
        bool hasLayers = coding.SeparateLevels != UsualSeparateLevels;
        Numbers(fields, (layout.HasAlpha ? AlphaFlag : 0) | (coding.HasStepMap ? StepMapFlag : 0) | (hasLayers ? LayersFlag : 0), coding.Width, coding.Height);
        Numbers(fields, layout.Channels, (int)layout.SampleType, layout.MaxValue, (int)coding.Model);
        WriteBank(fields, coding.Bank);
        Numbers(fields, coding.Levels, coding.TileShift);
        Numbers(fields, hasLayers ? [coding.SeparateLevels] : []);
        fields.Write(coding.Step);
        Numbers(fields, coding.Restoration, coding.StepOffsets.Length);
        fields.Write(MemoryMarshal.AsBytes(coding.StepOffsets.AsSpan()));
        WriteExtras(fields, directory.Leading);
        Numbers(fields, directory.Pixels);
        WriteExtras(fields, directory.Trailing);

        using var whole = new MemoryStream();
        using var frame = new BinaryWriter(whole);
        frame.Write(Signature);
        Numbers(frame, header.Version, (int)body.Length);
        body.WriteTo(whole);
        frame.Write(0u);
        byte[] bytes = whole.ToArray();
        Checksum.Write(bytes.AsSpan(..^Checksum.Size), bytes.AsSpan(^Checksum.Size));
        return bytes;
    }

    /// <summary>Parses what lies between the length and the checksum. Bytes after the known fields are for later versions to add.</summary>
    public static (Header Header, ChunkDirectory Directory) Parse(int version, ReadOnlySpan<byte> body, Limits limits)
    {
        var fields = new FieldReader(body);
        int flags = Known(fields.Number("flags"), (version == 1 ? FirstVersionFlags : KnownFlags) + 1, "set of flags");
        int width = fields.Number("width", 1), height = fields.Number("height", 1), channels = fields.Number("channel count", 1, PixelLayout.MostChannels);
        limits.Check(width, height, channels);
        var layout = new PixelLayout(channels, (SampleType)Known(fields.Number("sample type"), 4, "sample type"));
        layout = layout with
        {
            MaxValue = fields.Number("largest value", layout.IsSigned ? 0 : 1, layout.MaxValue),
            HasAlpha = (flags & AlphaFlag) != 0 && (channels > 1 ? true : throw FieldReader.Invalid("alpha flag")),
        };
        var model = (Model)fields.Number("model");
        model = Enum.IsDefined(model) && Models.VersionOf(model) <= version ? model : throw Unknown("model", (int)model);
        FilterBank? bank = ReadBank(ref fields, limits);
        int levels = fields.Number("level count", 0, WaveletCoding.MostLevels);
        Limits.Check("The level count", levels, limits.MaxLevels, nameof(Limits.MaxLevels));
        var coding = new WaveletCoding
        {
            Width = width,
            Height = height,
            Layout = layout,
            Model = model,
            Bank = bank,
            Levels = levels,
            TileShift = fields.Number("tile size", Math.Max(levels, WaveletCoding.LeastTileShift), bank is null ? WaveletCoding.MostLevels : Math.Max(levels, WaveletCoding.UsualLargestTileShift)),
            SeparateLevels = (flags & LayersFlag) != 0 ? fields.Number("layer count", 0, WaveletCoding.MostLevels) : UsualSeparateLevels,
            Step = fields.Single("step", 0, LargestStep),
            Restoration = fields.Number("restoration strength", 0, 127),
            StepOffsets = MemoryMarshal.Cast<byte, sbyte>(fields.Bytes(fields.Number("step table", 0, 3 * (levels + 1)), "step table")).ToArray(),
            HasStepMap = (flags & StepMapFlag) != 0,
        };
        CheckCombination(coding);
        return (new Header(coding), new ChunkDirectory(ReadExtras(ref fields), ReadLengths(ref fields, coding.Tiles), ReadExtras(ref fields)));
    }

    public static UnsupportedFileException Unknown(string what, int value) =>
        new($"The file uses {what} {value}, which this version of WaveletCodec does not know. A later one may open it.");

    private static int Known(int value, int count, string what) => value < count ? value : throw Unknown(what, value);

    private static void CheckCombination(WaveletCoding coding)
    {
        bool isValid = coding.IsLossless
            ? coding is { Bank.HasIntegerForm: true, Restoration: 0, HasStepMap: false, StepOffsets: [] }
            : coding.Step >= LeastStep && (coding.Bank is not null || coding.Model == Model.Adaptive);
        if (!isValid)
        {
            throw FieldReader.Invalid("combination of step, model and transform");
        }
    }

    private static void Numbers(BinaryWriter fields, params ReadOnlySpan<int> values)
    {
        foreach (int value in values)
        {
            fields.Write7BitEncodedInt(value);
        }
    }

    private static void WriteBank(BinaryWriter fields, FilterBank? bank)
    {
        Numbers(fields, bank is null ? Pyramid : bank.BuiltInIndex < 0 ? CustomBank : FirstBuiltInBank + bank.BuiltInIndex);
        if (bank is { BuiltInIndex: < 0 })
        {
            Numbers(fields, (int)bank.Kind, bank.AnalysisLowpass.Length, bank.SynthesisLowpass.Length);
            foreach (double tap in bank.AnalysisLowpass.Concat(bank.SynthesisLowpass))
            {
                fields.Write((float)tap);
            }
        }
    }

    private static FilterBank? ReadBank(ref FieldReader fields, Limits limits)
    {
        int number = Known(fields.Number("transform"), FirstBuiltInBank + FilterBank.BuiltIn.Count, "transform");
        if (number != CustomBank)
        {
            return number == Pyramid ? null : FilterBank.BuiltIn[number - FirstBuiltInBank];
        }

        var kind = (FilterBankKind)Known(fields.Number("kind of filter bank"), 3, "kind of filter bank");
        int analysis = fields.Number("filter length", 1, fields.Rest.Length), synthesis = fields.Number("filter length", 1, fields.Rest.Length);
        Limits.Check("The filter length", Math.Max(analysis, synthesis), limits.MaxFilterLength, nameof(Limits.MaxFilterLength));
        double[] taps = new double[analysis + synthesis];
        foreach (ref double tap in taps.AsSpan())
        {
            tap = fields.Single("filter tap", -LargestTap, LargestTap);
        }

        return FilterBank.FromStored(kind, taps[..analysis], taps[analysis..]);
    }

    private static void WriteExtras(BinaryWriter fields, ExtraChunk[] chunks)
    {
        Numbers(fields, chunks.Length);
        foreach (var (type, length) in chunks)
        {
            Numbers(fields, type, length);
        }
    }

    private static ExtraChunk[] ReadExtras(ref FieldReader fields)
    {
        var chunks = new ExtraChunk[fields.Number("chunk count", 0, fields.Rest.Length / 2)];
        foreach (ref ExtraChunk chunk in chunks.AsSpan())
        {
            chunk = new(fields.Number("chunk type"), fields.Number("chunk length"));
            if (chunk.Type % 2 == 1)
            {
                throw Unknown("the required chunk type", chunk.Type);
            }
        }

        return chunks;
    }

    private static int[] ReadLengths(ref FieldReader fields, TileGrid tiles)
    {
        // Each length takes a byte, so a header cannot claim more chunks than it has bytes.
        long count = (long)tiles.Columns * tiles.Rows * tiles.Layers;
        int[] lengths = new int[count <= fields.Rest.Length ? count : throw FieldReader.Invalid("list of chunks")];
        foreach (ref int length in lengths.AsSpan())
        {
            length = fields.Number("chunk length", 0, 1 << 30);
        }

        return lengths;
    }
}
