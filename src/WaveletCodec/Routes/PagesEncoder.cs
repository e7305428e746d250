using WaveletCodec.Container;
using WaveletCodec.Pipeline.Encoding;

namespace WaveletCodec.Routes;

/// <summary>Codes pages one after another. A page's header says whether another follows, so it waits until that is known.</summary>
internal static class PagesEncoder
{
    public static long Encode(IEnumerable<ImageRows> pages, Stream output, EncodeOptions options, CancellationToken cancellation)
    {
        int? count = pages.TryGetNonEnumeratedCount(out int known) ? known : null;
        Limits.Check("The page count", count ?? 0, options.Limits.MaxPages, nameof(Limits.MaxPages));
        pages = Limited(pages, options.Limits, cancellation);
        PageBudget? budget = options.Target.Kind is TargetKind.Bytes or TargetKind.BitsPerPixel ? new(pages, options, cancellation) : null;
        count ??= budget?.Pages;

        long length = 0;
        using IEnumerator<ImageRows> page = pages.GetEnumerator();
        bool hasPage = page.MoveNext();
        for (int number = 0; hasPage; number++)
        {
            EncodeOptions own = options with
            {
                Target = budget?.For(number, length) ?? options.Target,
                Progress = options.Progress is null ? null : new PageProgress(options.Progress, number, count),
            };
            using CodedImage coded = ImageEncoder.Encode(page.Current, own, cancellation);
            hasPage = page.MoveNext();
            budget?.CheckEnd(number, hasPage);
            if (hasPage)
            {
                coded.AnnounceNextPage();
            }

            coded.WriteTo(output, cancellation);
            length += coded.Info.Length;
        }

        options.Progress?.Report(1);
        return length;
    }

    private static IEnumerable<ImageRows> Limited(IEnumerable<ImageRows> pages, Limits limits, CancellationToken cancellation)
    {
        long count = 0;
        foreach (ImageRows page in pages)
        {
            cancellation.ThrowIfCancellationRequested();
            Limits.Check("The page count", ++count, limits.MaxPages, nameof(Limits.MaxPages));
            yield return page;
        }

        if (count == 0)
        {
            throw new ArgumentException("A file needs at least one page.", nameof(pages));
        }
    }

    // Where the count is not known, each page takes a smaller share of what is left.
    private sealed class PageProgress(IProgress<double> whole, int number, int? count) : IProgress<double>
    {
        public void Report(double value) => whole.Report((number + value) / (count ?? (number + value + 10)));
    }
}
