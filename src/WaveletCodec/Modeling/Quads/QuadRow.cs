using System.Numerics;
using System.Runtime.Intrinsics;
using WaveletCodec.Entropy;
using static WaveletCodec.Modeling.Quads.QuadWeights;

namespace WaveletCodec.Modeling.Quads;

/// <summary>The row of quads that is being coded: its contexts before, and what it leaves for its neighbours after.</summary>
internal sealed unsafe class QuadRow(Arena arena, int places)
{
    /// <summary>What is expected of a quad with nothing around it, which makes that class 0.</summary>
    public const float Least = 1 / 32f;

    private static ReadOnlySpan<float> Columns => [0, 1, 2, 3, 4, 5, 6, 7];

    /// <summary>The sum of magnitudes that each quad's neighbours predict.</summary>
    public float* Expected { get; } = arena.Allocate<float>((long)places * QuadBlock.Quads);

    /// <summary>Where each quad's pattern table starts, and the first of its sign tables, in bytes.</summary>
    public int* PatternTable { get; } = arena.Allocate<int>((long)places * QuadBlock.Quads);

    /// <inheritdoc cref="PatternTable"/>
    public int* SignTable { get; } = arena.Allocate<int>((long)places * QuadBlock.Quads);

    /// <summary>Each quad's pattern, and above its eight bits one for each coefficient that is negative.</summary>
    public int* Symbols { get; } = arena.Allocate<int>((long)places * QuadBlock.Quads);

    /// <summary>The quads that are not zero.</summary>
    public int* Busy { get; } = arena.Allocate<int>((long)places * QuadBlock.Quads);

    /// <summary>For each magnitude of three or more, its entry from <see cref="PatternFacts.Tails"/> plus 16 times its quad's index.</summary>
    public int* Tails { get; } = arena.Allocate<int>(4L * places * QuadBlock.Quads);

    /// <summary>The table of a tail and how many low bits it leaves raw, from the whole octaves in what its quad is expected to be.</summary>
    [MethodImpl(Kernel.Inline)]
    public static (nint Table, int Shift) TailContext(float* expected, nint tail)
    {
        int octave = (((int*)expected)[tail >> 4] >> 23) - (127 - 5), over = octave - (TailOctaves - 1), shift = over & ~(over >> 31);
        return ((3 * (octave - shift)) + ((tail >> 2) & 3), shift);
    }

    /// <summary>Fills <see cref="Busy"/> from the patterns of whole blocks, and returns how many it lists.</summary>
    [MethodImpl(Kernel.Hot)]
    public int ListBusy(int count)
    {
        int* symbols = Symbols, busy = Busy;
        ulong* places = LaneCode.Places;
        for (int index = 0; index < count; index += QuadBlock.Quads)
        {
            uint set = Vector256.GreaterThan(Vector256.Load(symbols + index), Vector256<int>.Zero).ExtractMostSignificantBits();
            Vector128<ushort> listed = Vector128.WidenLower(Vector128.CreateScalarUnsafe(places[set]).AsByte());
            (Vector256.WidenLower(listed.ToVector256Unsafe()).AsInt32() + Vector256.Create(index)).Store(busy);
            busy += (uint)BitOperations.PopCount(set);
        }

        return (int)(busy - Busy);
    }

    [MethodImpl(Kernel.Hot)]
    public void Predict<T>(QuadStrip strip, int row)
        where T : struct, IFloats<T>
    {
        float* expected = Expected;
        int* patternTable = PatternTable, signTable = SignTable;
        nint index = 0, stride = strip.Stride, toGuide = row * QuadStrip.Lines * stride;
        for (QuadBlock* block = strip.Blocks, end = block + strip.Count; block < end; block++)
        {
            T kind = block->Kind, inside = block->Columns & ((row - block->Rows) >> 31);
            float* weights = block->Weights;
            nint down = block->ParentStride;
            for (int x = 0; x < QuadBlock.Quads; x += T.Count, index += T.Count)
            {
                float* above = block->Above + x;
                short* parent = block->Parent + (row * down) + x;
                T left = T.Load(above + stride), right = T.Load(above + (2 * stride));
                T ring = T.Load(parent - 1) + T.Load(parent + 1) + (T.Load(parent - down) + T.Load(parent + down));
                T own = ((T.Abs(left) + T.Abs(right)) * weights[0]) + (T.Load(above) * weights[1]) + ((T.Load(above - 1) + T.Load(above + 1)) * weights[2]);
                T sum = own + ((T.Load(parent) * weights[3]) + (ring * weights[4])) + ((T.Load(block->Guide + toGuide + x) * weights[5]) + Least);
                sum.Store(expected + index);

                // A float's exponent and the first bit after it count half octaves.
                T sizeClass = T.Min(T.LoadField((int*)expected + index, 22, 511) - (2 * (127 - 5)), Classes - 1);
                (T.IfLess(Constants.Load<T>(Columns, x), inside, sizeClass + (kind * Classes), QuadTables.Outside) * SlotTables.Size).Store(patternTable + index);
                T signs = (PortableMath.Clamp<T>(left, -1f, 1f) * 3f) + PortableMath.Clamp<T>(right, -1f, 1f) + ((kind * 9f) + 4f);
                (signs * (16 * SignTables.Size)).Store(signTable + index);
            }
        }
    }

    /// <summary>Gives a row's magnitudes their signs, and leaves its contexts for the row below, the next channel and the next level.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Settle<T>(QuadStrip strip, int row, bool isParent)
        where T : struct, IFloats<T>
    {
        float* line = strip.Row(row);
        int* symbols = Symbols;
        nint stride = strip.Stride;
        for (QuadBlock* block = strip.Blocks, end = block + strip.Count; block < end; block++)
        {
            for (int x = 0; x < QuadBlock.Quads; x += T.Count, line += T.Count, symbols += T.Count)
            {
                T topLeft = T.Load(line), topRight = T.Load(line + stride), bottomLeft = T.Load(line + (2 * stride)), bottomRight = T.Load(line + (3 * stride));
                T sum = topLeft + topRight + (bottomLeft + bottomRight);
                if (isParent)
                {
                    short* child = block->Child + (2 * row * block->ChildStride) + (2 * x);
                    KeepMagnitudes(topLeft, topRight, child);
                    KeepMagnitudes(bottomLeft, bottomRight, child + block->ChildStride);
                }

                float* above = block->Above + x;
                bottomLeft = Signed(bottomLeft, symbols, 1 << 10);
                bottomRight = Signed(bottomRight, symbols, 1 << 11);
                Signed(topLeft, symbols, 1 << 8).Store(line);
                Signed(topRight, symbols, 1 << 9).Store(line + stride);
                bottomLeft.Store(line + (2 * stride));
                bottomRight.Store(line + (3 * stride));
                sum.Store(line + (QuadStrip.SumLine * stride));
                sum.Store(above);
                bottomLeft.Store(above + stride);
                bottomRight.Store(above + (2 * stride));
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Signed<T>(T magnitude, int* symbols, int bit)
        where T : struct, IFloats<T> => T.FlipSign(magnitude, 1f - T.LoadField(symbols, 0, bit));

    [MethodImpl(Kernel.Inline)]
    private static void KeepMagnitudes<T>(T left, T right, short* target)
        where T : struct, IFloats<T>
    {
        var (first, second) = T.Merge(T.Min(left, short.MaxValue), T.Min(right, short.MaxValue));
        first.Store(target);
        second.Store(target + T.Count);
    }
}
