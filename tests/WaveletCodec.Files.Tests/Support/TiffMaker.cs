namespace WaveletCodec.Files.Tests.Support;

/// <summary>Lays out a TIFF directory and its strips, with no help from the product. A tag's type follows from its value's.</summary>
internal sealed class TiffMaker
{
    private readonly SortedDictionary<int, object> tags = [];

    /// <summary>The strips or tiles. An empty one is left out, as in a sparse file.</summary>
    public byte[][] Segments { get; set; } = [];

    /// <summary>A number, an array, text, a fraction, or a directory to point to. Null removes the tag.</summary>
    public object this[int tag]
    {
        get => tags[tag];
        set => tags[tag] = value;
    }

    public static TiffMaker Of(PixelView image, int? photometric = null) => new()
    {
        [256] = image.Width,
        [257] = image.Height,
        [258] = Enumerable.Repeat((ushort)(8 * image.Layout.BytesPerSample), image.Layout.Channels).ToArray(),
        [262] = photometric ?? (image.Layout.Channels >= 3 ? 2 : 1),
        [277] = image.Layout.Channels,
        [339] = image.Layout.SampleType switch { SampleType.Float16 or SampleType.Float32 => 3, _ => image.Layout.MinValue < 0 ? 2 : 1 },
        Segments = [image.Pixels.ToArray()],
    };

    public static byte[] File(params TiffMaker[] pages) => File(isBigEndian: false, pages);

    public static byte[] File(bool isBigEndian, params TiffMaker[] pages)
    {
        List<byte> file = [.. Bytes(isBigEndian ? "MM\0*" : "II*\0"), 0, 0, 0, 0];
        int link = 4;
        foreach (var page in pages)
        {
            byte[] offset = Ordered(Little(page.AddTo(file, isBigEndian)), isBigEndian);
            file.RemoveRange(link, 4);
            file.InsertRange(link, offset);
            link = file.Count - 4;
        }

        return [.. file];
    }

    public TiffMaker With(params (int Tag, object Value)[] further)
    {
        Array.ForEach(further, entry => tags[entry.Tag] = entry.Value);
        return this;
    }

    public TiffMaker Holding(params byte[][] segments)
    {
        Segments = segments;
        return this;
    }

    public byte[] ToFile(bool isBigEndian = false) => File(isBigEndian, this);

    private static byte[] Ordered(byte[] little, bool isBigEndian) => isBigEndian ? [.. little.Reverse()] : little;

    private static int Add(List<byte> file, byte[] part)
    {
        file.AddRange([.. part, .. new byte[part.Length % 2]]);
        return file.Count - part.Length - (part.Length % 2);
    }

    // The directory comes last, and its offset is returned.
    private int AddTo(List<byte> file, bool isBigEndian)
    {
        var all = new SortedDictionary<int, object>(tags);
        if (Segments.Length > 0)
        {
            all.TryAdd(tags.ContainsKey(322) ? 324 : 273, Array.ConvertAll(Segments, segment => segment.Length == 0 ? 0 : Add(file, segment)));
            all.TryAdd(tags.ContainsKey(322) ? 325 : 279, Array.ConvertAll(Segments, segment => segment.Length));
        }

        List<byte> entries = [];
        foreach (var (tag, value) in all.Where(entry => entry.Value is not null))
        {
            (int Type, IEnumerable<byte[]> Words) field = value switch
            {
                string text => (2, Bytes(text + '\0').Chunk(1)),
                byte[] bytes => (7, bytes.Chunk(1)),
                ushort[] shorts => (3, shorts.Select(BitConverter.GetBytes)),
                int number => number <= ushort.MaxValue ? (3, [Little(number, 2)]) : (4, [Little(number)]),
                int[] longs => (4, longs.Select(BitConverter.GetBytes)),
                (int numerator, int denominator) => (5, [Little(numerator), Little(denominator)]),
                double[] reals => (12, reals.Select(BitConverter.GetBytes)),
                _ => (4, [Little(((TiffMaker)value).AddTo(file, isBigEndian))]),
            };
            byte[] content = [.. field.Words.SelectMany(word => Ordered(word, isBigEndian))];
            entries.AddRange([.. Number(tag, 2), .. Number(field.Type, 2), .. Number(field.Words.Count() / (field.Type == 5 ? 2 : 1), 4)]);
            entries.AddRange(content.Length <= 4 ? [.. content, .. new byte[4 - content.Length]] : Number(Add(file, content), 4));
        }

        return Add(file, [.. Number(entries.Count / 12, 2), .. entries, 0, 0, 0, 0]);

        byte[] Number(int value, int size) => Ordered(Little(value, size), isBigEndian);
    }
}
