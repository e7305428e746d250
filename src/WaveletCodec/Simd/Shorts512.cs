using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

[method: MethodImpl(Kernel.Inline)]
internal readonly unsafe struct Shorts512(Vector512<short> lanes) : IShorts<Shorts512>
{
    // The byte shuffle that takes turns between the two halves of sixteen bytes.
    private const long Dealt = 0x0B030A0209010800, Half = 0x0404040404040404;

    private readonly Vector512<short> lanes = lanes;

    public static int Count => 32;

    public static bool HasManyRegisters => true;

    // The even lanes and the odd ones, as floats.
    private (Vector512<float> Even, Vector512<float> Odd) Floats
    {
        [MethodImpl(Kernel.Inline)]
        get => (Vector512.ConvertToSingle(lanes.AsInt32() & Vector512.Create(0xFFFF)), Vector512.ConvertToSingle(lanes.AsInt32() >>> 16));
    }

    [MethodImpl(Kernel.Inline)]
    public static Shorts512 operator -(Shorts512 left, Shorts512 right) => new(left.lanes - right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Shorts512 Load(short* source) => new(Vector512.Load(source));

    [MethodImpl(Kernel.Inline)]
    public static Shorts512 Of(short value) => new(Vector512.Create(value));

    [MethodImpl(Kernel.Inline)]
    public static Shorts512 Repeat(int* twice) => new(Vector512.Create(*twice).AsInt16());

    [MethodImpl(Kernel.Inline)]
    public static Shorts512 Product(Shorts512 left, Shorts512 right) => new(Avx512BW.MultiplyHighRoundScale(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Shorts512 Pair(Shorts512 first, Shorts512 second) => new(Avx512BW.Shuffle(
        Avx512BW.PackUnsignedSaturate(first.lanes, second.lanes),
        Vector512.Create(Dealt, Dealt + Half, Dealt, Dealt + Half, Dealt, Dealt + Half, Dealt, Dealt + Half).AsByte()).AsInt16());

    [MethodImpl(Kernel.Inline)]
    public static (Shorts512 Even, Shorts512 Odd) Split(Shorts512 first, Shorts512 second) =>
        (new(Vector512.Narrow(first.lanes.AsInt32(), second.lanes.AsInt32())), new(Vector512.Narrow(first.lanes.AsInt32() >> 16, second.lanes.AsInt32() >> 16)));

    [MethodImpl(Kernel.Inline)]
    public static (Shorts512 First, Shorts512 Second) Merge(Shorts512 even, Shorts512 odd) =>
        (new((Vector512.WidenLower(even.lanes.AsUInt16()) | (Vector512.WidenLower(odd.lanes.AsUInt16()) << 16)).AsInt16()),
         new((Vector512.WidenUpper(even.lanes.AsUInt16()) | (Vector512.WidenUpper(odd.lanes.AsUInt16()) << 16)).AsInt16()));

    [MethodImpl(Kernel.Inline)]
    public static Shorts512 Before(Shorts512 earlier, Shorts512 latest) =>
        new(Avx512BW.PermuteVar32x16x2(earlier.lanes, Vector512.CreateSequence<short>(31, 1), latest.lanes));

    [MethodImpl(Kernel.Inline)]
    public Shorts512 AddProduct(Shorts512 left, Shorts512 right) => new(lanes + Product(left, right).lanes);

    [MethodImpl(Kernel.Inline)]
    public Shorts512 AddPairs(Shorts512 pairs, int* weights) =>
        new(lanes + Avx512BW.MultiplyAddAdjacent(pairs.lanes.AsByte(), Vector512.Create(*weights).AsSByte()));

    [MethodImpl(Kernel.Inline)]
    public Shorts512 AddSaturated(Shorts512 other) => new(Vector512.AddSaturate(lanes, other.lanes));

    [MethodImpl(Kernel.Inline)]
    public Shorts512 Abs() => new(Vector512.Abs(lanes));

    [MethodImpl(Kernel.Inline)]
    public Shorts512 Log() => Join(Floats.Even.AsInt32() >> 19, Floats.Odd.AsInt32() >> 19);

    [MethodImpl(Kernel.Inline)]
    public Shorts512 Into(float dividend) => Join(Quotient(dividend, Floats.Even), Quotient(dividend, Floats.Odd));

    [MethodImpl(Kernel.Inline)]
    public Shorts512 Rectify() => new(Vector512.Min(Vector512.Max(lanes, default), Vector512.Create((short)4095)) << 3);

    [MethodImpl(Kernel.Inline)]
    public void Store(short* destination) => lanes.Store(destination);

    [MethodImpl(Kernel.Inline)]
    private static Shorts512 Join(Vector512<int> even, Vector512<int> odd) => new((even | (odd << 16)).AsInt16());

    [MethodImpl(Kernel.Inline)]
    private static Vector512<int> Quotient(float dividend, Vector512<float> divisor) =>
        Vector512.ConvertToInt32Native(Vector512.MinNative(Vector512.Create(dividend) / divisor, Vector512.Create((float)short.MaxValue)));
}
