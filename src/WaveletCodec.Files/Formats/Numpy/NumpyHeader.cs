using System.Globalization;
using System.Text.RegularExpressions;

namespace WaveletCodec.Files.Formats.Numpy;

/// <summary>The header of a .npy file, which is a Python dictionary as text.</summary>
/// <param name="Type">Such as <c>&lt;f4</c>: the byte order, the kind of number and its bytes.</param>
/// <param name="Shape">The length of each axis, the slowest first.</param>
/// <param name="IsColumnMajor">Whether the first axis is instead the fastest, as in Fortran.</param>
internal sealed partial record NumpyHeader(string Type, long[] Shape, bool IsColumnMajor = false)
{
    public const int MostAxes = 64;

    private const int MostBytes = 1 << 16;

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NumpyHeader Read(FileBytes file, out long end)
    {
        int lengthBytes = file.Read(Signature.Length, 1)[0] == 1 ? 2 : 4;
        long length = ByteOrder.Little(file.Read(8, lengthBytes));
        end = 8 + lengthBytes + length;
        string text = length <= MostBytes ? Encoding.Latin1.GetString(file.Read(8 + lengthBytes, length)) : "";
        var (type, shape, order) = (TypeEntry().Match(text), ShapeEntry().Match(text), OrderEntry().Match(text));
        if (!shape.Success || !order.Success || shape.Groups["side"].Captures.Count > MostAxes)
        {
            throw new InvalidDataException("The NumPy file is damaged: its header makes no sense.");
        }

        return new(
            type.Groups[1].Value,
            [.. shape.Groups["side"].Captures.Select(side => long.Parse(side.Value, CultureInfo.InvariantCulture))],
            order.Groups[1].Value == "True");
    }

    public static string TypeOf(PixelLayout layout) => layout is { SampleType: SampleType.Unsigned8, MaxValue: 1 }
        ? "|b1"
        : $"{(layout.BytesPerSample == 1 ? '|' : '<')}{layout.Kind switch { NumberKind.Float => 'f', NumberKind.Signed => 'i', _ => 'u' }}{layout.BytesPerSample}";

    public PixelLayout Layout(int channels) => Type switch
    {
        [_, 'b', '1'] => Layouts.Holding(channels, NumberKind.Unsigned, bits: 1),
        [_, 'u' or 'i' or 'f', '1' or '2' or '4' or '8'] =>
            Layouts.Holding(channels, Type[1] switch { 'f' => NumberKind.Float, 'i' => NumberKind.Signed, _ => NumberKind.Unsigned }, 8 * (Type[2] - '0')),
        _ => throw new NotSupportedException(
            $"Its elements are {(Type.Length == 0 ? "records" : $"of type {Type}")}. Only integers and floats of up to 32 bits, and booleans, can be read."),
    };

    /// <summary>Padded to <paramref name="length"/>, which is a multiple of 64.</summary>
    public byte[] ToBytes(int length)
    {
        string text = $"{{'descr': '{Type}', 'fortran_order': False, 'shape': ({string.Join(", ", Shape)}{(Shape.Length == 1 ? "," : "")}), }}";
        return [.. Signature, 1, 0, .. ByteOrder.Little(length - 10, 2), .. Encoding.ASCII.GetBytes(text.PadRight(length - 11) + '\n')];
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([^'"]{0,20})['"]""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*(?<side>[0-9]{1,18})L?\s*(,|(?=\))))*\s*\)""")]
    private static partial Regex ShapeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();
}
