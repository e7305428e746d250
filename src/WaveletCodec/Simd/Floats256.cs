using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

[method: MethodImpl(Kernel.Inline)]
internal readonly unsafe struct Floats256(Vector256<float> lanes) : IFloats<Floats256>
{
    private readonly Vector256<float> lanes = lanes;

    public static int Count => 8;

    private Vector256<int> Truncated
    {
        [MethodImpl(Kernel.Inline)]
        get => Vector256.ConvertToInt32Native(lanes);
    }

    [MethodImpl(Kernel.Inline)]
    public static implicit operator Floats256(float value) => new(Vector256.Create(value));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 operator +(Floats256 left, Floats256 right) => new(left.lanes + right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats256 operator -(Floats256 left, Floats256 right) => new(left.lanes - right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats256 operator *(Floats256 left, Floats256 right) => new(left.lanes * right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats256 operator /(Floats256 left, Floats256 right) => new(left.lanes / right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats256 Load(float* source) => new(Vector256.Load(source));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 Load(int* source) => new(Vector256.ConvertToSingle(Vector256.Load(source)));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 Load(short* source) => new(Vector256.ConvertToSingle(Avx2.ConvertToVector256Int32(source)));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 LoadField(int* source, byte shift, int mask) => new(Vector256.ConvertToSingle((Vector256.Load(source) >> shift) & Vector256.Create(mask)));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 Abs(Floats256 value) => new(Vector256.Abs(value.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 Floor(Floats256 value) => new(Vector256.Floor(value.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 Sqrt(Floats256 value) => new(Vector256.Sqrt(value.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 GuessInverseSqrt(Floats256 value) => Avx.IsSupported ? new(Avx.ReciprocalSqrt(value.lanes)) : 1f / Sqrt(value);

    [MethodImpl(Kernel.Inline)]
    public static Floats256 Min(Floats256 left, Floats256 right) => new(Vector256.MinNative(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 Max(Floats256 left, Floats256 right) => new(Vector256.MaxNative(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 FlipSign(Floats256 value, Floats256 sign) => new(value.lanes ^ (sign.lanes & Vector256.Create(-0f)));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 IfLess(Floats256 left, Floats256 right, Floats256 then, Floats256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Kernel.Inline)]
    public static uint LessBits(Floats256 left, Floats256 right) => Vector256.LessThan(left.lanes, right.lanes).ExtractMostSignificantBits();

    [MethodImpl(Kernel.Inline)]
    public static Floats256 BitsAsNumber(Floats256 value) => new(Vector256.ConvertToSingle(value.lanes.AsInt32()));

    [MethodImpl(Kernel.Inline)]
    public static Floats256 NumberAsBits(Floats256 value) => new(value.Truncated.AsSingle());

    [MethodImpl(Kernel.Inline)]
    public static (Floats256 Even, Floats256 Odd) Split(Floats256 first, Floats256 second) =>
        (SwapMiddle(Avx.Shuffle(first.lanes, second.lanes, 0b10_00_10_00)), SwapMiddle(Avx.Shuffle(first.lanes, second.lanes, 0b11_01_11_01)));

    [MethodImpl(Kernel.Inline)]
    public static (Floats256 First, Floats256 Second) Merge(Floats256 even, Floats256 odd)
    {
        Vector256<float> low = Avx.UnpackLow(even.lanes, odd.lanes), high = Avx.UnpackHigh(even.lanes, odd.lanes);
        return (new(low.WithUpper(high.GetLower())), new(Avx.Permute2x128(low, high, 0x31)));
    }

    [MethodImpl(Kernel.Inline)]
    public void Store(float* destination) => lanes.Store(destination);

    [MethodImpl(Kernel.Inline)]
    public void Store(int* destination) => Truncated.Store(destination);

    [MethodImpl(Kernel.Inline)]
    public void Store(short* destination) => Sse2.PackSignedSaturate(Truncated.GetLower(), Truncated.GetUpper()).Store(destination);

    [MethodImpl(Kernel.Inline)]
    private static Floats256 SwapMiddle(Vector256<float> quarters) => new(Avx2.Permute4x64(quarters.AsDouble(), 0b11_01_10_00).AsSingle());
}
