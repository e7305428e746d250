namespace WaveletCodec.Jpeg2000.Blocks;

/// <summary>How much a bit is worth when a block is rounded. All are in steps.</summary>
/// <param name="Crowded">The least magnitude that is kept among large neighbours.</param>
/// <param name="Lonely">How much more it takes where all neighbours are small.</param>
/// <param name="Crowding">How fast the neighbours' sum takes that away.</param>
/// <param name="Bias">What is taken from each magnitude before it is cut to a whole number.</param>
/// <param name="GainPerByte">The squared error that a byte must remove, or else its block is dropped.</param>
internal readonly record struct Thrift(float Crowded, float Lonely, float Crowding, float Bias, float GainPerByte);

/// <summary>
/// Turns a block of coefficients into indices. A standard decoder rebuilds index n as n + 1/2 steps, and the encoder is free to choose n.
/// A lone nonzero index costs several times the bits of one among others, so the threshold for it depends on the neighbours.
/// </summary>
internal sealed unsafe class Quantizer(Arena arena, BlockSamples samples)
{
    // A neighbour counts from the first of these magnitudes up to the second, and a diagonal one by this share.
    private const float Unseen = 0.65f, Seen = 1.5f, Diagonal = 0.4f;
    private const int GainUnit = 16, LargestGain = 1 << 14;

    private readonly BlockSamples weights = new(arena);

    /// <summary>The magnitudes in steps, as floats.</summary>
    public BlockSamples Exact { get; } = new(arena);

    /// <summary>The squared error that the latest lossy block removes. Very large values count as less.</summary>
    public double Gain { get; private set; }

    /// <summary>Takes integers as they are, and returns the bits of the largest magnitude.</summary>
    [MethodImpl(Kernel.Hot)]
    public int Copy(int* source, nint stride, int width, int height, bool needsExact)
    {
        samples.Start(width, height);
        Exact.Start(width, needsExact ? height : 1);
        Vector<int> all = default;
        int* indices = samples.Origin, exact = Exact.Origin;
        for (nint y = 0, cells = samples.Stride; y < height; y++)
        {
            for (nint x = 0; x < width; x += Vector<int>.Count)
            {
                Vector<int> value = Vector.Load(source + (y * stride) + x) & Inside(width - x), magnitude = Vector.Abs(value);
                (magnitude | (value & new Vector<int>(BlockSamples.Sign))).Store(indices + (y * cells) + x);
                all |= magnitude;
                if (needsExact)
                {
                    (Vector.ConvertToSingle(magnitude) + new Vector<float>(0.5f)).Store((float*)exact + (y * cells) + x);
                }
            }
        }

        return Bits(all);
    }

    /// <summary>Rounds floats, and returns the bits of the largest index.</summary>
    public int Round(float* source, nint stride, int width, int height, float perStep, Thrift thrift)
    {
        if (!Reaches(source, stride, width, height, thrift.Crowded / perStep))
        {
            return 0;
        }

        samples.Start(width, height);
        weights.Start(width, height);
        Exact.Start(width, height);
        Weigh(source, stride, perStep);
        return Choose(source, stride, thrift);
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector<int> Inside(nint left) => Vector.LessThan(Vector<int>.Indices, new((int)left));

    private static int Bits(Vector<int> magnitudes)
    {
        uint all = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            all |= (uint)magnitudes[lane];
        }

        return 32 - BitOperations.LeadingZeroCount(all);
    }

    [MethodImpl(Kernel.Hot)]
    private static bool Reaches(float* source, nint stride, nint width, int height, float least)
    {
        nint last = (width - 1) & -Vector<float>.Count;
        Vector<int> tail = Inside(width - last), magnitude = new(BlockSamples.Magnitude), bound = new(BitConverter.SingleToInt32Bits(least));
        for (int* row = (int*)source; height > 0; height--, row += stride)
        {
            Vector<int> largest = Vector.Load(row + last) & magnitude & tail;
            for (nint x = 0; x < last; x += Vector<int>.Count)
            {
                largest = Vector.Max(largest, Vector.Load(row + x) & magnitude);
            }

            if (Vector.GreaterThanAny(largest, bound))
            {
                return true;
            }
        }

        return false;
    }

    // A neighbour's weight rises from nothing to full over the magnitudes where it may or may not be kept itself.
    [MethodImpl(Kernel.Hot)]
    private void Weigh(float* source, nint stride, float perStep)
    {
        float* exact = (float*)Exact.Origin, weight = (float*)weights.Origin;
        Vector<float> scale = new(perStep), unseen = new(Unseen), full = new(Seen - Unseen), largest = new(1 << 27);
        for (nint y = samples.Height, width = samples.Width, cells = samples.Stride; y > 0; y--, source += stride, exact += cells, weight += cells)
        {
            for (nint x = 0; x < width; x += Vector<float>.Count)
            {
                Vector<float> magnitude = Vector.MinNative(Vector.Abs(Vector.Load(source + x) & Vector.AsVectorSingle(Inside(width - x))) * scale, largest);
                magnitude.Store(exact + x);
                Vector.MinNative(Vector.MaxNative(magnitude - unseen, Vector<float>.Zero), full).Store(weight + x);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private int Choose(float* source, nint stride, Thrift thrift)
    {
        float* exact = (float*)Exact.Origin, weight = (float*)weights.Origin;
        int* indices = samples.Origin;
        Vector<float> one = Vector<float>.One, half = new(0.5f), crowded = new(thrift.Crowded), lonely = new(thrift.Lonely), crowding = new(thrift.Crowding);
        Vector<float> bias = new(thrift.Bias), diagonal = new(Diagonal);

        // Gains are summed as integers, so that the order of the lanes cannot change a choice.
        Vector<int> all = default, gains = default;
        for (nint y = samples.Height, width = samples.Width, cells = samples.Stride; y > 0; y--, source += stride, exact += cells, weight += cells, indices += cells)
        {
            for (nint x = 0; x < width; x += Vector<float>.Count)
            {
                Vector<float> magnitude = Vector.Load(exact + x);
                float* above = weight + x - cells, below = weight + x + cells;
                Vector<float> around = Vector.Load(above) + Vector.Load(below) + (Vector.Load(weight + x - 1) + Vector.Load(weight + x + 1))
                    + ((Vector.Load(above - 1) + Vector.Load(above + 1) + (Vector.Load(below - 1) + Vector.Load(below + 1))) * diagonal);
                Vector<int> isKept = Vector.GreaterThan((magnitude - crowded) * (one + (around * crowding)), lonely);
                Vector<float> whole = Vector.MaxNative(Vector.Floor(magnitude - bias), one), rebuilt = whole + half;
                Vector<int> index = Vector.ConvertToInt32Native(whole) & isKept;
                ((index | (Vector.Load((int*)source + x) & new Vector<int>(BlockSamples.Sign))) & isKept).Store(indices + x);
                all |= index;
                gains += Vector.ConvertToInt32Native(Vector.MinNative(rebuilt * (magnitude + magnitude - rebuilt), new(LargestGain)) * GainUnit) & isKept;
            }
        }

        Gain = (double)Vector.Sum(gains) / GainUnit;
        return Bits(all);
    }
}
