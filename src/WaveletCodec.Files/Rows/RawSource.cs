namespace WaveletCodec.Files.Rows;

/// <summary>Samples that lie in a file as they are, row after row.</summary>
internal sealed class RawSource(FileBytes file, long start, ImageInfo image, bool isBigEndian, bool isBottomUp = false) : ImageSource
{
    public override ImageInfo Image => image;

    /// <summary>Where so many pages end, which must be within the file.</summary>
    public static long EndOf(FileBytes file, long start, ImageInfo image, int pages) => (file.Length - start) / image.PixelBytes >= pages
        ? start + (pages * image.PixelBytes)
        : throw new InvalidDataException(
            $"The file is cut: {(pages > 1 ? $"{pages} pages of " : "")}{image.Width}x{image.Height} pixels do not fit in the {file.Length - start} bytes after its header.");

    public override void ReadRows(int firstRow, Span<byte> destination)
    {
        int rowBytes = RowBytes;
        if (isBottomUp)
        {
            for (int row = 0; row < destination.Length / rowBytes; row++)
            {
                file.Read(start + ((image.Height - 1L - firstRow - row) * rowBytes), destination.Slice(row * rowBytes, rowBytes));
            }
        }
        else
        {
            file.Read(start + ((long)firstRow * rowBytes), destination);
        }

        ByteOrder.Convert(destination, image.Layout.BytesPerSample, isBigEndian);
        if (image.Layout is { SampleType: SampleType.Unsigned8, MaxValue: 1 } && destination.ContainsAnyExceptInRange((byte)0, (byte)1))
        {
            throw new InvalidDataException("The file is damaged: a boolean is neither 0 nor 1.");
        }
    }
}
