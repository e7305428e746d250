namespace WaveletCodec.Simd;

/// <summary>A single lane: what each operation means, and the path of processors without vectors.</summary>
internal readonly unsafe struct OneShort(int value) : IShorts<OneShort>
{
    private readonly short value = (short)value;

    public static int Count => 1;

    public static bool HasManyRegisters => false;

    public static OneShort operator -(OneShort left, OneShort right) => new(left.value - right.value);

    public static OneShort Load(short* source) => new(*source);

    public static OneShort Of(short value) => new(value);

    public static OneShort Repeat(int* twice) => new(*twice);

    public static OneShort Product(OneShort left, OneShort right) => new(((left.value * right.value) + (1 << 14)) >> 15);

    public static OneShort Pair(OneShort first, OneShort second) => new(byte.CreateSaturating(first.value) | (byte.CreateSaturating(second.value) << 8));

    public static (OneShort Even, OneShort Odd) Split(OneShort first, OneShort second) => (first, second);

    public static (OneShort First, OneShort Second) Merge(OneShort even, OneShort odd) => (even, odd);

    public static OneShort Before(OneShort earlier, OneShort latest) => earlier;

    public OneShort AddProduct(OneShort left, OneShort right) => new(value + Product(left, right).value);

    public OneShort AddPairs(OneShort pairs, int* weights) =>
        new(value + ((byte)pairs.value * PairWeights.First(weights)) + ((byte)(pairs.value >> 8) * PairWeights.Second(weights)));

    public OneShort AddSaturated(OneShort other) => new(short.CreateSaturating(value + other.value));

    public OneShort Abs() => new(Math.Abs((int)value));

    public OneShort Log() => new(BitConverter.SingleToInt32Bits(value) >> 19);

    public OneShort Into(float dividend) => new((int)Math.Min(dividend / value, short.MaxValue));

    public OneShort Rectify() => new(Math.Clamp((int)value, 0, 4095) << 3);

    public void Store(short* destination) => *destination = value;
}
