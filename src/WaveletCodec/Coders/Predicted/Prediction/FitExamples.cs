namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>
/// The places that one fit learns from: a row of 12-bit integers for each tap, and a last one for the level. Sums of their products
/// are exact, so they are the same in any order. Each place is scaled by how well it could be predicted, as the code length weighs it.
/// </summary>
internal sealed unsafe class FitExamples
{
    /// <summary>What an error of the usual size becomes.</summary>
    public const float Unit = 32;

    private const float Largest = 2047;

    private readonly short* rows;
    private readonly float* differences;
    private readonly int taps, stride;
    private int count;

    public FitExamples(Arena arena, int taps, int mostPlaces)
    {
        (this.taps, stride) = (taps, Integers.RoundUp(Argument.InRange(mostPlaces, 1, 512), ShortProducts.Lanes) + ShortProducts.Lanes);
        rows = arena.Allocate<short>((taps + ShortProducts.Group) * stride);
        differences = arena.Allocate<float>((taps + 1) * Kernel.Lanes);
        Products = arena.Allocate<int>((taps + 1) * NormalEquations.Stride(taps));
        Scratch = arena.Allocate<float>((taps + 1) * NormalEquations.Stride(taps));
    }

    /// <summary>After <see cref="Multiply"/>, the sum of products of each row with each that is not before it.</summary>
    public int* Products { get; }

    /// <summary>A matrix of the same shape, to solve in.</summary>
    public float* Scratch { get; }

    public void Clear() => count = 0;

    [MethodImpl(Kernel.Hot)]
    public void Add<T>(Diagonal part, float** places, int* tapCounts, int planes, ChannelPlanes own)
        where T : struct, IFloats<T>
    {
        float* levels = own.Levels[part.Index], scales = own.Scales[part.Index];
        for (nint row = part.First; row < part.End; row += T.Count)
        {
            float** place = places;
            float* difference = differences;
            T level = T.Load(levels + row) - T.Load(*place + row), largest = T.Abs(level);
            for (int plane = 0; plane < planes; plane++)
            {
                T left = T.Load(*place++ + row);
                for (float** end = place + tapCounts[plane]; place < end; place++, difference += T.Count)
                {
                    T value = T.Load(*place + row) - left;
                    value.Store(difference);
                    largest = T.Max(largest, T.Abs(value));
                }
            }

            level.Store(difference);
            T factor = Unit / T.Max(T.Load(scales + row), largest * (Unit / Largest));
            short* example = rows + count + (row - part.First);
            nint step = stride;
            for (float* source = differences; source <= difference; source += T.Count, example += step)
            {
                (T.Load(source) * factor).Store(example);
            }
        }

        count += part.Count;
    }

    public void Multiply(int vectorBits)
    {
        for (int row = 0; row <= taps; row++)
        {
            Unsafe.InitBlockUnaligned(rows + (row * stride) + count, 0, ShortProducts.Lanes * sizeof(short));
        }

        for (int row = 0, width = NormalEquations.Stride(taps); row <= taps; row++)
        {
            int first = row & -ShortProducts.Group;
            ShortProducts.Sum(rows + (row * stride), rows + (first * stride), stride, taps + 1 - first, count, Products + (row * width) + first, vectorBits);
        }
    }
}
