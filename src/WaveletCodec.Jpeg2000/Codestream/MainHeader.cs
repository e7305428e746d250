using System.Text;

namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>A codestream from its start to its first tile-part (T.800, A.4).</summary>
internal sealed class MainHeader
{
    private const string Name = "its main header";

    // How the comments start in which encoders name themselves or list their layers.
    private static readonly string[] EncoderNotes = ["Created by OpenJPEG", "OpenJPH", "OpenHTJ2K", "Kakadu", "Kdu-", "Created by Grok", "Creator: JasPer", "Created by: JJ2000", "Lavc"];

    private readonly List<(int Index, byte[] Bytes)> packed = [];

    public MainHeader(Source source, long start, Limits limits)
    {
        byte[] first = source.Read(start, 4, Name);
        Faults.Require(first.AsSpan().SequenceEqual(Signature), "its codestream does not start as one");
        End = start + 2;
        Canvas = Canvas.Read(new(NextSegment(source), "its size segment"), limits);
        Parameters = new(Canvas.Components.Length);
        for (int marker; (marker = source.Peek(End)) != (int)Marker.StartOfTilePart;)
        {
            byte[] segment = NextSegment(source);
            if (marker == (int)Marker.MainPackedHeaders && segment.Length > 0)
            {
                packed.Add((segment[0], segment[1..]));
                Faults.Require(packed.Count <= 256, "it has too many segments of packed headers");
            }

            HasComment |= marker == (int)Marker.Comment && segment.Length > 2 && !IsEncoderNote(Encoding.Latin1.GetString(segment.AsSpan(2)));
            Parameters.Read((Marker)marker, segment, limits);
        }

        _ = (Parameters.TileStyle, Parameters.Quantization(0));
    }

    public static ReadOnlySpan<byte> Signature => [0xFF, 0x4F, 0xFF, 0x51];

    public Canvas Canvas { get; }

    public Parameters Parameters { get; }

    /// <summary>Whether it has a comment that may be about the picture.</summary>
    public bool HasComment { get; }

    /// <summary>Where the first tile-part starts.</summary>
    public long End { get; private set; }

    /// <summary>All tile-parts' packet headers, each run after its length, or null where they are not kept here (A.7.4).</summary>
    public byte[]? PackedHeaders => packed.Count == 0 ? null : [.. packed.OrderBy(segment => segment.Index).SelectMany(segment => segment.Bytes)];

    /// <summary>Reads the marker segment at a place, without its marker and length, and moves past it.</summary>
    public static byte[] ReadSegment(Source source, ref long position, string header)
    {
        source.Cancellation.ThrowIfCancellationRequested();
        int marker = source.Peek(position);
        Faults.Require(marker is < 0 or >= 0xFF30, "a header has bytes that are not a marker");

        // These reserved markers stand alone (A.1.3).
        int length = marker is >= 0xFF30 and <= 0xFF3F ? 0 : source.Peek(position + 2);
        Faults.Require(length is < 0 or >= 2 || marker <= 0xFF3F, "a marker segment is too short");
        byte[] segment = length < 0 ? throw Faults.Cut(header) : length < 2 ? [] : source.Read(position + 4, length - 2, header);
        position += 2 + length;
        return segment;
    }

    private static bool IsEncoderNote(string comment) => Array.Exists(EncoderNotes, start => comment.StartsWith(start, StringComparison.Ordinal));

    private byte[] NextSegment(Source source)
    {
        long position = End;
        byte[] segment = ReadSegment(source, ref position, Name);
        End = position;
        return segment;
    }
}
