using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

[method: MethodImpl(Kernel.Inline)]
internal readonly unsafe struct Floats512(Vector512<float> lanes) : IFloats<Floats512>
{
    private readonly Vector512<float> lanes = lanes;

    public static int Count => 16;

    private Vector512<int> Truncated
    {
        [MethodImpl(Kernel.Inline)]
        get => Vector512.ConvertToInt32Native(lanes);
    }

    [MethodImpl(Kernel.Inline)]
    public static implicit operator Floats512(float value) => new(Vector512.Create(value));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 operator +(Floats512 left, Floats512 right) => new(left.lanes + right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats512 operator -(Floats512 left, Floats512 right) => new(left.lanes - right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats512 operator *(Floats512 left, Floats512 right) => new(left.lanes * right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats512 operator /(Floats512 left, Floats512 right) => new(left.lanes / right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats512 Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 Load(int* source) => new(Vector512.ConvertToSingle(Vector512.Load(source)));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 Load(short* source) => new(Vector512.ConvertToSingle(Avx512F.ConvertToVector512Int32(Vector256.Load(source))));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 LoadField(int* source, byte shift, int mask) => new(Vector512.ConvertToSingle((Vector512.Load(source) >> shift) & Vector512.Create(mask)));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 Abs(Floats512 value) => new(Vector512.Abs(value.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 Floor(Floats512 value) => new(Vector512.Floor(value.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 Sqrt(Floats512 value) => new(Vector512.Sqrt(value.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 GuessInverseSqrt(Floats512 value) => Avx512F.IsSupported ? new(Avx512F.ReciprocalSqrt14(value.lanes)) : 1f / Sqrt(value);

    [MethodImpl(Kernel.Inline)]
    public static Floats512 Min(Floats512 left, Floats512 right) => new(Vector512.MinNative(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 Max(Floats512 left, Floats512 right) => new(Vector512.MaxNative(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 FlipSign(Floats512 value, Floats512 sign) => new(value.lanes ^ (sign.lanes & Vector512.Create(-0f)));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 IfLess(Floats512 left, Floats512 right, Floats512 then, Floats512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Kernel.Inline)]
    public static uint LessBits(Floats512 left, Floats512 right) => (uint)Vector512.LessThan(left.lanes, right.lanes).ExtractMostSignificantBits();

    [MethodImpl(Kernel.Inline)]
    public static Floats512 BitsAsNumber(Floats512 value) => new(Vector512.ConvertToSingle(value.lanes.AsInt32()));

    [MethodImpl(Kernel.Inline)]
    public static Floats512 NumberAsBits(Floats512 value) => new(value.Truncated.AsSingle());

    [MethodImpl(Kernel.Inline)]
    public static (Floats512 Even, Floats512 Odd) Split(Floats512 first, Floats512 second) =>
        (Pick(first, Vector512<int>.Indices * 2, second), Pick(first, (Vector512<int>.Indices * 2) + Vector512<int>.One, second));

    [MethodImpl(Kernel.Inline)]
    public static (Floats512 First, Floats512 Second) Merge(Floats512 even, Floats512 odd) =>
        (Pick(even, Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), odd),
         Pick(even, Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), odd));

    [MethodImpl(Kernel.Inline)]
    public void Store(float* destination) => lanes.Store(destination);

    [MethodImpl(Kernel.Inline)]
    public void Store(int* destination) => Truncated.Store(destination);

    [MethodImpl(Kernel.Inline)]
    public void Store(short* destination) => Avx512F.ConvertToVector256Int16WithSaturation(Truncated).Store(destination);

    // Lanes 0 to 15 are the first vector's, and 16 to 31 the second's.
    [MethodImpl(Kernel.Inline)]
    private static Floats512 Pick(Floats512 first, Vector512<int> order, Floats512 second) => new(Avx512F.PermuteVar16x32x2(first.lanes, order, second.lanes));
}
