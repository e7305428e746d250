using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

[method: MethodImpl(Kernel.Inline)]
internal readonly unsafe struct Shorts256(Vector256<short> lanes) : IShorts<Shorts256>
{
    // The byte shuffle that takes turns between the two halves of sixteen bytes.
    private const long Dealt = 0x0B030A0209010800, Half = 0x0404040404040404;

    // The bytes of the even lanes among sixteen bytes.
    private const long Evens = 0x0D0C090805040100, Next = 0x0202020202020202;

    private readonly Vector256<short> lanes = lanes;

    public static int Count => 16;

    public static bool HasManyRegisters => false;

    // The even lanes and the odd ones, as floats.
    private (Vector256<float> Even, Vector256<float> Odd) Floats
    {
        [MethodImpl(Kernel.Inline)]
        get => (Vector256.ConvertToSingle(lanes.AsInt32() & Vector256.Create(0xFFFF)), Vector256.ConvertToSingle(lanes.AsInt32() >>> 16));
    }

    [MethodImpl(Kernel.Inline)]
    public static Shorts256 operator -(Shorts256 left, Shorts256 right) => new(left.lanes - right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Shorts256 Load(short* source) => new(Vector256.Load(source));

    [MethodImpl(Kernel.Inline)]
    public static Shorts256 Of(short value) => new(Vector256.Create(value));

    [MethodImpl(Kernel.Inline)]
    public static Shorts256 Repeat(int* twice) => new(Vector256.Create(*twice).AsInt16());

    [MethodImpl(Kernel.Inline)]
    public static Shorts256 Product(Shorts256 left, Shorts256 right) => new(Avx2.MultiplyHighRoundScale(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Shorts256 Pair(Shorts256 first, Shorts256 second) => new(Avx2.Shuffle(
        Avx2.PackUnsignedSaturate(first.lanes, second.lanes),
        Vector256.Create(Dealt, Dealt + Half, Dealt, Dealt + Half).AsByte()).AsInt16());

    [MethodImpl(Kernel.Inline)]
    public static (Shorts256 Even, Shorts256 Odd) Split(Shorts256 first, Shorts256 second)
    {
        Vector256<byte> order = Vector256.Create(Evens, Evens + Next, Evens, Evens + Next).AsByte();
        Vector256<long> left = Avx2.Shuffle(first.lanes.AsByte(), order).AsInt64(), right = Avx2.Shuffle(second.lanes.AsByte(), order).AsInt64();
        return (new(Avx2.Permute4x64(Avx2.UnpackLow(left, right), 0b11_01_10_00).AsInt16()), new(Avx2.Permute4x64(Avx2.UnpackHigh(left, right), 0b11_01_10_00).AsInt16()));
    }

    [MethodImpl(Kernel.Inline)]
    public static (Shorts256 First, Shorts256 Second) Merge(Shorts256 even, Shorts256 odd)
    {
        Vector256<short> low = Avx2.UnpackLow(even.lanes, odd.lanes), high = Avx2.UnpackHigh(even.lanes, odd.lanes);
        return (new(low.WithUpper(high.GetLower())), new(Avx2.Permute2x128(low, high, 0x31)));
    }

    [MethodImpl(Kernel.Inline)]
    public static Shorts256 Before(Shorts256 earlier, Shorts256 latest) =>
        new(Avx2.AlignRight(latest.lanes, Avx2.Permute2x128(earlier.lanes, latest.lanes, 0x21), 14));

    [MethodImpl(Kernel.Inline)]
    public Shorts256 AddProduct(Shorts256 left, Shorts256 right) => new(lanes + Product(left, right).lanes);

    [MethodImpl(Kernel.Inline)]
    public Shorts256 AddPairs(Shorts256 pairs, int* weights) =>
        new(lanes + Avx2.MultiplyAddAdjacent(pairs.lanes.AsByte(), Vector256.Create(*weights).AsSByte()));

    [MethodImpl(Kernel.Inline)]
    public Shorts256 AddSaturated(Shorts256 other) => new(Vector256.AddSaturate(lanes, other.lanes));

    [MethodImpl(Kernel.Inline)]
    public Shorts256 Abs() => new(Vector256.Abs(lanes));

    [MethodImpl(Kernel.Inline)]
    public Shorts256 Log() => Join(Floats.Even.AsInt32() >> 19, Floats.Odd.AsInt32() >> 19);

    [MethodImpl(Kernel.Inline)]
    public Shorts256 Into(float dividend) => Join(Quotient(dividend, Floats.Even), Quotient(dividend, Floats.Odd));

    [MethodImpl(Kernel.Inline)]
    public Shorts256 Rectify() => new(Vector256.Min(Vector256.Max(lanes, default), Vector256.Create((short)4095)) << 3);

    [MethodImpl(Kernel.Inline)]
    public void Store(short* destination) => lanes.Store(destination);

    [MethodImpl(Kernel.Inline)]
    private static Shorts256 Join(Vector256<int> even, Vector256<int> odd) => new((even | (odd << 16)).AsInt16());

    [MethodImpl(Kernel.Inline)]
    private static Vector256<int> Quotient(float dividend, Vector256<float> divisor) =>
        Vector256.ConvertToInt32Native(Vector256.MinNative(Vector256.Create(dividend) / divisor, Vector256.Create((float)short.MaxValue)));
}
