namespace WaveletCodec.Simd;

/// <summary>A single lane: what each operation means, and the path of processors without vectors.</summary>
internal readonly unsafe struct OneFloat(float value) : IFloats<OneFloat>
{
    public static int Count => 1;

    public float Value { get; } = value;

    public static implicit operator OneFloat(float value) => new(value);

    public static OneFloat operator +(OneFloat left, OneFloat right) => new(left.Value + right.Value);

    public static OneFloat operator -(OneFloat left, OneFloat right) => new(left.Value - right.Value);

    public static OneFloat operator *(OneFloat left, OneFloat right) => new(left.Value * right.Value);

    public static OneFloat operator /(OneFloat left, OneFloat right) => new(left.Value / right.Value);

    public static OneFloat Load(float* source) => *source;

    public static OneFloat Load(int* source) => new(*source);

    public static OneFloat Load(short* source) => *source;

    public static OneFloat LoadField(int* source, byte shift, int mask) => new((*source >> shift) & mask);

    public static OneFloat Abs(OneFloat value) => MathF.Abs(value.Value);

    public static OneFloat Floor(OneFloat value) => MathF.Floor(value.Value);

    public static OneFloat Sqrt(OneFloat value) => MathF.Sqrt(value.Value);

    public static OneFloat GuessInverseSqrt(OneFloat value) => 1 / MathF.Sqrt(value.Value);

    public static OneFloat Min(OneFloat left, OneFloat right) => float.MinNative(left.Value, right.Value);

    public static OneFloat Max(OneFloat left, OneFloat right) => float.MaxNative(left.Value, right.Value);

    public static OneFloat FlipSign(OneFloat value, OneFloat sign) => float.IsNegative(sign.Value) ? -value.Value : value.Value;

    public static OneFloat IfLess(OneFloat left, OneFloat right, OneFloat then, OneFloat otherwise) => left.Value < right.Value ? then : otherwise;

    public static uint LessBits(OneFloat left, OneFloat right) => left.Value < right.Value ? 1u : 0;

    public static OneFloat BitsAsNumber(OneFloat value) => BitConverter.SingleToInt32Bits(value.Value);

    public static OneFloat NumberAsBits(OneFloat value) => BitConverter.Int32BitsToSingle((int)value.Value);

    public static (OneFloat Even, OneFloat Odd) Split(OneFloat first, OneFloat second) => (first, second);

    public static (OneFloat First, OneFloat Second) Merge(OneFloat even, OneFloat odd) => (even, odd);

    public void Store(float* destination) => *destination = Value;

    public void Store(int* destination) => *destination = (int)Value;

    public void Store(short* destination) => *destination = short.CreateSaturating((int)Value);
}
