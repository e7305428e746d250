using System.Buffers.Binary;
using System.Text;
using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Boxes;

/// <summary>A box of the JP2 family (T.800, I.4): its four letters, and where its content lies.</summary>
internal readonly record struct Box(string Type, Extent Content)
{
    public static ReadOnlySpan<byte> Signature => [0, 0, 0, 12, (byte)'j', (byte)'P', 32, 32, 13, 10, 0x87, 10];

    /// <summary>The boxes in a run of a file, up to one that makes no sense. The last may reach past the file's end.</summary>
    public static IEnumerable<Box> In(Source source, Extent run)
    {
        for (long position = run.Start; source.Reach(Math.Min(run.End, position + 8)) == position + 8;)
        {
            source.Cancellation.ThrowIfCancellationRequested();
            byte[] header = source.Read(position, 8, "a box");
            long length = BinaryPrimitives.ReadUInt32BigEndian(header), start = position + (length == 1 ? 16 : 8);
            length = length == 0 ? run.End - position
                : length > 1 ? length
                : source.Reach(start) == start ? BinaryPrimitives.ReadInt64BigEndian(source.Read(position + 8, 8, "a box")) : 0;
            long end = position + Math.Clamp(length, 0, run.End - position);
            if (end < start)
            {
                yield break;
            }

            yield return new(Encoding.Latin1.GetString(header, 4, 4), new(start, end));
            position = end;
        }
    }

    /// <summary>Appends a box's header, for content of any length.</summary>
    public static List<byte> Start(List<byte> bytes, string type, long length) => length + 8 <= uint.MaxValue
        ? bytes.Word(length + 8).Bytes(Encoding.Latin1.GetBytes(type))
        : bytes.Word(1).Bytes(Encoding.Latin1.GetBytes(type)).Word((length + 16) >> 32).Word(length + 16);

    public static List<byte> Add(List<byte> bytes, string type, ReadOnlySpan<byte> content) => Start(bytes, type, content.Length).Bytes(content);
}
