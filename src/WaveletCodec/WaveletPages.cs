using WaveletCodec.Container;
using WaveletCodec.Routes;

namespace WaveletCodec;

/// <summary>Writes and reads files of several pages, such as scans and stacks, holding one page at a time.</summary>
/// <remarks>Each page has its own size, layout and metadata. <see cref="DecodeOptions.Page"/> decodes one without the rest.</remarks>
public static class WaveletPages
{
    /// <summary>Encodes pages as one file. Each is written once it is coded, so a failure leaves the stream with a file that is cut short.</summary>
    /// <param name="pages">At least one. For a size target they are gone through several times, and must be the same each time.</param>
    /// <param name="output">Takes the file.</param>
    /// <param name="options">How to encode. A size target is for the whole file, and any other target for each page.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The file's size in bytes.</returns>
    /// <exception cref="ArgumentException">There is no page, the options conflict, or a sample is outside its layout's range.</exception>
    /// <exception cref="TargetTooSmallException">No file of these pages is as small as the target. Nothing has been written.</exception>
    /// <exception cref="LimitExceededException">A page, or their number, passes one of the options' limits.</exception>
    public static long Encode(IEnumerable<PageSource> pages, Stream output, EncodeOptions? options = null, CancellationToken cancellation = default) =>
        PagesEncoder.Encode(Argument.NotNull(pages).Select(page => Argument.NotNull(page).Rows), Argument.Writable(output), options ?? new(), cancellation);

    /// <summary>Reads each page's header and metadata as it is asked for, and skips its pixels.</summary>
    /// <param name="input">The file, from the stream's position.</param>
    /// <param name="limits">What to refuse; by default <see cref="Limits.Default"/>.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="TruncatedFileException">The file ends before the header of a page that it announces.</exception>
    public static IEnumerable<WaveletFileInfo> Identify(Stream input, Limits? limits = null, CancellationToken cancellation = default)
    {
        return Walk(new ByteSource(Argument.NotNull(input), isAsync: false, cancellation), limits ?? Limits.Default);

        static IEnumerable<WaveletFileInfo> Walk(ByteSource source, Limits limits)
        {
            FileReader page;
            do
            {
                page = Open(source, new() { Limits = limits });
                yield return page.Info;
            }
            while (page.TurnPageAsync().AsTask().GetAwaiter().GetResult());
        }
    }

    /// <summary>Reads one page's header and metadata.</summary>
    /// <param name="input">The file, from the stream's position.</param>
    /// <param name="page">Counted from 0.</param>
    /// <param name="limits">What to refuse; by default <see cref="Limits.Default"/>.</param>
    /// <exception cref="ArgumentException">The file has no such page.</exception>
    public static WaveletFileInfo IdentifyPage(Stream input, int page, Limits? limits = null) =>
        Open(new(Argument.NotNull(input), isAsync: false, default), new() { Limits = limits ?? Limits.Default, Page = Argument.InRange(page, 0, int.MaxValue) }).Info;

    /// <summary>Opens each page as it is asked for, from <see cref="DecodeOptions.Page"/> on. A reader is disposed when the next is asked for.</summary>
    /// <param name="input">The file, from the stream's position.</param>
    /// <param name="options">
    /// Which part and size of each page. With <see cref="DecodeOptions.AllowPartial"/> the pages end at the first whose header is lost,
    /// and the last one given then has <see cref="WaveletFileInfo.HasNextPage"/>.
    /// </param>
    /// <param name="cancellation">Stops the reading.</param>
    public static IEnumerable<WaveletReader> Read(Stream input, DecodeOptions? options = null, CancellationToken cancellation = default)
    {
        return Walk(new ByteSource(Argument.NotNull(input), isAsync: false, cancellation), options ?? new());

        static IEnumerable<WaveletReader> Walk(ByteSource source, DecodeOptions options)
        {
            for (WaveletReader? page = WaveletReader.Open(source, options); page is not null; page = Next(page, source, options))
            {
                using (page)
                {
                    yield return page;
                }
            }
        }
    }

    /// <summary>Reads the header and metadata of the page that the options name, or of the source's current one if that is later.</summary>
    internal static FileReader Open(ByteSource source, DecodeOptions options) =>
        FileReader.OpenAsync(source, options.Limits, options.AllowPartial, options.Page).AsTask().GetAwaiter().GetResult();

    private static WaveletReader? Next(WaveletReader last, ByteSource source, DecodeOptions options)
    {
        try
        {
            return last.File.HasNextPage ? WaveletReader.Open(source.TurnPage(), options) : null;
        }
        catch (WaveletException failure) when (options.AllowPartial && failure is (TruncatedFileException or DamagedFileException))
        {
            return null;
        }
    }
}
