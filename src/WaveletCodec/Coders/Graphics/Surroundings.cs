using System.Numerics;
using System.Runtime.Intrinsics;
using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>The latest rows of a tile, hashes of the shapes above each pixel, and where those rows are flat. Outside the tile all is colour 0.</summary>
internal sealed unsafe class Surroundings<TModel>
    where TModel : struct, IGraphicsModel
{
    private const int Margin = 8;

    private readonly uint* stirred, hashes, changes;
    private readonly byte* busy;

    public Surroundings(Arena arena, int width)
    {
        Width = width;
        int stride = Integers.RoundUp(width, 8) + (2 * Margin);
        Row = arena.Allocate<uint>(stride) + Margin;
        Above = arena.Allocate<uint>(stride) + Margin;
        TwoAbove = arena.Allocate<uint>(stride) + Margin;
        stirred = arena.Allocate<uint>(stride) + Margin;
        changes = arena.Allocate<uint>(stride);
        hashes = arena.Allocate<uint>(Shapes * stride);
        busy = arena.Allocate<byte>((stride / 8) + sizeof(ulong));
    }

    public int Width { get; }

    public uint* Row { get; private set; }

    public uint* Above { get; private set; }

    public uint* TwoAbove { get; private set; }

    private static int Shapes
    {
        [MethodImpl(Kernel.Inline)]
        get => TModel.IsLarge ? 5 : TModel.IsSmall ? 2 : 3;
    }

    private static int FlatRows
    {
        [MethodImpl(Kernel.Inline)]
        get => TModel.IsLarge ? 4 : 1;
    }

    /// <summary>Three pixels of the row above.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Near(int x) => *Hashes(x);

    /// <summary>Five pixels of two rows.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Middle(int x) => Hashes(x)[8];

    /// <summary>Five pixels of four rows.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Wide(int x) => Hashes(x)[16];

    /// <summary>Three pixels of eight rows.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Tall(int x) => Hashes(x)[24];

    /// <summary>Thirteen pixels of sixteen rows.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint Vast(int x) => Hashes(x)[32];

    /// <summary>One bit for each row above, nearest lowest: whether it changes colour near this column.</summary>
    public uint Changes(int x) => changes[x];

    [MethodImpl(Kernel.Inline)]
    public bool IsFlat(int x) => (changes[x] & ((1u << FlatRows) - 1)) == 0;

    /// <summary>How many columns from this one on are flat.</summary>
    [MethodImpl(Kernel.Inline)]
    public int FlatLength(int x)
    {
        int end = x;
        ulong bits;
        while ((bits = Unsafe.ReadUnaligned<ulong>(busy + (end >> 3)) >> (end & 7)) == 0 && end + 56 < Width)
        {
            end += 56;
        }

        return Math.Min(end + BitOperations.TrailingZeroCount(bits), Width) - x;
    }

    /// <summary>Takes <see cref="Row"/> as finished.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Advance()
    {
        uint* row = Row, stirred = this.stirred, hash = hashes, changes = this.changes;
        byte* busy = this.busy;
        Row = TwoAbove;
        TwoAbove = Above;
        Above = row;
        nint width = Width;
        for (nint x = 0; x < width; x += 8)
        {
            Stir(Vector256.Load(row + x)).Store(stirred + x);
        }

        for (nint x = 0; x < width; x += 8, hash += 8 * Shapes)
        {
            uint* at = stirred + x;
            Vector256<uint> centre = Vector256.Load(at), left = Vector256.Load(at - 1), right = Vector256.Load(at + 1);
            var three = centre + (left * 3) + (right * 5);
            var five = three + Pair(at, 2, 7, 9);
            three.Store(hash);
            if (!TModel.IsSmall)
            {
                Roll(hash + 16, five, 8);
            }

            Roll(hash + 8, five, 16);
            if (TModel.IsLarge)
            {
                Roll(hash + 24, three, 4);
                Roll(hash + 32, five + Pair(at, 3, 11, 13) + Pair(at, 4, 15, 17) + Pair(at, 5, 19, 21) + Pair(at, 6, 23, 25), 2);
            }

            var history = (Vector256.Load(changes + x) << 1) + Vector256.Min((centre ^ left) | (centre ^ right), Vector256<uint>.One);
            history.Store(changes + x);
            busy[x >> 3] = (byte)~Vector256.Equals(history << (32 - FlatRows), default).ExtractMostSignificantBits();
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static Vector256<uint> Pair(uint* at, int distance, uint left, uint right) =>
        (Vector256.Load(at - distance) * left) + (Vector256.Load(at + distance) * right);

    // A row's part in the hash moves up with each new row, until it drops out.
    [MethodImpl(Kernel.Inline)]
    private static void Roll(uint* hash, Vector256<uint> row, int shift) => ((Vector256.Load(hash) << shift) + row).Store(hash);

    [MethodImpl(Kernel.Inline)]
    private uint* Hashes(int x) => hashes + ((x >> 3) * 8 * Shapes) + (x & 7);
}
