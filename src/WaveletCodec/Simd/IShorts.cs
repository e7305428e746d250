using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

/// <summary>
/// Some lanes of 16-bit integers, with the operations that networks and lifting need. <see cref="OneShort"/> defines each.
/// A lane can also hold a pair of unsigned bytes.
/// </summary>
internal unsafe interface IShorts<T>
    where T : struct, IShorts<T>
{
    static abstract int Count { get; }

    /// <summary>Whether there are 32 vector registers rather than 16.</summary>
    static abstract bool HasManyRegisters { get; }

    /// <summary>Wraps around.</summary>
    static abstract T operator -(T left, T right);

    static abstract T Load(short* source);

    static abstract T Of(short value);

    /// <summary>Fills the lanes from a value stored twice, since a 32-bit broadcast is a plain load.</summary>
    static abstract T Repeat(int* twice);

    /// <summary><c>(left * right + 2^14) >> 15</c>. At most one of the two may be -32768.</summary>
    static abstract T Product(T left, T right);

    /// <summary>Clamps both to 0..255, and makes the first the low byte.</summary>
    static abstract T Pair(T first, T second);

    /// <summary>The even and the odd lanes of two vectors that follow each other.</summary>
    static abstract (T Even, T Odd) Split(T first, T second);

    /// <summary>Undoes <see cref="Split"/>.</summary>
    static abstract (T First, T Second) Merge(T even, T odd);

    /// <summary>Each lane's predecessor: the last lane of <paramref name="earlier"/>, and then all but the last of <paramref name="latest"/>.</summary>
    static abstract T Before(T earlier, T latest);

    /// <summary>Adds the <see cref="Product"/>, wrapping around.</summary>
    T AddProduct(T left, T right);

    /// <summary>Adds each byte of a pair times its weight, wrapping around. The weights come from <see cref="PairWeights.Pack"/>.</summary>
    T AddPairs(T pairs, int* weights);

    T AddSaturated(T other);

    /// <summary>No lane may be -32768.</summary>
    T Abs();

    /// <summary>The top bits of a positive value as a float: sixteen times the sum of 127 and its rough base-2 logarithm.</summary>
    T Log();

    /// <summary>A quotient of floats, cut to an integer of at most 32767. The lanes must be positive.</summary>
    T Into(float dividend);

    /// <summary>Clamps to 0..4095 and multiplies by 8.</summary>
    T Rectify();

    void Store(short* destination);
}

/// <summary>The two weights of a pair of bytes, laid out as this processor's multiplication wants them.</summary>
internal static unsafe class PairWeights
{
    /// <summary>With no weight larger, the two products never reach the sum at which x86 would saturate and Arm would not.</summary>
    public const int Largest = 64;

    public static int Pack(int first, int second) => Ssse3.IsSupported ? ((byte)first | ((byte)second << 8)) * 0x10001 : (ushort)first | (second << 16);

    [MethodImpl(Kernel.Inline)]
    public static short First(int* weights) => Ssse3.IsSupported ? *(sbyte*)weights : *(short*)weights;

    [MethodImpl(Kernel.Inline)]
    public static short Second(int* weights) => Ssse3.IsSupported ? ((sbyte*)weights)[1] : ((short*)weights)[1];
}
