using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;

namespace WaveletCodec.Routes;

/// <summary>
/// Shares a size target among pages so that they come out at about the same quality. Each gets its smallest size, and a part of the rest in
/// proportion to its size in a quick trial. What a page leaves unused goes to those after it.
/// </summary>
internal sealed class PageBudget
{
    // Lossless pages are larger than those of this quality, unless they are graphics, which find that out by themselves.
    private const int MostQualityUnderLossless = 75;

    private readonly IEnumerable<ImageRows> pages;
    private readonly EncodeOptions options;
    private readonly CancellationToken cancellation;
    private readonly long total;
    private readonly Target? forAll;

    // Sums over a page and all that follow it.
    private readonly long[] leastFrom, weightFrom;

    public PageBudget(IEnumerable<ImageRows> pages, EncodeOptions options, CancellationToken cancellation)
    {
        (this.pages, this.options, this.cancellation) = (pages, options with { Progress = null }, cancellation);
        (Pages, double pixels) = pages.Aggregate((0, 0.0), (sum, page) => (sum.Item1 + 1, sum.Item2 + ((double)page.Info.Width * page.Info.Height)));
        total = long.CreateSaturating(options.Target.Kind == TargetKind.Bytes ? options.Target.Value : options.Target.Value * pixels / 8);

        long[] least = Pages == 1 ? [0] : Measure(SmallestSize);
        leastFrom = SumsFrom(least);
        if (leastFrom[0] > total)
        {
            throw new TargetTooSmallException(total, leastFrom[0]);
        }

        var (sizes, quality) = Pages == 1 ? ([1], 0) : Trial();
        weightFrom = SumsFrom([.. sizes.Zip(least, (size, smallest) => Math.Max(1, size - smallest))]);
        bool fitsLossless = quality > MostQualityUnderLossless && EncoderChoices.AllowsLossless(options) && SizesAt(this.options with { Target = Target.Lossless }).Sum() <= total;
        forAll = Pages == 1 ? options.Target : fitsLossless ? Target.Lossless : null;
    }

    public int Pages { get; }

    public Target For(int page, long bytesUsed)
    {
        Int128 spare = total - bytesUsed - leastFrom[page];
        long share = (long)(spare * (weightFrom[page] - weightFrom[page + 1]) / weightFrom[page]);
        return forAll ?? Target.Bytes(leastFrom[page] - leastFrom[page + 1] + share);
    }

    public void CheckEnd(int page, bool hasNext)
    {
        if (hasNext != page + 1 < Pages)
        {
            throw Changed();
        }
    }

    private static ArgumentException Changed() => new("A size target goes through the pages several times, but their number changed.");

    private static long[] SumsFrom(long[] values)
    {
        long[] sums = new long[values.Length + 1];
        for (int page = values.Length - 1; page >= 0; page--)
        {
            sums[page] = sums[page + 1] + values[page];
        }

        return sums;
    }

    // The pages' proportions change slowly with the quality, so it need only be roughly right.
    private (long[] Sizes, double Quality) Trial()
    {
        double quality = 50;
        for (double change = 25; ; change /= 2)
        {
            long[] sizes = SizesAt(options with { Effort = Effort.Fast, Target = Target.Quality(quality) });
            double excess = (double)(sizes.Sum() - leastFrom[0]) / Math.Max(1, total - leastFrom[0]);
            if (excess is > 0.7 and < 1.5 || change < 2)
            {
                return (sizes, quality);
            }

            quality += excess < 1 ? change : -change;
        }
    }

    private long[] SizesAt(EncodeOptions trial) => Measure(page => Size(page, trial));

    private long[] Measure(Func<ImageRows, long> size) => pages.Select(size).ToArray() is var sizes && sizes.Length == Pages ? sizes : throw Changed();

    // Only a search knows the smallest file, and it says so when it fails.
    private long SmallestSize(ImageRows page)
    {
        try
        {
            return Size(page, options with { Target = Target.Bytes(1) });
        }
        catch (TargetTooSmallException failure)
        {
            return failure.SmallestBytes;
        }
    }

    private long Size(ImageRows page, EncodeOptions trial)
    {
        using CodedImage coded = ImageEncoder.Encode(page, trial, cancellation);
        return coded.Info.Length;
    }
}
