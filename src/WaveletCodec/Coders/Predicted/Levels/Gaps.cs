using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>
/// The samples of a channel that are set aside and kept exactly: NaN, infinities, no data, and values far from all others.
/// They are coded first. Prediction passes over them, so they neither widen the range nor disturb their neighbours.
/// </summary>
internal sealed unsafe class Gaps(Arena arena, ChannelSamples samples)
{
    private const int Block = 16, Border = 2;

    private readonly int stride = samples.Width + (2 * Border);
    private readonly byte* marks = arena.Allocate<byte>((samples.Width + (2L * Border)) * (samples.Height + Border));
    private readonly uint* keys = arena.Allocate<uint>(samples.Width);
    private readonly LearningBit[] blockBits = new LearningBit[4], placeBits = new LearningBit[64], valueBits = new LearningBit[3];
    private (uint Latest, uint Before) values;

    /// <summary>For each row of the diagonal that was last <see cref="Aim"/>ed at, 1 for a gap and otherwise 0.</summary>
    public int* Flags { get; } = arena.Allocate<int>(samples.Height + DiagonalPlane.Overrun);

    /// <summary>Marks the samples that are not ordinary, and those with certain keys.</summary>
    [MethodImpl(Kernel.Hot)]
    public static Gaps Find(Arena arena, ChannelKeys keys, Ordinary ordinary, HashSet<uint> misfits)
    {
        Gaps gaps = new(arena, keys.Samples);
        bool hasMisfits = misfits.Count > 0;
        for (int y = 0; y < keys.Samples.Height; y++)
        {
            byte* mark = gaps.Mark(0, y);
            foreach (uint key in keys.Row(y))
            {
                *mark++ = !ordinary.Has(key) || (hasMisfits && misfits.Contains(key)) ? (byte)1 : (byte)0;
            }
        }

        return gaps;
    }

    /// <summary>Fills the <see cref="Flags"/>, and says whether any is set.</summary>
    [MethodImpl(Kernel.Hot)]
    public bool Aim(Diagonal diagonal)
    {
        byte* mark = Mark(diagonal.Index - (Diagonal.Slant * diagonal.First), diagonal.First);
        int* flags = Flags;
        int any = 0;
        for (nint row = diagonal.First, end = diagonal.End, step = stride - Diagonal.Slant; row < end; row++, mark += step)
        {
            any |= flags[row] = *mark;
        }

        return any != 0;
    }

    /// <summary>Writes the places and the values, or reads them and puts the values in the tile.</summary>
    public void Code(ILaneCoder coder)
    {
        for (int y = 0; y < samples.Height && !coder.IsExhausted; y++)
        {
            Checkpoint.Pass();
            CodePlaces(coder, y);
            if (new Span<byte>(Mark(0, y), samples.Width).Contains((byte)1))
            {
                CodeValues(coder, y);
            }
        }
    }

    private byte* Mark(int x, int y) => marks + ((nint)(y + Border) * stride) + Border + x;

    // Most blocks of a row are like those above them, and take one flag.
    private void CodePlaces(ILaneCoder coder, int y)
    {
        bool differs = false;
        for (int x = 0; x < samples.Width; x += Block)
        {
            byte* first = Mark(x, y);
            int count = Math.Min(Block, samples.Width - x);
            Span<byte> block = new(first, count), above = new(first - stride, count);
            bool isMixed = new Span<byte>(first - stride - 1, count + 2).ContainsAnyExcept(above[0]);
            differs = blockBits[(isMixed ? 2 : 0) + (differs ? 1 : 0)].Code(coder, !block.SequenceEqual(above));
            if (!differs)
            {
                above.CopyTo(block);
            }

            for (byte* at = first, up = at - stride; differs && at < first + count; at++, up++)
            {
                int context = at[-1] + (2 * at[-2]) + (4 * up[-1]) + (8 * *up) + (16 * up[1]) + (32 * up[-stride]);
                *at = placeBits[context].Code(coder, *at != 0) ? (byte)1 : (byte)0;
            }
        }
    }

    // Most rows repeat one value, and take one flag.
    [MethodImpl(Kernel.Hot)]
    private void CodeValues(ILaneCoder coder, int y)
    {
        byte* row = Mark(0, y);
        uint* line = keys;
        uint changes = 0;
        samples.Read(samples.Row(y), line);
        for (int x = 0; !samples.IsWritable && x < samples.Width; x++)
        {
            changes |= (line[x] ^ values.Latest) * row[x];
        }

        bool hasChanges = valueBits[0].Code(coder, changes != 0);
        for (int x = 0, width = samples.Width; x < width; x++)
        {
            if (hasChanges && row[x] != 0 && valueBits[1].Code(coder, line[x] != values.Latest))
            {
                values = (valueBits[2].Code(coder, line[x] != values.Before) ? coder.Word(samples.Format.Bits, line[x]) : values.Before, values.Latest);
            }

            line[x] = values.Latest;
        }

        // The other samples of the row get a value too, which they lose again when they are decoded.
        if (samples.IsWritable)
        {
            samples.Write(samples.Row(y), line);
        }
    }
}
