using System.Numerics;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Metrics;
using WaveletCodec.Modeling;
using WaveletCodec.Pyramid;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>Turns a caller's options into a coding of the picture, and refuses those that cannot be met.</summary>
internal static class EncoderChoices
{
    // An image up to this size is one tile or two, since each tile pays for its chunks and starts without context.
    private const int LargestSingleTile = 1 << WaveletCoding.UsualLargestTileShift, UsualLevels = 5;

    // A coder holds a whole row of a larger image's tiles, so low ones save memory.
    private const int UsualTileShift = 9, LowTileShift = 8;

    // A second tile costs under 1% of a file that has this many bytes.
    private const int LeastBytesToSplit = 48_000;

    private const int MostNarrowPsnr = 55;

    // A larger image has so many layers that the first shows it with at most 2^OutlineShift samples a side.
    private const int OutlineShift = 6;

    public static bool AllowsLossless(EncodeOptions options) => options is { Transform: Transform.Wavelet, Filter: null or { HasIntegerForm: true } };

    public static bool IsWaveletOnly(EncodeOptions options) => options is not { WaveletOnly: false, Transform: Transform.Wavelet, Filter: null, Levels: null };

    public static ArgumentException OutOfReach(Target target) => new($"This transform cannot reach {target} on this image. Lossless coding can.");

