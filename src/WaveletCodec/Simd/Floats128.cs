using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Simd;

[method: MethodImpl(Kernel.Inline)]
internal readonly unsafe struct Floats128(Vector128<float> lanes) : IFloats<Floats128>
{
    private readonly Vector128<float> lanes = lanes;

    public static int Count => 4;

    private Vector128<int> Truncated
    {
        [MethodImpl(Kernel.Inline)]
        get => Vector128.ConvertToInt32Native(lanes);
    }

    [MethodImpl(Kernel.Inline)]
    public static implicit operator Floats128(float value) => new(Vector128.Create(value));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 operator +(Floats128 left, Floats128 right) => new(left.lanes + right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats128 operator -(Floats128 left, Floats128 right) => new(left.lanes - right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats128 operator *(Floats128 left, Floats128 right) => new(left.lanes * right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats128 operator /(Floats128 left, Floats128 right) => new(left.lanes / right.lanes);

    [MethodImpl(Kernel.Inline)]
    public static Floats128 Load(float* source) => new(Vector128.Load(source));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 Load(int* source) => new(Vector128.ConvertToSingle(Vector128.Load(source)));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 Load(short* source) => new(Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.CreateScalar(*(long*)source).AsInt16())));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 LoadField(int* source, byte shift, int mask) => new(Vector128.ConvertToSingle((Vector128.Load(source) >> shift) & Vector128.Create(mask)));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 Abs(Floats128 value) => new(Vector128.Abs(value.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 Floor(Floats128 value) => new(Vector128.Floor(value.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 Sqrt(Floats128 value) => new(Vector128.Sqrt(value.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 GuessInverseSqrt(Floats128 value) => Sse.IsSupported ? new(Sse.ReciprocalSqrt(value.lanes)) : 1f / Sqrt(value);

    [MethodImpl(Kernel.Inline)]
    public static Floats128 Min(Floats128 left, Floats128 right) => new(Vector128.MinNative(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 Max(Floats128 left, Floats128 right) => new(Vector128.MaxNative(left.lanes, right.lanes));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 FlipSign(Floats128 value, Floats128 sign) => new(value.lanes ^ (sign.lanes & Vector128.Create(-0f)));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 IfLess(Floats128 left, Floats128 right, Floats128 then, Floats128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(Kernel.Inline)]
    public static uint LessBits(Floats128 left, Floats128 right) => Vector128.LessThan(left.lanes, right.lanes).ExtractMostSignificantBits();

    [MethodImpl(Kernel.Inline)]
    public static Floats128 BitsAsNumber(Floats128 value) => new(Vector128.ConvertToSingle(value.lanes.AsInt32()));

    [MethodImpl(Kernel.Inline)]
    public static Floats128 NumberAsBits(Floats128 value) => new(value.Truncated.AsSingle());

    [MethodImpl(Kernel.Inline)]
    public static (Floats128 Even, Floats128 Odd) Split(Floats128 first, Floats128 second) =>
        (new(Vector128.Narrow(first.lanes.AsUInt64(), second.lanes.AsUInt64()).AsSingle()),
         new(Vector128.Narrow(first.lanes.AsUInt64() >> 32, second.lanes.AsUInt64() >> 32).AsSingle()));

    [MethodImpl(Kernel.Inline)]
    public static (Floats128 First, Floats128 Second) Merge(Floats128 even, Floats128 odd) =>
        (new((Vector128.WidenLower(even.lanes.AsUInt32()) | (Vector128.WidenLower(odd.lanes.AsUInt32()) << 32)).AsSingle()),
         new((Vector128.WidenUpper(even.lanes.AsUInt32()) | (Vector128.WidenUpper(odd.lanes.AsUInt32()) << 32)).AsSingle()));

    [MethodImpl(Kernel.Inline)]
    public void Store(float* destination) => lanes.Store(destination);

    [MethodImpl(Kernel.Inline)]
    public void Store(int* destination) => Truncated.Store(destination);

    [MethodImpl(Kernel.Inline)]
    public void Store(short* destination) => *(long*)destination = Vector128.NarrowWithSaturation(Truncated, Truncated).AsInt64().ToScalar();
}
