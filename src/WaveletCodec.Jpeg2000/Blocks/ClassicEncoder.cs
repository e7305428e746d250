using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>A place where a block's bytes may end: after so many passes, which take away so much squared error.</summary>
internal readonly record struct Cut(int Passes, int Length, double Gain);

/// <summary>Encodes Part 1 code-blocks as one codeword segment each.</summary>
internal sealed unsafe class ClassicEncoder(Arena arena, BlockSamples samples)
{
    private readonly CodingPasses passes = new(arena, samples);
    private readonly byte* bytes = arena.Allocate<byte>(CodingPasses.LongestSegment + 16) + 1;
    private readonly MqEncoder.Mark[] marks = new MqEncoder.Mark[3 * Canvas.MostBits];
    private readonly ulong[] counted = new ulong[BlockSamples.LongestSide / 4];

    /// <summary>Codes all bit-planes of the block.</summary>
    /// <param name="kind">Its subband.</param>
    /// <param name="planes">The bits of its largest magnitude.</param>
    /// <param name="exact">The magnitudes before rounding, or null if gains are not wanted.</param>
    /// <param name="cuts">Takes a cut for each pass.</param>
    public ReadOnlySpan<byte> Encode(BandKind kind, int planes, BlockSamples? exact, List<Cut> cuts)
    {
        passes.Start(kind, isCausal: false);
        Array.Clear(counted);
        var coder = new MqEncoder(bytes);
        double gain = 0;
        for (int pass = 0; pass < (3 * planes) - 2; pass++)
        {
            int plane = planes - 1 - ((pass + 2) / 3);
            passes.Code(ref coder, pass % 3, plane);
            marks[pass] = coder.Here;
            gain += exact is null ? 0 : Gain(exact, pass % 3 == PassKinds.Refinement, plane);
            cuts.Add(new(pass + 1, 0, gain));
        }

        // Bytes that serve a pass serve all earlier ones.
        coder.Finish();
        for (int pass = cuts.Count - 1, length = int.MaxValue; pass >= 0; pass--)
        {
            cuts[pass] = cuts[pass] with { Length = length = Math.Min(length, marks[pass].Length(bytes)) };
        }

        return new(bytes, cuts[^1].Length);
    }

    // A decoder puts a value in the middle of what the bits so far allow.
    [MethodImpl(Kernel.Hot)]
    private double Gain(BlockSamples exact, bool isRefinement, int plane)
    {
        SignificanceMap map = passes.Map;
        int* indices = samples.Origin;
        float* magnitudes = (float*)exact.Origin;
        nint stride = samples.Stride;
        double gain = 0, unit = 1 << plane, earlierUnit = isRefinement ? 2 * unit : 0;
        for (int stripe = 0, index = 0; stripe < map.Stripes; stripe++)
        {
            for (int across = 0; across < map.GroupsAcross; across++, index++)
            {
                SignificanceMap.Group* group = map.At(stripe, across);
                ulong members = isRefinement ? group->Refined : group->Significant & ~counted[index];
                for (counted[index] = group->Significant; members != 0; members &= members - 1)
                {
                    int place = BitOperations.TrailingZeroCount(members);
                    nint cell = (((4 * stripe) + (place & 3)) * stride) + (SignificanceMap.Columns * across) + (place >> 2);
                    int known = (indices[cell] & BlockSamples.Magnitude) >> plane;
                    double before = magnitudes[cell] - (((known >> 1) + 0.5) * earlierUnit), after = magnitudes[cell] - ((known + 0.5) * unit);
                    gain += (before * before) - (after * after);
                }
            }
        }

        return gain;
    }
}
