using WaveletCodec.Jpeg2000.Codestream;
using Group = WaveletCodec.Jpeg2000.Blocks.SignificanceMap.Group;

namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>Decodes Part 15 code-blocks (T.814, clause 7): a cleanup pass, and up to two passes that add one more bit-plane.</summary>
internal sealed unsafe class HighThroughputDecoder(Arena arena, BlockSamples samples)
{
    // Two bits for each sample, and a stuffed one in each byte.
    private const int LongestRefinement = (2 * BlockSamples.MostSamples / 7) + 1;

    private readonly QuadReader quads = new(arena);
    private readonly MagnitudeReader magnitudes = new(arena);
    private readonly SignificanceMap map = new(arena);
    private readonly byte[] buffer = new byte[QuadReader.LongestSuffix];

    public bool UsesVectors { get; init; } = true;

    /// <summary>Fills a block that has been started. Returns false if its bytes show damage.</summary>
    public bool Decode(in CodedBlock block)
    {
        // Each cleanup pass codes the whole block anew, so only the last one that has bytes counts (B.3).
        int set = 0, refinements = 0, position = 0;
        Range cleanup = default, refinement = default;
        foreach (Piece piece in block.Pieces.Span)
        {
            if (piece.End % 3 == 1 && piece.Length > 0)
            {
                (set, cleanup, refinements) = (piece.End / 3, position..(position + piece.Length), 0);
            }
            else if (piece.FirstPass > 3 * set && piece.End <= (3 * set) + 3)
            {
                (refinement, refinements) = (cleanup.End..(position + piece.Length), piece.End - (3 * set) - 1);
            }

            position += piece.Length;
        }

        int plane = block.Plane - set;
        ReadOnlySpan<byte> first = block.Bytes.Span[cleanup], second = block.Bytes.Span[refinement];
        if (first.IsEmpty || plane is < 0 or >= Canvas.MostBits || !CleanUp(first, plane))
        {
            return first.IsEmpty;
        }

        if (refinements > 0 && plane > 0 && !second.IsEmpty)
        {
            MapSignificance((block.Style & BlockStyle.VerticallyCausal) != 0);
            if (refinements > 1)
            {
                BitStreams.Backward(second[^Math.Min(second.Length, LongestRefinement)..], Cleared(), 0xFF, 0);
                Refine(plane - 1);
            }

            BitStreams.Forward(second[..Math.Min(second.Length, LongestRefinement)], Cleared(), 0);
            Propagate(plane - 1);
        }

        return true;
    }

    // The last twelve bits give the length of the part that the MEL and VLC streams share (7.1.1).
    private bool CleanUp(ReadOnlySpan<byte> segment, int plane)
    {
        int length = segment.Length < 2 ? 0 : (segment[^1] << 4) | (segment[^2] & 15);
        if (length < 2 || length > Math.Min(segment.Length, QuadReader.LongestSuffix))
        {
            return false;
        }

        Span<byte> suffix = buffer.AsSpan(0, length);
        segment[^length..].CopyTo(suffix);
        suffix[^1] = 0xFF;
        suffix[^2] |= 15;
        int count = quads.Read(suffix, samples);
        return count >= 0 && magnitudes.Read(segment[..^length], quads.Quads, count, samples, plane, UsesVectors);
    }

    private Span<byte> Cleared()
    {
        Span<byte> bits = buffer.AsSpan(0, LongestRefinement + BitStreams.Padding);
        bits.Clear();
        return bits;
    }

    private void MapSignificance(bool isCausal)
    {
        map.Start(samples, isCausal);
        for (int y = 0; y < samples.Height; y++)
        {
            Span<int> row = samples.Row(y);
            Group* groups = map.At(y / 4, 0);
            for (int x = 0; x < row.Length; x++)
            {
                groups[x >> 4].Significant |= (row[x] != 0 ? 1UL : 0) << ((4 * x) + (y & 3));
            }
        }
    }

    // 7.5.
    private void Refine(int plane)
    {
        for (int index = 0, position = 0; index < map.Stripes * map.GroupsAcross; index++)
        {
            (int stripe, int across) = Math.DivRem(index, map.GroupsAcross);
            for (ulong members = map.At(stripe, across)->Significant; members != 0; members &= members - 1)
            {
                Sample(stripe, across, members) += ((2 * Bit(position++)) - 1) << plane;
            }
        }
    }

    // 7.4. The signs of four columns follow their significance.
    private void Propagate(int plane)
    {
        for (int index = 0, position = 0; index < map.Stripes * map.GroupsAcross; index++)
        {
            (int stripe, int across) = Math.DivRem(index, map.GroupsAcross);
            Group* group = map.At(stripe, across);
            ulong open = group->Inside & ~group->Significant, members = map.Neighbourhood(group) & open;
            for (ulong columns = 0xFFFF; members != 0; columns <<= 16)
            {
                ulong found = 0;
                while ((members & columns) != 0)
                {
                    int place = BitOperations.TrailingZeroCount(members);
                    ulong isFound = (ulong)-Bit(position++);
                    found |= (1UL << place) & isFound;
                    members = (members & (members - 1)) | (SignificanceMap.LaterNeighbours(place) & open & isFound);
                }

                for (group->Significant |= found; found != 0; found &= found - 1)
                {
                    Sample(stripe, across, found) = (Bit(position++) << 31) | (3 << plane);
                }
            }
        }
    }

    private int Bit(int position) => (buffer[position >> 3] >> (position & 7)) & 1;

    private ref int Sample(int stripe, int across, ulong members)
    {
        int place = BitOperations.TrailingZeroCount(members);
        return ref samples.Row((4 * stripe) + (place & 3))[(SignificanceMap.Columns * across) + (place >> 2)];
    }
}
