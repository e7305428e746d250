using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

[method: MethodImpl(Kernel.Inline)]
internal readonly unsafe struct Shorts128(Vector128<short> lanes) : IShorts<Shorts128>
{
    private readonly Vector128<short> lanes = lanes;

    public static int Count => 8;

    public static bool HasManyRegisters => AdvSimd.Arm64.IsSupported;

    // The even lanes and the odd ones, as floats.
    private (Vector128<float> Even, Vector128<float> Odd) Floats
    {
        [MethodImpl(Kernel.Inline)]
        get => (Vector128.ConvertToSingle(lanes.AsInt32() & Vector128.Create(0xFFFF)), Vector128.ConvertToSingle(lanes.AsInt32() >>> 16));
    }

    [MethodImpl(Kernel.Inline)]
    public static Shorts128 operator -(Shorts128 left, Shorts128 right) => new(left.lanes - right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Shorts128 Load(short* source) => new(Vector128.Load(source));

    [MethodImpl(Kernel.Inline)]
    public static Shorts128 Of(short value) => new(Vector128.Create(value));

    [MethodImpl(Kernel.Inline)]
    public static Shorts128 Repeat(int* twice) => new(Vector128.Create(*twice).AsInt16());

    [MethodImpl(Kernel.Inline)]
    public static Shorts128 Product(Shorts128 left, Shorts128 right) => new(Ssse3.IsSupported
        ? Ssse3.MultiplyHighRoundScale(left.lanes, right.lanes)
        : AdvSimd.MultiplyRoundedDoublingSaturateHigh(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Shorts128 Pair(Shorts128 first, Shorts128 second) =>
        new(Vector128.Clamp(first.lanes, default, Vector128.Create((short)255)) | (Vector128.Clamp(second.lanes, default, Vector128.Create((short)255)) << 8));

    [MethodImpl(Kernel.Inline)]
    public static (Shorts128 Even, Shorts128 Odd) Split(Shorts128 first, Shorts128 second) =>
        (new(Vector128.Narrow(first.lanes.AsInt32(), second.lanes.AsInt32())), new(Vector128.Narrow(first.lanes.AsInt32() >> 16, second.lanes.AsInt32() >> 16)));

    [MethodImpl(Kernel.Inline)]
    public static (Shorts128 First, Shorts128 Second) Merge(Shorts128 even, Shorts128 odd) =>
        (new((Vector128.WidenLower(even.lanes.AsUInt16()) | (Vector128.WidenLower(odd.lanes.AsUInt16()) << 16)).AsInt16()),
         new((Vector128.WidenUpper(even.lanes.AsUInt16()) | (Vector128.WidenUpper(odd.lanes.AsUInt16()) << 16)).AsInt16()));

    [MethodImpl(Kernel.Inline)]
    public static Shorts128 Before(Shorts128 earlier, Shorts128 latest) =>
        new(Ssse3.IsSupported ? Ssse3.AlignRight(latest.lanes, earlier.lanes, 14) : AdvSimd.ExtractVector128(earlier.lanes, latest.lanes, 7));

    [MethodImpl(Kernel.Inline)]
    public Shorts128 AddProduct(Shorts128 left, Shorts128 right) => new(lanes + Product(left, right).lanes);

    [MethodImpl(Kernel.Inline)]
    public Shorts128 AddPairs(Shorts128 pairs, int* weights) => new(Ssse3.IsSupported
        ? lanes + Ssse3.MultiplyAddAdjacent(pairs.lanes.AsByte(), Vector128.Create(*weights).AsSByte())
        : lanes + ((pairs.lanes & Vector128.Create((short)255)) * PairWeights.First(weights)) + ((pairs.lanes >>> 8) * PairWeights.Second(weights)));

    [MethodImpl(Kernel.Inline)]
    public Shorts128 AddSaturated(Shorts128 other) => new(Vector128.AddSaturate(lanes, other.lanes));

    [MethodImpl(Kernel.Inline)]
    public Shorts128 Abs() => new(Vector128.Abs(lanes));

    [MethodImpl(Kernel.Inline)]
    public Shorts128 Log() => Join(Floats.Even.AsInt32() >> 19, Floats.Odd.AsInt32() >> 19);

    [MethodImpl(Kernel.Inline)]
    public Shorts128 Into(float dividend) => Join(Quotient(dividend, Floats.Even), Quotient(dividend, Floats.Odd));

    [MethodImpl(Kernel.Inline)]
    public Shorts128 Rectify() => new(Vector128.Min(Vector128.Max(lanes, default), Vector128.Create((short)4095)) << 3);

    [MethodImpl(Kernel.Inline)]
    public void Store(short* destination) => lanes.Store(destination);

    [MethodImpl(Kernel.Inline)]
    private static Shorts128 Join(Vector128<int> even, Vector128<int> odd) => new((even | (odd << 16)).AsInt16());

    [MethodImpl(Kernel.Inline)]
    private static Vector128<int> Quotient(float dividend, Vector128<float> divisor) =>
        Vector128.ConvertToInt32Native(Vector128.MinNative(Vector128.Create(dividend) / divisor, Vector128.Create((float)short.MaxValue)));
}
