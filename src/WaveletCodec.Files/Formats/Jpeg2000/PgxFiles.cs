namespace WaveletCodec.Files.Formats.Jpeg2000;

/// <summary>Decodes a JPEG 2000 file to one PGX file for each component, the form in which the standard checks conformance (T.803).</summary>
/// <remarks>There may be thousands, and their rows come in turns. So they wait in one stream, and none is written unless all have decoded.</remarks>
internal sealed class PgxFiles : IDisposable
{
    public const string Extension = ".pgx";

    private const int MostComponents = 16384;

    private readonly TemporaryStream samples = new();
    private (Jpeg2000Component Component, long Start)[] parts = [];
    private byte[] row = [];
    private long length;

    public int Count => parts.Length;

    public Conversion Decode(Stream input, DecodeOptions options, ConversionOptions conversion, CancellationToken cancellation)
    {
        options = options with { Page = conversion.Page ?? 0, Limits = options.Limits with { MaxChannels = MostComponents } };
        using var reader = new ByteReader(input);
        var file = Wavelet.HasSignature(reader.Peek(Jpeg2000File.SignatureLength))
            ? throw new NotSupportedException("PGX is for the components of JPEG 2000 files. Decode a .wvl file to .pam, .tif or .npy.")
            : reader.Whole();
        var info = Jpeg2000Codec.Identify(file.Rewound(), options.Limits);
        parts = [.. info.Components.Select(component => (component with { Width = 0, Height = 0 }, 0L))];
        var losses = Jpeg2000Codec.DecodeComponents(file.Rewound(), Take, options, conversion.Layers, cancellation);
        var first = parts[0].Component;
        var layout = info.Layout ?? Layouts.Holding(1, NumberKind.Unsigned, first.Depth);
        return new(new(first.Width, first.Height, layout), info.IsReversible && conversion.Layers is null, [])
        {
            InputBytes = info.Length,
            Losses = losses,
            BitsPerPixel = 8.0 * info.Length / Math.Max(1, (long)info.Width * info.Height),
        };
    }

    public void Write(int index, Stream output)
    {
        var (component, start) = parts[index];
        output.Write(Encoding.ASCII.GetBytes(Invariant($"PG ML {(component.IsSigned ? '-' : '+')}{component.Depth} {component.Width} {component.Height}\n")));
        new FileBytes(samples, origin: 0).Slice(start, (long)component.Width * component.Height * SizeOf(component)).CopyTo(output);
    }

    public void Dispose() => samples.Dispose();

    private static int SizeOf(Jpeg2000Component component) => component.Depth <= 8 ? 1 : component.Depth <= 16 ? 2 : 4;

    private void Take(int index, Jpeg2000Component component, int number, ReadOnlySpan<int> values)
    {
        int size = SizeOf(component), rowBytes = values.Length * size;
        if (number == 0)
        {
            parts[index] = (component, length);
            length += (long)rowBytes * component.Height;
            row = row.Length < rowBytes ? new byte[rowBytes] : row;
        }

        for (int x = 0; x < values.Length; x++)
        {
            Samples.Set(row, size, x, (uint)values[x]);
        }

        ByteOrder.Convert(row.AsSpan(0, rowBytes), size, isBigEndian: true);
        samples.Position = parts[index].Start + ((long)number * rowBytes);
        samples.Write(row.AsSpan(0, rowBytes));
    }
}
