using System.Globalization;

namespace WaveletCodec.Files.Formats.Netpbm;

/// <summary>Grey or RGB floats, bottom row first. The header's third number is a scale, whose sign gives the byte order.</summary>
internal static class PfmFile
{
    private const int MostHeaderBytes = 256;

    public static bool HasSignature(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'F' or (byte)'f', var next, ..] && NetpbmText.IsSpace(next);

    public static ImageSource Open(FileBytes file, FileWork work)
    {
        using var input = new ByteReader(new MemoryStream(file.Read(0, Math.Min(MostHeaderBytes, file.Length))));
        var comments = new StringBuilder();
        int channels = input.Peek(2)[1] == 'F' ? 3 : 1;
        input.Position = 2;
        int width = input.ReadNumber("width", comments), height = input.ReadNumber("height", comments);
        input.SkipSpace(comments);
        var text = new StringBuilder();
        int next;
        while ((next = input.ReadByte()) >= 0 && !NetpbmText.IsSpace(next))
        {
            text.Append((char)next);
        }

        if (!double.TryParse(text.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out double scale) || !double.IsNormal(scale) || width == 0 || height == 0)
        {
            throw new InvalidDataException("The PFM file is cut or damaged: its header needs a width, a height and a scale that are not 0.");
        }

        work.Limits.Check(width, height, channels);
        var metadata = Math.Abs(scale) == 1 ? ImageMetadata.None : ImageMetadata.None.WithText(Extras.PfmScale, Invariant($"{Math.Abs(scale)}"));
        metadata = comments.Length == 0 ? metadata : metadata.WithText(Extras.NetpbmComment, comments.ToString());
        var image = new ImageInfo(width, height, new(channels, SampleType.Float32)) { Metadata = metadata };
        long start = input.Position + (next == '\r' && input.PeekByte() == '\n' && file.Length - input.Position > image.PixelBytes ? 1 : 0);
        work.LeaveOutRest(file, RawSource.EndOf(file, start, image, pages: 1));
        return new RawSource(file, start, image, isBigEndian: scale > 0, isBottomUp: true);
    }

    public static void Write(OutputPage page, Stream output, FileWork work) => TemporaryStream.WriteSeekably(output, file =>
    {
        var (width, height, layout) = page.Image;
        bool isScaled = double.TryParse(page.Metadata.Left.Text(Extras.PfmScale), CultureInfo.InvariantCulture, out double scale) && scale is > 0 and <= double.MaxValue;
        string scaleText = isScaled && page.Metadata.Take(Extras.PfmScale).Count > 0 ? Invariant($"{scale}") : "1.0";
        file.Write(Encoding.ASCII.GetBytes(Invariant($"P{(layout.Channels == 3 ? 'F' : 'f')}\n{width} {height}\n-{scaleText}\n")));
        long end = file.Position + page.Image.PixelBytes;
        page.Rows.ForEachBatch(
            rows =>
            {
                ByteOrder.Convert(rows.Span, sizeof(float), isBigEndian: false);

                // Reversing all the rows and then each one turns the batch upside down.
                MemoryMarshal.Cast<byte, uint>(rows.Span).Reverse();
                for (int at = 0; at < rows.Length; at += page.Rows.RowBytes)
                {
                    MemoryMarshal.Cast<byte, uint>(rows.Span.Slice(at, page.Rows.RowBytes)).Reverse();
                }

                file.Position = end -= rows.Length;
                file.Write(rows.Span);
            },
            work.Cancellation);
    });
}
