using System.Buffers;
using System.IO.Hashing;

namespace WaveletCodec.Container;

/// <summary>Reads a file from front to back: its header and metadata, and then the chunks that a decode needs (format, sections 2 and 11).</summary>
internal sealed class FileReader
{
    private const int LongestHeader = 1 << 28;

    private readonly ByteSource source;
    private readonly bool allowsLoss;
    private readonly ChunkDirectory directory;
    private readonly long offset, headerLength;
    private readonly byte[] checksum = new byte[Checksum.Size];
    private readonly List<Loss> losses = [];
    private ImageMetadata metadata = ImageMetadata.None;

    // Where the next chunk starts.
    private long next;

    private FileReader(ByteSource source, bool allowsLoss, (Header, ChunkDirectory) parsed)
    {
        (this.source, this.allowsLoss, (Header, directory)) = (source, allowsLoss, parsed);
        next = headerLength = source.Position;
        offset = source.PageStart;
        Length = headerLength + directory.StoredLength;
    }

    private enum Outcome
    {
        Whole,
        Cut,
        Damaged,
    }

    public Header Header { get; }

    public long Length { get; }

    public WaveletFileInfo Info => directory.Describe(Header, metadata, headerLength, offset);

    public IReadOnlyList<Loss> Losses => losses;

    /// <summary>Reads a page's header and metadata. Of the pages before it, only the headers are read.</summary>
    public static async ValueTask<FileReader> OpenAsync(ByteSource source, Limits limits, bool allowsLoss, int page = 0)
    {
        while (source.Page < page)
        {
            var skipped = new FileReader(source, allowsLoss, await ReadHeaderAsync(source, limits with { MaxPixels = long.MaxValue }).ConfigureAwait(false));
            if (!await skipped.TurnPageAsync().ConfigureAwait(false))
            {
                throw new ArgumentException($"The file has only {Pages(source.Page + 1)}.");
            }
        }

        var reader = new FileReader(source, allowsLoss, await ReadHeaderAsync(source, limits).ConfigureAwait(false));
        await reader.ReadMetadataAsync(limits).ConfigureAwait(false);
        return reader;
    }

    /// <summary>Skips to the next page, if there is one.</summary>
    public async ValueTask<bool> TurnPageAsync()
    {
        if (Header.HasNextPage)
        {
            await source.SkipToAsync(Length).ConfigureAwait(false);
            source.TurnPage();
        }

        return Header.HasNextPage;
    }

    /// <summary>Reads and checks the wanted chunks, and leaves the stream at the end of the file.</summary>
    /// <param name="chunks">Takes them.</param>
    /// <param name="isWanted">Says so of a kind, a layer and a tile.</param>
    /// <param name="isPreviewSpare">Whether the wavelet's picture only stands in for lost pixels, so that no pixel is the worse for its own loss.</param>
    public async ValueTask ReadChunksAsync(FileChunks chunks, Func<ChunkKind, int, int, bool> isWanted, bool isPreviewSpare)
    {
        int entry = 0;
        foreach (var (kind, tiles) in Header.Parts)
        {
            for (int chunk = 0; chunk < tiles.Count * tiles.Layers; chunk++, entry++)
            {
                (int layer, int tile) = Math.DivRem(chunk, tiles.Count);
                if (!chunks[kind].Awaits(tile, layer) || !isWanted(kind, layer, tile))
                {
                    next += Checksum.StoredLength(directory.Pixels[entry]);
                    continue;
                }

                Outcome outcome = await ReadTileChunkAsync(directory.Pixels[entry], chunks[kind], tile).ConfigureAwait(false);
                var (area, level) = kind != ChunkKind.Wavelet ? (tiles.Area(tile), 1)
                    : isPreviewSpare ? ((Region?)null, 0)
                    : (tiles.Area(tile).Enlarge(Header.PreviewHalvings, Header.Image), Header.Wavelet!.CoarsestLevelOf(layer) + Header.PreviewHalvings);
                Report(outcome, area, level, "a chunk of its preview");
            }
        }

        foreach (ExtraChunk chunk in directory.Trailing)
        {
            Report(await ReadChunkAsync(chunk.Length, _ => { }).ConfigureAwait(false), null, 0);
        }

        if (!await source.SkipToAsync(Length).ConfigureAwait(false) && !allowsLoss)
        {
            throw Cut();
        }
    }