    public static void Check(ImageInfo image, EncodeOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(image.Width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(image.Height);
        Limits limits = options.Limits;
        limits.Check(image.Width, image.Height, Argument.NotNull(image.Layout).Channels);
        Limits.Check("The level count", Levels(image, options), limits.MaxLevels, nameof(Limits.MaxLevels));
        Limits.Check("The size of the metadata", MetadataFormat.Write(image.Metadata).Sum(chunk => (long)chunk.Payload.Length), limits.MaxMetadataBytes, nameof(Limits.MaxMetadataBytes));
        if (image.Layout.NoData is { } noData && !image.Layout.Holds(noData))
        {
            throw new ArgumentException(FormattableString.Invariant($"The no-data value {noData} is not one that these samples can have."));
        }

        if (options.Target.Kind == TargetKind.Score && !Ssimulacra2.IsPicture(image.Layout))
        {
            string what = image.Layout.ColorChannels is not (1 or 3) ? $"{image.Layout.ColorChannels} channels besides alpha"
                : image.Layout.NoData is not null ? "a no-data value" : $"{image.Layout.SampleType} samples";
            throw new ArgumentException($"A score is for grey and RGB pictures, and this image has {what}. For data, aim for a PSNR or a largest error.");
        }

        if (options.Filter is { } bank)
        {
            Limits.Check("The filter length", Math.Max(bank.AnalysisLowpass.Length, bank.SynthesisLowpass.Length), limits.MaxFilterLength, nameof(Limits.MaxFilterLength));
            Filters.Stability.Check(bank, Levels(image, options));
            if (bank.AnalysisLowpass.Concat(bank.SynthesisLowpass).Any(tap => Math.Abs(tap) > WaveletFields.LargestTap))
            {
                throw new ArgumentException($"The filter bank '{bank.Name}' has a tap beyond {WaveletFields.LargestTap}, which would blow up the quantization error.");
            }
        }

        if (options is { Transform: Transform.Pyramid, Filter: not null })
        {
            throw new ArgumentException("The pyramid has its own kernel and takes no filter bank.");
        }

        if (options.SettledFor(image) is var settled && settled.Target.BoundFor(image.Layout) is not null)
        {
            CheckBound(image.Layout, settled);
        }
    }

    /// <summary>The coding for a step, where 0 is lossless.</summary>
    public static WaveletCoding Coding(ImageInfo image, EncodeOptions options, float step)
    {
        bool isPyramid = options.Transform == Transform.Pyramid, isVisual = options.Tune == Tune.Visual && step > 0;
        int levels = Levels(image, options), side = Math.Max(image.Width, image.Height);
        var (across, down) = isPyramid ? (Halvings(side), Halvings(side)) : TileShifts(image, options);
        int leastShift = Math.Max(levels, WaveletCoding.LeastTileShift);
        return new()
        {
            Width = image.Width,
            Height = image.Height,
            Layout = image.Layout.InFileOrder,
            Model = isPyramid ? Model.Quads : Models.For(options.Effort),
            Bank = isPyramid ? null : AsStored(options.Filter ?? FilterBank.Named(UsualBank(options, step)), options),
            Levels = levels,
            TileShift = Math.Clamp(across, leastShift, WaveletCoding.MostLevels),
            TileHeightShift = Math.Clamp(down, leastShift, WaveletCoding.MostLevels),
            SeparateLevels = side <= LargestSingleTile ? WaveletCoding.UsualSeparateLevels : Math.Min(Halvings(side) - OutlineShift, LowTileShift),
            Step = step,
            StepOffsets = isVisual ? options.VisualWeights.StepOffsets(levels, Ssimulacra2.IsPicture(image.Layout), step * 255 / image.Layout.Range)
                : isPyramid ? LaplacianPyramid.StepOffsets : [],
            HasStepMap = isVisual && !isPyramid && levels >= Coefficients.OverviewLevel,
            Visual = isVisual ? options.VisualWeights : null,
        };
    }

    /// <summary>The step of a quality, in proportion to the samples' range. It halves every 15 points, and faster above 90.</summary>
    public static float Step(double quality, PixelLayout layout) =>
        PortableMath.Exp2((float)(((75 - quality) / 15) - (Math.Max(0, quality - 90) / 10))) * 19f * layout.Range / 255;

    private static void CheckBound(PixelLayout layout, EncodeOptions options)
    {
        double bound = options.Target.Value, precision = layout.SampleType switch { SampleType.Float16 => (double)Half.Epsilon, SampleType.Float32 => float.Epsilon, _ => 1 };
        if (bound > 0 && bound < precision)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"A largest error of {bound} is below the precision of {layout.SampleType} samples, which is {precision:g3}. Ask for 0 to keep them exact."));
        }

        if (IsWaveletOnly(options) && (bound > 0 || layout.IsWide))
        {
            string what = bound > 0 ? "A bound on the error" : $"Lossless coding of {layout.SampleType} samples";
            throw new ArgumentException($"{what} needs the pixel coders, so it cannot go with a choice of transform, filter bank or levels.");
        }

        if (!AllowsLossless(options))
        {
            string what = options.Filter is null ? "the pyramid" : $"the filter bank '{options.Filter.Name}'";
            throw new ArgumentException($"Lossless coding needs integer lifting, which 5/3 has and {what} does not.");
        }
    }

    // These may not depend on the step, which changes from pass to pass over one transform.
    private static (int Across, int Down) TileShifts(ImageInfo image, EncodeOptions options)
    {
        const int Whole = WaveletCoding.UsualLargestTileShift;
        if (Math.Max(image.Width, image.Height) > LargestSingleTile)
        {
            // The learned models keep some forty planes of a tile, so theirs are narrower. Low tiles cost them about 1% of size.
            return options.Effort switch { Effort.Fast => (Whole, LowTileShift), Effort.Balanced => (UsualTileShift, LowTileShift), _ => (UsualTileShift, UsualTileShift) };
        }

        // Two tiles keep two threads busy. They stand side by side: the trellis runs down the columns, and a cut across those costs 2%.
        int half = Math.Max(0, Halvings(image.Width) - 1);
        bool isEvenEnough = 2 * image.Width >= 3 << half;
        return (options.Effort != Effort.Fast && isEvenEnough && ExpectedBytes(image, options.Target) >= LeastBytesToSplit ? half : Whole, Whole);
    }

    // A photograph takes about a bit for each pixel at quality 75, and half of that 15 points lower. Other targets give no hint.
    private static double ExpectedBytes(ImageInfo image, Target target) => target.Kind switch
    {
        TargetKind.Quality => (double)image.Width * image.Height / 8 * PortableMath.Exp2((float)((target.Value - 75) / 15)),
        TargetKind.Bytes or TargetKind.BitsPerPixel => Math.Min(target.BytesFor(image), (double)image.Width * image.Height),
        _ => 0,
    };

    // Splitting ends at one sample, and by default at a lowpass band of about 16 a side in a tile.
    private static int Levels(ImageInfo image, EncodeOptions options)
    {
        int side = Math.Max(image.Width, image.Height);
        return Math.Min(Halvings(side), options.Levels ?? (side <= LargestSingleTile ? Math.Max(0, Halvings(side) - 3) : UsualLevels));
    }

    // 9/7 has the quickest kernels. For the eye a bank of even length is better, since its finest errors cancel within each pair of pixels.
    private static string UsualBank(EncodeOptions options, float step) =>
        step == 0 ? "5/3" : options.Effort != Effort.Fast ? "10/18" : options.Tune == Tune.Visual ? "6/10" : "9/7";

    private static int Halvings(int side) => side == 1 ? 0 : BitOperations.Log2((uint)side - 1) + 1;

    // The encoder must filter with the very taps that the decoder will read.
    // The built-in 9/7 and 6/10 may run on 16 bits, whose rounding would keep the highest PSNRs out of reach. A file's own copy of the taps does not.
    private static FilterBank AsStored(FilterBank bank, EncodeOptions options) =>
        bank.BuiltInIndex >= 0 && !(bank.Name is "9/7" or "6/10" && options.Target is { Kind: TargetKind.Psnr, Value: > MostNarrowPsnr })
            ? bank
            : FilterBank.FromStored(bank.Kind, [.. bank.AnalysisLowpass.Select(tap => (double)(float)tap)], [.. bank.SynthesisLowpass.Select(tap => (double)(float)tap)]);
}
