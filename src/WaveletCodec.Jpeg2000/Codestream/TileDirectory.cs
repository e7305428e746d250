namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>Where each tile's parts lie. It is made by hopping from one SOT marker to the next (T.800, A.4.2).</summary>
internal sealed class TileDirectory
{
    private const int StartLength = 12;

    private readonly Source source;
    private readonly MainHeader main;
    private readonly List<(Extent Bytes, ReadOnlyMemory<byte>? Headers)>?[] parts;

    /// <param name="source">The file.</param>
    /// <param name="main">The codestream's main header.</param>
    /// <param name="bound">Where the codestream must end at the latest.</param>
    public TileDirectory(Source source, MainHeader main, long bound)
    {
        (this.source, this.main) = (source, main);
        parts = new List<(Extent, ReadOnlyMemory<byte>?)>?[main.Canvas.TilesAcross * main.Canvas.TilesDown];
        ReadOnlyMemory<byte>? packed = main.PackedHeaders is { } bytes ? bytes : default(ReadOnlyMemory<byte>?);
        long position = main.End;
        while (source.Reach(Math.Min(bound, position + StartLength)) == position + StartLength && source.Peek(position) == (int)Marker.StartOfTilePart)
        {
            source.Cancellation.ThrowIfCancellationRequested();
            var fields = new Fields(source.Read(position + 4, StartLength - 4, "a tile-part"), "a tile-part");
            long tile = fields.Short(), length = fields.Word();
            if (tile >= parts.Length || length is > 0 and < StartLength || parts[tile]?.Count > byte.MaxValue)
            {
                break;
            }

            // A length of zero stands for the rest of the codestream.
            long end = source.Reach(length == 0 ? bound : Math.Min(bound, position + length));
            end -= length == 0 && end >= position + StartLength + 2 && source.Peek(end - 2) == (int)Marker.EndOfCodestream ? 2 : 0;
            (parts[tile] ??= []).Add((new(position + StartLength, end), TakeHeaders(ref packed)));
            position = end;
        }

        IsWhole = position + 2 <= bound && source.Peek(position) == (int)Marker.EndOfCodestream;
        IsCut = !IsWhole && source.Reach(Math.Min(bound, position + StartLength)) < position + StartLength;
        End = IsWhole ? position + 2 : position;
    }

    /// <summary>Whether the tile-parts lead to the end marker. A tile may then stop short after any packet.</summary>
    public bool IsWhole { get; }

    /// <summary>Whether they lead to the end of the file instead. If neither holds, they led to something damaged.</summary>
    public bool IsCut { get; }

    public long End { get; }

    /// <summary>Reads a tile's headers. Of a tile-part that is cut within its header, nothing counts.</summary>
    public TileData Read(long tile, Limits limits)
    {
        var data = new TileData(new(main.Canvas.Components.Length, main.Parameters));
        foreach (var (bytes, headers) in parts[tile] ?? [])
        {
            try
            {
                ReadPart(data, bytes, headers, limits);
            }
            catch (TruncatedFileException)
            {
                break;
            }
        }

        return data;
    }

    private static ReadOnlyMemory<byte>? TakeHeaders(ref ReadOnlyMemory<byte>? packed)
    {
        if (packed is not { } rest)
        {
            return null;
        }

        int length = rest.Length < 4 ? 0 : (int)Math.Min(new Fields(rest.Span, "").Word(), rest.Length - 4), start = Math.Min(4, rest.Length);
        packed = rest[(start + length)..];
        return rest.Slice(start, length);
    }

    private void ReadPart(TileData data, Extent bytes, ReadOnlyMemory<byte>? headers, Limits limits)
    {
        List<byte[]> packed = [];
        long position = bytes.Start;
        for (int marker; position < bytes.End && (marker = source.Peek(position)) != (int)Marker.StartOfData;)
        {
            byte[] segment = MainHeader.ReadSegment(source, ref position, "a tile's header");
            Faults.Require(position <= bytes.End, "a tile's header is longer than its tile-part");
            if (marker == (int)Marker.TilePackedHeaders && segment.Length > 0)
            {
                packed.Add(segment);
            }
            else if (marker == (int)Marker.PacketLengths && segment.Length > 0)
            {
                data.PacketLengths.AddRange(segment.AsSpan(1));
            }

            data.Parameters.Read((Marker)marker, segment, limits);
        }

        if (headers is not null || packed.Count > 0)
        {
            (data.PackedHeaders ??= []).AddRange(headers.GetValueOrDefault().Span);
            data.PackedHeaders.AddRange(packed.OrderBy(segment => segment[0]).SelectMany(segment => segment.Skip(1)));
        }

        data.Bodies.Add(new(Math.Min(position + 2, bytes.End), bytes.End));
    }
}

/// <summary>What a tile's parts hold.</summary>
internal sealed record TileData(Parameters Parameters)
{
    /// <summary>The packets of each tile-part.</summary>
    public List<Extent> Bodies { get; } = [];

    /// <summary>The packets' headers, where the file keeps them apart.</summary>
    public List<byte>? PackedHeaders { get; set; }

    /// <summary>The packets' lengths in groups of seven bits (A.7.3), where the file has them.</summary>
    public List<byte> PacketLengths { get; } = [];
}