    private static async ValueTask<(Header, ChunkDirectory)> ReadHeaderAsync(ByteSource source, Limits limits)
    {
        Limits.Check("The page count", source.Page + 1L, limits.MaxPages, nameof(Limits.MaxPages));
        byte[] start = new byte[HeaderFormat.Signature.Length + 6];
        int signature = HeaderFormat.Signature.Length, count = await source.ReadAsync(start.AsMemory(0, signature + 2)).ConfigureAwait(false);
        if (count == 0 || !HeaderFormat.Signature.StartsWith(start.AsSpan(0, Math.Min(count, signature))))
        {
            throw (source.Page, count) switch
            {
                (0, 0) => new TruncatedFileException("The file is empty."),
                (0, _) => new UnsupportedFileException("This is not a .wvl file: it lacks the signature."),
                (_, 0) => new TruncatedFileException($"The file is cut short: it announces more than the {Pages(source.Page)} that it holds."),
                _ => new DamagedFileException($"The file is damaged: what follows its first {Pages(source.Page)} is not a page."),
            };
        }

        if (count > signature && start[signature] is 0 or > Header.LatestVersion)
        {
            throw FieldReader.Unknown("format version", start[signature]);
        }

        bool isWhole = count == signature + 2;
        while (isWhole && start[count - 1] >= 128 && count < start.Length)
        {
            isWhole = await source.ReadAsync(start.AsMemory(count++, 1)).ConfigureAwait(false) == 1;
        }

        var bytes = new ArrayBufferWriter<byte>();
        bytes.Write(start.AsSpan(0, count));
        int bodyLength = isWhole ? new FieldReader(start.AsSpan((signature + 1)..count)).Number("header length", 1, LongestHeader) : 0;
        if (!isWhole || !await source.CopyAsync(bodyLength + Checksum.Size, piece => bytes.Write(piece)).ConfigureAwait(false))
        {
            throw new TruncatedFileException($"The file is cut short: it ends inside {HeaderName(source)}, after {source.PageStart + source.Position} bytes.");
        }

        return Checksum.Matches(Crc32.HashToUInt32(bytes.WrittenSpan[..^Checksum.Size]), bytes.WrittenSpan[^Checksum.Size..])
            ? HeaderFormat.Parse(start[signature], bytes.WrittenSpan.Slice(count, bodyLength), limits)
            : throw new DamagedFileException($"The file is damaged: {HeaderName(source)} fails its checksum.");
    }

    private static string Pages(int count) => count == 1 ? "1 page" : $"{count} pages";

    private static string HeaderName(ByteSource source) => source.Page == 0 ? "its header" : $"the header that follows {Pages(source.Page)}";

    private async ValueTask ReadMetadataAsync(Limits limits)
    {
        long total = directory.Leading.Sum(chunk => MetadataFormat.IsKnown(chunk.Type) ? (long)chunk.Length : 0);
        Limits.Check("The size of the metadata", total, limits.MaxMetadataBytes, nameof(Limits.MaxMetadataBytes));
        foreach (var (type, size) in directory.Leading)
        {
            var payload = MetadataFormat.IsKnown(type) ? new ArrayBufferWriter<byte>() : null;
            Outcome outcome = await ReadChunkAsync(size, piece => payload?.Write(piece)).ConfigureAwait(false);
            metadata = outcome == Outcome.Whole && payload is not null ? MetadataFormat.Add(metadata, type, payload.WrittenMemory) : metadata;
            Report(outcome, null, 0);
        }
    }

    private async ValueTask<Outcome> ReadTileChunkAsync(int size, ChunkStore store, int tile)
    {
        long position = store.Spool.Length;
        Outcome outcome = await ReadChunkAsync(size, piece => store.Spool.Append(piece)).ConfigureAwait(false);
        int present = (int)(store.Spool.Length - position);
        if (outcome == Outcome.Whole || (outcome == Outcome.Cut && present > 0))
        {
            store.Claim(tile, position, present, isCut: outcome == Outcome.Cut);
        }

        return outcome;
    }

    private async ValueTask<Outcome> ReadChunkAsync(int size, ByteSource.Consumer consume)
    {
        long start = next;
        next += Checksum.StoredLength(size);
        if (size == 0)
        {
            return Outcome.Whole;
        }

        var computed = new Crc32();
        bool isWhole = await source.SkipToAsync(start).ConfigureAwait(false)
            && await source.CopyAsync(size, piece =>
            {
                computed.Append(piece);
                consume(piece);
            }).ConfigureAwait(false)
            && await source.ReadAsync(checksum).ConfigureAwait(false) == Checksum.Size;
        return !isWhole ? Outcome.Cut : Checksum.Matches(computed.GetCurrentHashAsUInt32(), checksum) ? Outcome.Whole : Outcome.Damaged;
    }

    private void Report(Outcome outcome, Region? area, int level, string withoutArea = "a metadata chunk")
    {
        if (outcome == Outcome.Whole)
        {
            return;
        }

        if (!allowsLoss)
        {
            string what = area is { } lost ? $"the chunk for the {lost.Width}x{lost.Height} pixels at {lost.X},{lost.Y}" : withoutArea;
            throw outcome == Outcome.Cut ? Cut() : new DamagedFileException($"The file is damaged: {what} fails its checksum.", isRecoverable: true);
        }

        losses.Add(new Loss(area, level, outcome == Outcome.Damaged));
    }

    private TruncatedFileException Cut() =>
        new($"The file is cut short: it has {offset + source.Position} of its {(Header.HasNextPage ? "first " : "")}{offset + Length} bytes.", isRecoverable: true);
}
