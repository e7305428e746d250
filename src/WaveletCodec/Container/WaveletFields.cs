using System.Runtime.InteropServices;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling;

namespace WaveletCodec.Container;

/// <summary>The header's fields for the wavelet's picture, written and parsed side by side (format, section 2).</summary>
internal static class WaveletFields
{
    public const float LeastStep = 1f / (1 << 16), LargestStep = 1L << 56, LargestTap = 64;

    // Built-in banks follow these two, in the order of their list.
    private const int Pyramid = 0, CustomBank = 1, FirstBuiltInBank = 2;

    public static HeaderFlags Flags(WaveletCoding coding) =>
        (coding.HasStepMap ? HeaderFlags.StepMap : 0)
        | (coding.SeparateLevels != WaveletCoding.UsualSeparateLevels || coding.Tiles.HeightShift != coding.TileShift ? HeaderFlags.Tiling : 0);

    public static void Write(BinaryWriter fields, WaveletCoding coding)
    {
        fields.Numbers((int)coding.Model);
        WriteBank(fields, coding.Bank);
        fields.Numbers(coding.Levels, coding.TileShift);
        fields.Numbers(Flags(coding).HasFlag(HeaderFlags.Tiling) ? [coding.Tiles.HeightShift, coding.SeparateLevels] : []);
        fields.Write(coding.Step);
        fields.Numbers(coding.Restoration, coding.StepOffsets.Length);
        fields.Write(MemoryMarshal.AsBytes(coding.StepOffsets.AsSpan()));
    }

    public static WaveletCoding Read(ref FieldReader fields, int version, HeaderFlags flags, Region picture, PixelLayout layout, Limits limits)
    {
        var model = (Model)fields.Number("model");
        model = Enum.IsDefined(model) && Models.VersionOf(model) <= version ? model : throw FieldReader.Unknown("model", (int)model);
        FilterBank? bank = ReadBank(ref fields, limits);
        int levels = fields.Number("level count", 0, WaveletCoding.MostLevels);
        Limits.Check("The level count", levels, limits.MaxLevels, nameof(Limits.MaxLevels));
        int leastTile = Math.Max(levels, WaveletCoding.LeastTileShift);
        int largestTile = bank is null ? WaveletCoding.MostLevels : Math.Max(levels, WaveletCoding.UsualLargestTileShift);
        var coding = new WaveletCoding
        {
            Width = picture.Width,
            Height = picture.Height,
            Layout = layout,
            Model = model,
            Bank = bank,
            Levels = levels,
            TileShift = fields.Number("tile size", leastTile, largestTile),
            TileHeightShift = flags.HasFlag(HeaderFlags.Tiling) ? fields.Number("tile height", leastTile, largestTile) : null,
            SeparateLevels = flags.HasFlag(HeaderFlags.Tiling) ? fields.Number("layer count", 0, WaveletCoding.MostLevels) : WaveletCoding.UsualSeparateLevels,
            Step = fields.Single("step", 0, LargestStep),
            Restoration = fields.Number("restoration strength", 0, 127),
            StepOffsets = MemoryMarshal.Cast<byte, sbyte>(fields.Bytes(fields.Number("step table", 0, 3 * (levels + 1)), "step table")).ToArray(),
            HasStepMap = flags.HasFlag(HeaderFlags.StepMap),
        };
        return IsValid(coding) ? coding : throw FieldReader.Invalid("combination of step, model and transform");
    }

    private static bool IsValid(WaveletCoding coding) => coding.IsLossless
        ? coding is { Bank.HasIntegerForm: true, Restoration: 0, HasStepMap: false, StepOffsets: [] }
        : coding.Step >= LeastStep && (coding.Bank is not null || coding.Model is Model.Adaptive or Model.Quads);

    private static void WriteBank(BinaryWriter fields, FilterBank? bank)
    {
        fields.Numbers(bank is null ? Pyramid : bank.BuiltInIndex < 0 ? CustomBank : FirstBuiltInBank + bank.BuiltInIndex);
        if (bank is { BuiltInIndex: < 0 })
        {
            fields.Numbers((int)bank.Kind, bank.AnalysisLowpass.Length, bank.SynthesisLowpass.Length);
            foreach (double tap in bank.AnalysisLowpass.Concat(bank.SynthesisLowpass))
            {
                fields.Write((float)tap);
            }
        }
    }

    private static FilterBank? ReadBank(ref FieldReader fields, Limits limits)
    {
        int number = fields.Known("transform", FirstBuiltInBank + FilterBank.BuiltIn.Count);
        if (number != CustomBank)
        {
            return number == Pyramid ? null : FilterBank.BuiltIn[number - FirstBuiltInBank];
        }

        var kind = (FilterBankKind)fields.Known("kind of filter bank", 3);
        int analysis = fields.Number("filter length", 1, fields.Rest.Length), synthesis = fields.Number("filter length", 1, fields.Rest.Length);
        Limits.Check("The filter length", Math.Max(analysis, synthesis), limits.MaxFilterLength, nameof(Limits.MaxFilterLength));
        double[] taps = new double[analysis + synthesis];
        foreach (ref double tap in taps.AsSpan())
        {
            tap = fields.Single("filter tap", -LargestTap, LargestTap);
        }

        return FilterBank.FromStored(kind, taps[..analysis], taps[analysis..]);
    }
}
