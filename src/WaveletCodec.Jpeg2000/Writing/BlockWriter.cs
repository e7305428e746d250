using WaveletCodec.Container;
using WaveletCodec.Jpeg2000.Blocks;
using WaveletCodec.Jpeg2000.Packets;

namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>A coded block, the places where it is worth cutting, and which layer each of its parts has been given to.</summary>
internal sealed class WrittenBlock(long position, int planes, int magnitudeBits, Cut[] cuts) : IBlockLayers
{
    public const byte Dropped = byte.MaxValue;

    public long Position => position;

    public int Planes => planes;

    public int MagnitudeBits => magnitudeBits;

    /// <summary>Each gains less for its bytes than the one before. The last has all passes.</summary>
    public Cut[] Cuts => cuts;

    public byte[] Layers { get; } = new byte[cuts.Length];

    public int LengthOf(int part) => cuts[part].Length - (part == 0 ? 0 : cuts[part - 1].Length);

    public double SlopeOf(int part) => Slope(part == 0 ? default : cuts[part - 1], cuts[part]);

    public static double Slope(Cut from, Cut to) => (to.Gain - from.Gain) / (to.Length - from.Length + (from.Passes == 0 ? BlockWriter.HeaderBytes : 0.25));

    public (int Passes, int Length) Through(int layers)
    {
        int parts = 0;
        for (; parts < cuts.Length && Layers[parts] < layers; parts++)
        {
        }

        return parts == 0 ? default : (cuts[parts - 1].Passes, cuts[parts - 1].Length);
    }
}

/// <summary>Takes a code-block from its coefficients to its bytes. Each thread has its own.</summary>
internal sealed unsafe class BlockWriter
{
    /// <summary>About what a block adds to its packet's header.</summary>
    public const double HeaderBytes = 2;

    private const float ErrorPerBit = 0.17f;

    // The best of a sweep on photographs. A lone index costs more in the high-throughput coder, which does not adapt to the block.
    private static readonly Thrift ClassicThrift = new(0.72f, 0.64f, 2.3f, 0.05f, 1.3f), HighThroughputThrift = new(0.72f, 0.7f, 1.5f, 0, 1.25f);

    private readonly Spool spool;
    private readonly bool findsCuts;
    private readonly Quantizer quantizer;
    private readonly ClassicEncoder? classic;
    private readonly HighThroughputEncoder? highThroughput;
    private readonly QuadRounder? rounder;
    private readonly int sweeps;
    private readonly List<Cut> cuts = [];

    public BlockWriter(Arena arena, Spool spool, EncodePlan plan, bool findsCuts)
    {
        bool isHighThroughput = plan.IsHighThroughput;
        var samples = new BlockSamples(arena);
        (this.spool, this.findsCuts, quantizer) = (spool, findsCuts, new(arena, samples));
        (classic, highThroughput) = (isHighThroughput ? null : new(arena, samples), isHighThroughput ? new(arena, samples) : null);
        sweeps = plan.Options.Effort switch { Effort.Fast => 0, Effort.Balanced => 1, _ => 3 };
        rounder = isHighThroughput && sweeps > 0 ? new(arena, samples, quantizer.Exact) : null;
    }

    /// <summary>Returns null for a block that is all zeros, or not worth its bytes.</summary>
    public WrittenBlock? Write(Band band, Coefficients block, float perStep, double weight)
    {
        bool isReversible = band.Level.Component.Style.IsReversible;
        Thrift thrift = classic is null ? HighThroughputThrift : ClassicThrift;
        int bits = isReversible
            ? quantizer.Copy(block.Cells, block.Stride, block.Width, block.Height, findsCuts)
            : quantizer.Round((float*)block.Cells, block.Stride, block.Width, block.Height, perStep, thrift);
        if (bits == 0)
        {
            return null;
        }

        double gain = isReversible ? 0 : weight * (quantizer.Gain + (rounder?.Improve(block.Cells, block.Stride, (float)(ErrorPerBit / weight), sweeps) ?? 0));

        // The rounder may have raised an index to the next power of two.
        bits += isReversible || rounder is null ? 0 : 1;
        cuts.Clear();
        ReadOnlySpan<byte> bytes = classic is null ? highThroughput!.Encode() : classic.Encode(band.Kind, bits, findsCuts ? quantizer.Exact : null, cuts);
        if (!isReversible && gain < thrift.GainPerByte * (bytes.Length + HeaderBytes))
        {
            return null;
        }

        Cut[] kept = classic is not null && findsCuts ? Hull(weight) : [new(Math.Max(1, cuts.Count), bytes.Length, gain)];
        lock (spool)
        {
            // The one high-throughput pass counts as that of the lowest bit-plane.
            return new(spool.Append(bytes), classic is null ? 1 : bits, bits, kept);
        }
    }

    private Cut[] Hull(double weight)
    {
        List<Cut> hull = [default];
        foreach (Cut pass in cuts)
        {
            Cut cut = pass with { Gain = pass.Gain * weight };
            while (hull.Count > 1 && WrittenBlock.Slope(hull[^1], cut) >= WrittenBlock.Slope(hull[^2], hull[^1]))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(cut);
        }

        return [.. hull[1..]];
    }
}
