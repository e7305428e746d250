using System.Numerics;
using System.Runtime.InteropServices;

namespace WaveletCodec.Pixels;

/// <summary>Samples of any type as doubles, which hold them all exactly.</summary>
internal static class SampleValues
{
    public static void Read(ReadOnlySpan<byte> samples, SampleType type, Span<double> values)
    {
        switch (type)
        {
            case SampleType.Unsigned8: Read<byte>(samples, values); break;
            case SampleType.Signed8: Read<sbyte>(samples, values); break;
            case SampleType.Unsigned16: Read<ushort>(samples, values); break;
            case SampleType.Signed16: Read<short>(samples, values); break;
            case SampleType.Unsigned32: Read<uint>(samples, values); break;
            case SampleType.Signed32: Read<int>(samples, values); break;
            case SampleType.Float16: Read<Half>(samples, values); break;
            default: Read<float>(samples, values); break;
        }
    }

    /// <summary>Stores values that the type holds exactly, as <see cref="RealSamples.Nearest"/> gives them.</summary>
    public static void Write(ReadOnlySpan<double> values, SampleType type, Span<byte> samples)
    {
        switch (type)
        {
            case SampleType.Unsigned8: Write<byte>(values, samples); break;
            case SampleType.Signed8: Write<sbyte>(values, samples); break;
            case SampleType.Unsigned16: Write<ushort>(values, samples); break;
            case SampleType.Signed16: Write<short>(values, samples); break;
            case SampleType.Unsigned32: Write<uint>(values, samples); break;
            case SampleType.Signed32: Write<int>(values, samples); break;
            case SampleType.Float16: Write<Half>(values, samples); break;
            default: Write<float>(values, samples); break;
        }
    }

    private static void Read<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> samples = MemoryMarshal.Cast<byte, T>(bytes);
        for (int index = 0; index < samples.Length; index++)
        {
            values[index] = double.CreateTruncating(samples[index]);
        }
    }

    private static void Write<T>(ReadOnlySpan<double> values, Span<byte> bytes)
        where T : unmanaged, INumberBase<T>
    {
        // Processors differ in the bits of a NaN that they convert, so each is stored as the one quiet NaN without a sign.
        Span<T> samples = MemoryMarshal.Cast<byte, T>(bytes);
        T notANumber = typeof(T) == typeof(Half) ? Unsafe.BitCast<ushort, T>(0x7E00) : typeof(T) == typeof(float) ? Unsafe.BitCast<int, T>(0x7FC00000) : default;
        for (int index = 0; index < samples.Length; index++)
        {
            samples[index] = double.IsNaN(values[index]) ? notANumber : T.CreateTruncating(values[index]);
        }
    }
}
