using System.IO.Compression;

namespace WaveletCodec.Files.Formats.Png;

/// <summary>Inflates and unfilters a PNG's rows as they are asked for. An interlaced file gives them only all at once.</summary>
internal sealed class PngRows(PngHeader header, ImageInfo image, Func<PngData> openData, FileWork work) : ImageSource
{
    // Where each of Adam7's passes starts, and how far it steps (PNG, section 8.2).
    private static readonly (int X, int Y, int Across, int Down)[] Passes =
        [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)];

    private readonly byte[] filtered = new byte[1 + PngFilters.Padded(header.StoredBytes(header.Width))];
    private byte[] above = new byte[PngFilters.Padded(header.StoredBytes(header.Width))];
    private byte[] current = new byte[PngFilters.Padded(header.StoredBytes(header.Width))];
    private PngData? data;
    private ZLibStream? inflated;

    public override ImageInfo Image => image;

    public override bool IsCompressed => true;

    public static InvalidDataException EndsEarly(PngHeader header) => new($"The PNG file is cut: it ends before its {header.Width}x{header.Height} pixels do.");

    public override void ReadRows(int firstRow, Span<byte> destination)
    {
        if (firstRow == 0)
        {
            inflated?.Dispose();
            inflated = new(data = openData(), CompressionMode.Decompress);
            Array.Clear(above);
        }

        if (header.IsInterlaced)
        {
            ReadPasses(destination);
        }

        for (int at = 0; !header.IsInterlaced && at < destination.Length; at += RowBytes)
        {
            ReadRow(destination.Slice(at, RowBytes), image.Width);
        }

        if (firstRow + (destination.Length / RowBytes) == image.Height)
        {
            CheckTheEnd();
        }
    }

    public override void Dispose()
    {
        inflated?.Dispose();
        data?.Dispose();
        base.Dispose();
    }

    private void ReadPasses(Span<byte> whole)
    {
        int size = image.Layout.BytesPerPixel;
        byte[] row = new byte[RowBytes];
        foreach (var (left, top, across, down) in Passes.Where(pass => pass.X < image.Width))
        {
            int count = (image.Width - left + across - 1) / across;
            Array.Clear(above);
            for (int y = top; y < image.Height; y += down)
            {
                ReadRow(row.AsSpan(0, count * size), count);
                for (int x = 0; x < count; x++)
                {
                    row.AsSpan(x * size, size).CopyTo(whole[((y * RowBytes) + ((left + (x * across)) * size))..]);
                }
            }
        }
    }

    private void ReadRow(Span<byte> samples, int pixels)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        int length = header.StoredBytes(pixels);
        if (Inflate(filtered.AsSpan(0, 1 + length)) <= length)
        {
            throw EndsEarly(header);
        }

        PngFilters.Undo(filtered[0], filtered.AsSpan(1), above, current, length, header.FilterStep);
        if (header.Bits < 8)
        {
            Samples.Unpack(current, header.Bits, samples, size: 1);
        }
        else
        {
            current.AsSpan(0, length).CopyTo(samples);
            ByteOrder.Convert(samples, header.Bits / 8, isBigEndian: true);
        }

        (above, current) = (current, above);
    }

    // Reading on is what makes the stream check its sum.
    private void CheckTheEnd()
    {
        if (Inflate(filtered.AsSpan(0, 1)) > 0 || data!.HasMore)
        {
            work.LeaveOut("data after the last row");
        }
        else if (data.RanOut)
        {
            work.Warn("Its pixels end without their checksum.");
        }
    }

    private int Inflate(Span<byte> bytes)
    {
        try
        {
            return inflated!.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception flaw) when (Inflating.IsDamage(flaw))
        {
            throw new InvalidDataException($"The PNG file is damaged: {(data!.IsDamaged ? "the checksum of its pixels fails" : "its pixels do not decompress")}.", flaw);
        }
    }
}
