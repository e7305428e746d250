using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>Decodes Part 1 code-blocks (T.800, annex D).</summary>
internal sealed unsafe class ClassicDecoder(Arena arena, BlockSamples samples)
{
    private readonly CodingPasses passes = new(arena, samples);
    private readonly MqDecoder.Word* words = arena.Allocate<MqDecoder.Word>(MqDecoder.WordsFor(CodingPasses.LongestSegment));

    /// <summary>Fills a block that has been started. Returns false if its bytes show damage.</summary>
    public bool Decode(in CodedBlock block)
    {
        if (block.Plane >= Canvas.MostBits)
        {
            throw Faults.Unsupported($"a code-block of {block.Plane + 1} bit-planes");
        }

        passes.Start(block.Kind, (block.Style & BlockStyle.VerticallyCausal) != 0);
        ReadOnlySpan<Piece> pieces = block.Pieces.Span;
        ReadOnlySpan<byte> bytes = block.Bytes.Span;

        // Some encoders count passes below the last bit-plane.
        for (int index = 0, passEnd = (3 * block.Plane) + 1; index < pieces.Length && pieces[index].FirstPass < passEnd;)
        {
            int first = pieces[index].FirstPass, end = PassKinds.SegmentEnd(first, block.Style), length = 0;
            for (; index < pieces.Length && pieces[index].FirstPass < end; index++)
            {
                length += pieces[index].Length;
            }

            end = Math.Min(pieces[index - 1].End, passEnd);
            ReadOnlySpan<byte> segment = bytes[..Math.Min(length, CodingPasses.LongestSegment)];
            if (!(PassKinds.IsRaw(first, block.Style) ? Decode(new RawDecoder(segment), block, first, end) : Decode(new MqDecoder(segment, words), block, first, end)))
            {
                return false;
            }

            bytes = bytes[length..];
        }

        return block.Plane >= 0;
    }

    private bool Decode<T>(T coder, in CodedBlock block, int first, int end)
        where T : struct, IDecisions, allows ref struct
    {
        for (int pass = first; pass < end; pass++)
        {
            passes.Code(ref coder, pass % 3, block.Plane - ((pass + 2) / 3));
            for (uint index = 0; index < 4 && pass % 3 == PassKinds.Cleanup && (block.Style & BlockStyle.SegmentationSymbols) != 0; index++)
            {
                // The symbol is 1010 (D.5).
                if (coder.Code(passes.Contexts, Contexts.Uniform, 0) == index % 2)
                {
                    return false;
                }
            }

            if ((block.Style & BlockStyle.ResetContexts) != 0)
            {
                Contexts.Reset(passes.Contexts);
            }
        }

        return true;
    }
}
