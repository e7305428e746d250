namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>The step of each subband of a component: the part that QCD and QCC share (T.800, A.6.4).</summary>
internal sealed record StepTable(QuantizationStyle Style, int GuardBits, StepSize[] Steps)
{
    private const int MostBands = 97;

    public static StepTable Read(Fields fields)
    {
        int first = fields.Byte();
        var style = (QuantizationStyle)(first & 31);
        if (style > QuantizationStyle.Expounded)
        {
            throw Faults.Part2("trellis-coded or variable quantization");
        }

        var steps = new StepSize[Math.Clamp(fields.Rest.Length / (style == QuantizationStyle.None ? 1 : 2), 1, MostBands)];
        foreach (ref StepSize step in steps.AsSpan())
        {
            int value = style == QuantizationStyle.None ? (fields.Byte() & 0xF8) << 8 : fields.Short();
            step = new(value >> 11, value & 0x7FF);
        }

        return new(style, first >> 5, steps);
    }

    /// <summary>Subbands count from the lowpass one to the finest HH. Derived steps follow E-5.</summary>
    public StepSize Step(int band) =>
        Style == QuantizationStyle.Derived ? Steps[0] with { Exponent = Steps[0].Exponent - (Math.Max(0, band - 1) / 3) }
        : band < Steps.Length ? Steps[band]
        : throw Faults.Damaged("a subband has no step size");

    /// <summary>How many bits a subband's magnitudes may have (E-2).</summary>
    public int Planes(int band) => GuardBits + Step(band).Exponent - 1;

    public List<byte> Write(List<byte> bytes)
    {
        bytes.Byte((GuardBits << 5) | (int)Style);
        foreach (var (exponent, mantissa) in Steps)
        {
            _ = Style == QuantizationStyle.None ? bytes.Byte(exponent << 3) : bytes.Short((exponent << 11) | mantissa);
        }

        return bytes;
    }
}

internal enum QuantizationStyle
{
    None,
    Derived,
    Expounded,
}

/// <summary>A step as the file has it, relative to a subband's range.</summary>
internal readonly record struct StepSize(int Exponent, int Mantissa)
{
    /// <summary>The bits of a subband's nominal range: each highpass filter doubles it (E-4).</summary>
    public static int RangeBits(int depth, BandKind kind) => depth + BitOperations.PopCount((uint)kind);

    /// <summary>The nearest step to a value whose exponent is within bounds.</summary>
    public static StepSize Nearest(double step, int rangeBits, int largestExponent)
    {
        double share = Math.Clamp(Math.ScaleB(step, -rangeBits), Math.ScaleB(1, -largestExponent), 0.999);
        int exponent = -Math.ILogB(share);
        return new(exponent, Math.Min(2047, (int)Math.Round((Math.ScaleB(share, exponent) - 1) * 2048)));
    }

    /// <summary>E-3.</summary>
    public double Value(int rangeBits) => Math.ScaleB(1 + (Mantissa / 2048.0), rangeBits - Exponent);
}
