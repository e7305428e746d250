namespace WaveletCodec.Files.Support;

/// <summary>What the readers and writers of one call share: its bounds, and the account of what it could not carry.</summary>
internal sealed class FileWork(Limits limits, int threads, CancellationToken cancellation)
{
    private const int MostNamed = 40;

    private readonly List<string> warnings = [];
    private readonly Dictionary<string, List<string>> omissions = [];

    public Limits Limits => limits;

    public int Threads => threads == 0 ? Environment.ProcessorCount : threads;

    public CancellationToken Cancellation => cancellation;

    /// <summary>For JPEG and WebP output.</summary>
    public int? Quality { get; init; }

    public IReadOnlyList<string> Warnings =>
        [.. warnings, .. omissions.Select(omission => $"Left out, because {omission.Key}: {string.Join(", ", omission.Value)}.")];

    /// <summary>Each warning is given once, however many pages or passes raise it.</summary>
    public void Warn(string sentence) => AddOnce(warnings, sentence, "There are further warnings.");

    /// <summary>Names a part of the file that is not carried.</summary>
    public void LeaveOut(string what, string because = "it has no place in the result")
    {
        omissions.TryAdd(because, []);
        AddOnce(omissions[because], what, "and more");
    }

    public void LeaveOutDamaged(string what) => LeaveOut(what, "it is damaged");

    /// <summary>Accounts for whatever follows the end of a file's last structure.</summary>
    public void LeaveOutRest(FileBytes file, long end)
    {
        if (end < file.Length && !file.IsBlank(end, file.Length - end))
        {
            LeaveOut(Invariant($"{file.Length - end:N0} bytes after the end of the picture"));
        }
    }

    /// <summary>Refuses metadata before memory is taken for it.</summary>
    public void CheckMetadata(long bytes)
    {
        if (bytes > limits.MaxMetadataBytes)
        {
            throw new NotSupportedException(Invariant($"Its metadata is over the limit of {limits.MaxMetadataBytes:N0} bytes."));
        }
    }

    public void CheckPages(long count) => Limits.Check("The page count", count, limits.MaxPages, nameof(limits.MaxPages));

    public void CheckMemory(string purpose, long bytes) => Limits.Check($"The memory for {purpose}", bytes, limits.MaxMemory, nameof(limits.MaxMemory));

    /// <summary>For work that cannot go by rows, and needs so many copies of the pixels.</summary>
    public void CheckRoomForWhole(ImageInfo image, int copies = 1)
    {
        image.CheckFitsWhole();
        CheckMemory($"holding {image.Width}x{image.Height} pixels whole", copies * image.PixelBytes);
    }

    private static void AddOnce(List<string> list, string text, string overflow)
    {
        if (list.Count <= MostNamed && !list.Contains(text))
        {
            list.Add(list.Count < MostNamed ? text : overflow);
        }
    }
}
