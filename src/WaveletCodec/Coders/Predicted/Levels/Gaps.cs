using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>
/// The samples of a channel that are set aside and kept exactly: NaN, infinities, no data, and values far from all others.
/// They are coded first. Prediction passes over them, so they neither widen the range nor disturb their neighbours.
/// </summary>
internal sealed class Gaps(ChannelSamples samples)
{
    private const int Block = 16, Border = 2;

    private readonly int stride = samples.Width + (2 * Border);
    private readonly byte[] marks = new byte[checked((samples.Width + (2 * Border)) * (samples.Height + Border))];

    /// <summary>Returns null if there are none.</summary>
    public static Gaps? Find(ChannelSamples samples, Func<uint, bool> isGap)
    {
        Gaps? gaps = null;
        uint[] keys = new uint[samples.Width];
        for (int y = 0; y < samples.Height; y++)
        {
            samples.ReadRow(y, keys);
            for (int x = 0; x < keys.Length; x++)
            {
                if (isGap(keys[x]))
                {
                    gaps ??= new(samples);
                    gaps.marks[gaps.Index(x, y)] = 1;
                }
            }
        }

        return gaps;
    }

    [MethodImpl(Kernel.Inline)]
    public bool Has(int x, int y) => marks[Index(x, y)] != 0;

    /// <summary>Writes the places and the values, or reads them and puts the values in the tile.</summary>
    public void Code(ILaneCoder coder)
    {
        LearningBit[] blocks = new LearningBit[4], places = new LearningBit[64], repeats = new LearningBit[2];
        (uint Latest, uint Before) values = default;
        for (int y = 0; y < samples.Height && !coder.IsExhausted; y++)
        {
            CodePlaces(coder, y, blocks, places);
            CodeValues(coder, y, repeats, ref values);
        }
    }

    private int Index(int x, int y) => ((y + Border) * stride) + Border + x;

    // Most blocks of a row are like those above them, and take one flag.
    private void CodePlaces(ILaneCoder coder, int y, LearningBit[] blocks, LearningBit[] places)
    {
        bool differs = false;
        for (int x = 0; x < samples.Width; x += Block)
        {
            int first = Index(x, y), count = Math.Min(Block, samples.Width - x);
            Span<byte> block = marks.AsSpan(first, count), above = marks.AsSpan(first - stride, count);
            bool isMixed = marks.AsSpan(first - stride - 1, count + 2).ContainsAnyExcept(above[0]);
            differs = blocks[(isMixed ? 2 : 0) + (differs ? 1 : 0)].Code(coder, !block.SequenceEqual(above));
            if (!differs)
            {
                above.CopyTo(block);
            }

            for (int at = first, up = at - stride; differs && at < first + count; at++, up++)
            {
                int context = marks[at - 1] + (2 * marks[at - 2]) + (4 * marks[up - 1]) + (8 * marks[up]) + (16 * marks[up + 1]) + (32 * marks[up - stride]);
                marks[at] = places[context].Code(coder, marks[at] != 0) ? (byte)1 : (byte)0;
            }
        }
    }

    private void CodeValues(ILaneCoder coder, int y, LearningBit[] repeats, ref (uint Latest, uint Before) values)
    {
        ReadOnlySpan<byte> row = marks.AsSpan(Index(0, y), samples.Width), bytes = samples.Bytes;
        Span<byte> destination = samples.Destination;
        for (int x = row.IndexOf((byte)1); (uint)x < (uint)row.Length; x++)
        {
            if (row[x] == 0)
            {
                continue;
            }

            uint key = samples.Read(bytes, samples.Position(x, y));
            if (repeats[0].Code(coder, key != values.Latest))
            {
                values = (repeats[1].Code(coder, key != values.Before) ? coder.Word(samples.Format.Bits, key) : values.Before, values.Latest);
            }

            if (!destination.IsEmpty)
            {
                samples.Write(destination, samples.Position(x, y), values.Latest);
            }
        }
    }
}
