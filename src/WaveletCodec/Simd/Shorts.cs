using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

/// <summary>Some lanes of 16-bit integers, with the few operations that a network layer needs.</summary>
internal unsafe interface IShorts<T>
    where T : struct, IShorts<T>
{
    static abstract int Count { get; }

    /// <summary>Whether there are 32 vector registers rather than 16.</summary>
    static abstract bool HasManyRegisters { get; }

    static abstract T Load(short* source);

    /// <summary>Fills the lanes from a value stored twice, since a 32-bit broadcast is a plain load.</summary>
    static abstract T Repeat(int* twice);

    /// <summary>Adds <c>(left * right + 2^14) >> 15</c>, wrapping around.</summary>
    T AddProduct(T left, T right);

    /// <summary>Clamps to 0..4095 and multiplies by 8.</summary>
    T Rectify();

    void Store(short* destination);
}

internal readonly unsafe struct OneShort(int value) : IShorts<OneShort>
{
    private readonly short value = (short)value;

    public static int Count => 1;

    public static bool HasManyRegisters => false;

    public static OneShort Load(short* source) => new(*source);

    public static OneShort Repeat(int* twice) => new(*twice);

    public OneShort AddProduct(OneShort left, OneShort right) => new(value + (((left.value * right.value) + (1 << 14)) >> 15));

    public OneShort Rectify() => new(Math.Clamp((int)value, 0, 4095) << 3);

    public void Store(short* destination) => *destination = value;
}

internal readonly unsafe struct Shorts128(Vector128<short> lanes) : IShorts<Shorts128>
{
    private readonly Vector128<short> lanes = lanes;

    public static int Count => 8;

    public static bool HasManyRegisters => AdvSimd.Arm64.IsSupported;

    [MethodImpl(Kernel.Inline)]
    public static Shorts128 Load(short* source) => new(Vector128.Load(source));

    [MethodImpl(Kernel.Inline)]
    public static Shorts128 Repeat(int* twice) => new(Vector128.Create(*twice).AsInt16());

    [MethodImpl(Kernel.Inline)]
    public Shorts128 AddProduct(Shorts128 left, Shorts128 right) => new(lanes + (Ssse3.IsSupported
        ? Ssse3.MultiplyHighRoundScale(left.lanes, right.lanes)
        : AdvSimd.MultiplyRoundedDoublingSaturateHigh(left.lanes, right.lanes)));

    [MethodImpl(Kernel.Inline)]
    public Shorts128 Rectify() => new(Vector128.Min(Vector128.Max(lanes, default), Vector128.Create((short)4095)) << 3);

    [MethodImpl(Kernel.Inline)]
    public void Store(short* destination) => lanes.Store(destination);
}

internal readonly unsafe struct Shorts256(Vector256<short> lanes) : IShorts<Shorts256>
{
    private readonly Vector256<short> lanes = lanes;

    public static int Count => 16;

    public static bool HasManyRegisters => false;

    [MethodImpl(Kernel.Inline)]
    public static Shorts256 Load(short* source) => new(Vector256.Load(source));

    [MethodImpl(Kernel.Inline)]
    public static Shorts256 Repeat(int* twice) => new(Vector256.Create(*twice).AsInt16());

    [MethodImpl(Kernel.Inline)]
    public Shorts256 AddProduct(Shorts256 left, Shorts256 right) => new(lanes + Avx2.MultiplyHighRoundScale(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public Shorts256 Rectify() => new(Vector256.Min(Vector256.Max(lanes, default), Vector256.Create((short)4095)) << 3);

    [MethodImpl(Kernel.Inline)]
    public void Store(short* destination) => lanes.Store(destination);
}

internal readonly unsafe struct Shorts512(Vector512<short> lanes) : IShorts<Shorts512>
{
    private readonly Vector512<short> lanes = lanes;

    public static int Count => 32;

    public static bool HasManyRegisters => true;

    [MethodImpl(Kernel.Inline)]
    public static Shorts512 Load(short* source) => new(Vector512.Load(source));

    [MethodImpl(Kernel.Inline)]
    public static Shorts512 Repeat(int* twice) => new(Vector512.Create(*twice).AsInt16());

    [MethodImpl(Kernel.Inline)]
    public Shorts512 AddProduct(Shorts512 left, Shorts512 right) => new(lanes + Avx512BW.MultiplyHighRoundScale(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public Shorts512 Rectify() => new(Vector512.Min(Vector512.Max(lanes, default), Vector512.Create((short)4095)) << 3);

    [MethodImpl(Kernel.Inline)]
    public void Store(short* destination) => lanes.Store(destination);
}
