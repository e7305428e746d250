namespace WaveletCodec.Files.Formats.Tiff;

/// <summary>Finds the pages of a TIFF file, and accounts for every directory and every byte that is not one of them.</summary>
internal sealed class TiffReader(FileBytes file, FileWork work)
{
    private const int Reduced = 1, Mask = 4;

    private readonly TagReader tags = new(file);
    private readonly Coverage coverage = new();
    private readonly HashSet<long> seen = [];
    private readonly List<long> pages = [];
    private (long Offset, double Pixels) largestReduced;
    private int reducedCount;
    private long entries;
    private bool keepsOrder;

    public Pages Open()
    {
        coverage.Add(0, tags.HeaderBytes);
        Walk(tags.First, depth: 0);

        // Some programs mark their only picture as a reduced one.
        if (pages.Count == 0 && reducedCount-- > 0)
        {
            pages.Add(largestReduced.Offset);
        }

        if (pages.Count == 0)
        {
            throw new InvalidDataException("The TIFF file is damaged: it has no picture.");
        }

        if (reducedCount > 0)
        {
            work.LeaveOut($"{reducedCount} {(reducedCount == 1 ? "preview or overview" : "previews or overviews")}");
        }

        var found = pages is [var only] && StackBehind(only) is { } stack ? stack : new(pages.Count, index => OpenPage(pages[index]));
        if (coverage.UnexplainedBytes(file, tags) is > 0 and var bytes)
        {
            work.LeaveOut(Invariant($"{bytes:N0} bytes that no known TIFF tag points to"));
        }

        return found;
    }

    private ImageSource OpenPage(long offset) => OpenPage(StorageAt(offset));

    private ImageSource OpenPage(TiffStorage storage)
    {
        var page = TiffPage.Open(file, storage, work);
        return keepsOrder ? page.With(page.Image.Metadata.WithText(Extras.TiffOrder, Extras.BigEndian)) : page;
    }

    private TiffStorage StorageAt(long offset) => new(tags.Read(offset)!, file.Length, work.Limits);

    private void Walk(long offset, int depth)
    {
        while (offset != 0 && seen.Add(offset))
        {
            work.Cancellation.ThrowIfCancellationRequested();
            var directory = tags.Read(offset, coverage.Add)
                ?? throw new InvalidDataException($"The TIFF file is cut or damaged: {(seen.Count == 1 ? "its first directory" : $"directory {seen.Count}")} lies outside it.");
            CameraRaw.Refuse(directory);
            Note(offset, directory);
            coverage.RepeatedValues = seen.Count == 2 ? directory.NextAt + (tags.HeaderBytes / 2) : coverage.RepeatedValues;
            foreach (long below in depth < 4 ? directory[Tag.SubDirectories]?.Integers ?? [] : [])
            {
                Walk(below, depth + 1);
            }

            offset = directory.Next;
        }
    }

    private void Note(long offset, TagDirectory directory)
    {
        var (offsets, lengths) = TiffStorage.Segments(directory);

        // In a sound file each of these takes bytes of its own.
        if ((entries += directory.Fields.Count + (offsets?.Count ?? 0) + (directory[Tag.SubDirectories]?.Count ?? 0)) > file.Length)
        {
            throw new InvalidDataException("The TIFF file is damaged: its pages claim more than it holds.");
        }

        foreach (var (start, length) in (offsets?.Integers ?? []).Zip(lengths?.Integers ?? [file.Length]))
        {
            coverage.Add(start, length);
        }

        keepsOrder |= directory.IsBigEndian && TiffMetadata.DependsOnOrder(directory);
        long kind = directory.Number(Tag.SubfileType) ?? (directory.Number(Tag.OldSubfileType) == 2 ? Reduced : 0);
        double pixels = (double)(directory.Number(Tag.Width) ?? 0) * (directory.Number(Tag.Height) ?? 0);
        if (directory[Tag.Width] is null && offsets is null && seen.Count > 1)
        {
            work.LeaveOut("a TIFF directory without a picture");
        }
        else if ((kind & Mask) != 0)
        {
            work.LeaveOut("its transparency mask");
        }
        else if ((kind & Reduced) != 0)
        {
            largestReduced = ++reducedCount == 1 || pixels > largestReduced.Pixels ? (offset, pixels) : largestReduced;
        }
        else
        {
            pages.Add(offset);
            work.CheckPages(pages.Count);
        }
    }

    // ImageJ, MetaMorph and tifffile may give only the first slice a directory. The others follow it directly.
    private Pages? StackBehind(long offset)
    {
        var storage = StorageAt(offset);
        var directory = storage.Tags;
        work.CheckMetadata(directory[Tag.Description]?.Length ?? 0);
        long count = directory[Tag.MetaMorphPlanes]?.Count
            ?? Stacks.CountIn(directory[Tag.Description]?.Text ?? "", (long)storage.Width * storage.Height * storage.Channels) ?? 1;
        if (count <= 1)
        {
            return null;
        }

        long start = storage.Offsets[0], sliceBytes = (long)storage.SegmentRowBytes * storage.Height * storage.Planes;
        long present = storage.Compression == TiffCompression.None && !storage.IsTiled ? (file.Length - start) / sliceBytes : 1;
        if (present <= 1)
        {
            work.Warn($"It describes a stack of {count} pictures, but holds one.");
            var page = OpenPage(offset);
            return Pages.One(page.With(Stacks.CorrectForOnePage(page.Image.Metadata, page.Image, work)));
        }

        if (present < count || count > int.MaxValue)
        {
            throw new InvalidDataException($"The TIFF file is cut: it describes a stack of {count} pictures, but has room for {present}.");
        }

        coverage.Add(start, count * sliceBytes);
        return new((int)count, index =>
        {
            var slice = OpenPage(storage with { Shift = index * sliceBytes });
            return slice.With(index == 0 ? Stacks.Spread(slice.Image.Metadata) : Stacks.ForLaterSlice(slice.Image.Metadata));
        });
    }
}
