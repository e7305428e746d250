namespace WaveletCodec.Files.Tags;

/// <summary>A tag's values, little-endian whatever their file is. They are read from it only when they are needed.</summary>
internal sealed class Field(FieldType type, int count, Func<byte[]> load)
{
    public Field(FieldType type, byte[] bytes)
        : this(type, bytes.Length / SizeOf(type), () => bytes)
    {
    }

    public FieldType Type => type;

    public int Count => count;

    public int Length => count * SizeOf(type);

    public byte[] Bytes => field ??= load();

    /// <summary>Where the values lie in their file.</summary>
    public long Offset { get; init; }

    /// <summary>Each byte as one letter, so that text in any encoding is written back as it was.</summary>
    public string Text => Encoding.Latin1.GetString(Bytes).TrimEnd('\0');

    public long[] Integers => [.. Enumerable.Range(0, count).Select(Integer)];

    public double[] Reals => [.. Enumerable.Range(0, count).Select(Real)];

    /// <summary>The bytes of one value, or 0 for an unknown type.</summary>
    public static int SizeOf(FieldType type) => type switch
    {
        FieldType.Byte or FieldType.Text or FieldType.SignedByte or FieldType.Undefined or FieldType.Utf8 => 1,
        FieldType.Short or FieldType.SignedShort => 2,
        FieldType.Long or FieldType.SignedLong or FieldType.Float or FieldType.Directory => 4,
        FieldType.Rational or FieldType.SignedRational or FieldType.Double or (>= FieldType.Long8 and <= FieldType.Directory8) => 8,
        _ => 0,
    };

    /// <summary>The bytes of the numbers that a byte order applies to. A fraction is two of them.</summary>
    public static int WordSizeOf(FieldType type) => type is FieldType.Rational or FieldType.SignedRational ? 4 : SizeOf(type);

    public static Field Of(FieldType type, params IEnumerable<long> values) => new(type, [.. values.SelectMany(value => ByteOrder.Little(value, SizeOf(type)))]);

    public static Field Shorts(params IEnumerable<long> values) => Of(FieldType.Short, values);

    public static Field Longs(params IEnumerable<long> values) => Of(FieldType.Long, values);

    public static Field Doubles(IEnumerable<double> values) => Of(FieldType.Double, values.Select(BitConverter.DoubleToInt64Bits));

    public static Field OfText(string text) => new(FieldType.Text, Encoding.Latin1.GetBytes(text + '\0'));

    public static Field Fraction(double value)
    {
        var (numerator, denominator) = Fractions.Nearest(value, uint.MaxValue);
        return Of(FieldType.Rational, numerator | (denominator << 32));
    }

    public byte[] InOrder(bool isBigEndian)
    {
        byte[] bytes = [.. Bytes];
        ByteOrder.Reverse(bytes, isBigEndian ? WordSizeOf(type) : 1);
        return bytes;
    }

    public long Integer(int index) => type is FieldType.Rational or FieldType.SignedRational or FieldType.Float or FieldType.Double
        ? (long)Real(index)
        : ByteOrder.Little(Bytes.AsSpan(index * SizeOf(type), SizeOf(type)));

    public double Real(int index)
    {
        long bits = ByteOrder.Little(Bytes.AsSpan(index * SizeOf(type), SizeOf(type)));
        return type switch
        {
            FieldType.Rational => (double)(uint)bits / (uint)(bits >> 32),
            FieldType.SignedRational => (double)(int)bits / (int)(bits >> 32),
            FieldType.Float => BitConverter.Int32BitsToSingle((int)bits),
            FieldType.Double => BitConverter.Int64BitsToDouble(bits),
            _ => bits,
        };
    }
}

/// <summary>TIFF 6.0, section 2, with the types that BigTIFF and EXIF 3 add.</summary>
internal enum FieldType
{
    Byte = 1,
    Text,
    Short,
    Long,
    Rational,
    SignedByte,
    Undefined,
    SignedShort,
    SignedLong,
    SignedRational,
    Float,
    Double,
    Directory,
    Long8 = 16,
    SignedLong8,
    Directory8,
    Utf8 = 129,
}
