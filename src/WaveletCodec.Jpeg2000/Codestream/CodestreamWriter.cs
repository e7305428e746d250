namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>Writes the marker segments of a codestream that has one tile in one part (T.800 annex A, T.814 annex A).</summary>
internal static class CodestreamWriter
{
    private const int LongestSegment = 65532, MostLengthSegments = 256, Part15 = 0x00020000, IrreversibleFlag = 0x20;

    public static ReadOnlySpan<byte> End => [0xFF, 0xD9];

    /// <summary>All that comes before the first packet.</summary>
    /// <param name="canvas">The image's geometry.</param>
    /// <param name="parameters">Its coding, in which the components differ at most in their steps.</param>
    /// <param name="packetLengths">Each packet's length, if they are to be listed.</param>
    /// <param name="bodyLength">The length of all packets.</param>
    public static List<byte> Headers(Canvas canvas, Parameters parameters, IEnumerable<long> packetLengths, long bodyLength)
    {
        (ComponentStyle style, TileStyle tile) = (parameters.Style(0), parameters.TileStyle);
        StepTable[] tables = [.. Enumerable.Range(0, canvas.Components.Length).Select(parameters.Quantization)];
        bool isHighThroughput = style.BlockStyle.HasFlag(BlockStyle.HighThroughput);
        List<byte> bytes = new List<byte>().Short((int)Marker.StartOfCodestream);
        Add(bytes, Marker.Size, canvas.Write(isHighThroughput));
        if (isHighThroughput)
        {
            // The bound on magnitudes' bits, as T.814 A.3.7 codes it.
            int planes = tables.Max(table => Enumerable.Range(0, table.Steps.Length).Max(table.Planes));
            Add(bytes, Marker.Capabilities, new List<byte>().Word(Part15).Short((style.IsReversible ? 0 : IrreversibleFlag) | (planes < 28 ? Math.Max(0, planes - 8) : 20)));
        }

        Add(bytes, Marker.CodingStyle, style.Write(new List<byte>().Byte(Math.Sign(style.Precincts.Length)).Byte((int)tile.Order).Short(tile.Layers).Byte(tile.HasColorTransform ? 1 : 0)));
        Add(bytes, Marker.Quantization, tables[0].Write([]));
        for (int component = 1; component < tables.Length; component++)
        {
            if (!tables[component].Steps.SequenceEqual(tables[0].Steps))
            {
                Add(bytes, Marker.ComponentQuantization, tables[component].Write([(byte)component]));
            }
        }

        // A length of zero stands for the rest of the codestream, however long.
        List<byte> lengths = ListLengths(packetLengths);
        long partLength = 14 + lengths.Count + bodyLength;
        Add(bytes, Marker.StartOfTilePart, new List<byte>().Short(0).Word(partLength <= uint.MaxValue ? partLength : 0).Byte(0).Byte(1));
        return bytes.Bytes([.. lengths]).Short((int)Marker.StartOfData);
    }

    private static void Add(List<byte> bytes, Marker marker, List<byte> segment) => bytes.Short((int)marker).Short(segment.Count + 2).AddRange(segment);

    // A.7.3. A list that would need too many segments is left out.
    private static List<byte> ListLengths(IEnumerable<long> lengths)
    {
        List<List<byte>> segments = [];
        foreach (long length in lengths)
        {
            if (segments.Count == 0 || segments[^1].Count > LongestSegment - 8)
            {
                segments.Add([(byte)segments.Count]);
            }

            for (int shift = BitOperations.Log2((ulong)length) / 7 * 7; shift >= 0; shift -= 7)
            {
                segments[^1].Byte(((int)(length >> shift) & 0x7F) | (shift > 0 ? 0x80 : 0));
            }
        }

        List<byte> bytes = [];
        segments.ForEach(segment => Add(bytes, Marker.PacketLengths, segment));
        return segments.Count <= MostLengthSegments ? bytes : [];
    }
}
