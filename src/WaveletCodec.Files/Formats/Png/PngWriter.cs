namespace WaveletCodec.Files.Formats.Png;

/// <summary>
/// Writes a PNG by rows. Blocks of rows are filtered and compressed apart, on the other cores, and join into one zlib stream.
/// Their size follows the image alone, so the bytes are the same on any number of threads.
/// </summary>
internal static class PngWriter
{
    private const int BlockBytes = 1 << 19;

    /// <summary>The samples fill 8 or 16 bits, or are grey of 1, 2 or 4.</summary>
    public static void Write(OutputPage page, Stream output, FileWork work)
    {
        var (width, height, layout) = page.Image;
        int colorType = (layout.ColorCount == 3 ? PngHeader.Rgb : PngHeader.Grey) | (layout.HasAlpha ? PngHeader.GreyAlpha : 0);
        var header = new PngHeader(width, height, layout.Bits, colorType);
        output.Write(PngChunk.Signature);
        PngChunk.Write(output, "IHDR", header.ToBytes());
        PngMetadata.Write(page.Metadata, layout, output);

        int rows = page.Image.RowsIn(BlockBytes), rowBytes = page.Rows.RowBytes;
        uint checksum = Adler32.OfNothing;
        using var blocks = new OrderedWork<Block>(rows == height ? 1 : work.Threads, () => new(header, rows, rowBytes), block => block.Compress(), block =>
        {
            checksum = Adler32.Join(checksum, block.Checksum, block.FilteredBytes);
            output.Write(block.Chunk);
        });
        byte[] above = new byte[rowBytes];
        for (int top = 0; top < height; top += rows)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            var block = blocks.Next();
            (block.IsFirst, block.Rows) = (top == 0, Math.Min(rows, height - top));
            above.CopyTo(block.Pixels, 0);
            page.Rows.ReadRows(top, block.Pixels.AsMemory(rowBytes, block.Rows * rowBytes));
            block.Pixels.AsSpan(block.Rows * rowBytes, rowBytes).CopyTo(above);
            blocks.Start(block);
        }

        blocks.Finish();
        PngChunk.Write(output, "IDAT", Deflater.Ending(checksum));
        PngChunk.Write(output, "IEND", []);
    }

    private sealed class Block(PngHeader header, int mostRows, int rowBytes)
    {
        private readonly int length = header.StoredBytes(header.Width);
        private readonly byte[] filtered = GC.AllocateUninitializedArray<byte>(PngFilters.Padded(mostRows * (1 + header.StoredBytes(header.Width))));
        private readonly Deflater deflater = new();
        private byte[] row = new byte[PngFilters.Margin + PngFilters.Padded(rowBytes)], above = new byte[PngFilters.Margin + PngFilters.Padded(rowBytes)];

        /// <summary>The row above the block, and then its own.</summary>
        public byte[] Pixels { get; } = GC.AllocateUninitializedArray<byte>((1 + mostRows) * rowBytes);

        public int Rows { get; set; }

        public bool IsFirst { get; set; }

        public int FilteredBytes => Rows * (1 + length);

        public uint Checksum { get; private set; }

        public Span<byte> Chunk => deflater.Written;

        public void Compress()
        {
            Store(0, above);
            for (int y = 0; y < Rows; y++, (row, above) = (above, row))
            {
                Store(1 + y, row);
                int filter = header.Bits < 8 ? PngFilters.None : PngFilters.Choose(row, above, length, header.FilterStep);
                PngFilters.Apply(filter, row, above, length, header.FilterStep, filtered.AsSpan(y * (1 + length)));
            }

            Checksum = Adler32.Of(filtered.AsSpan(0, FilteredBytes));
            deflater.Clear();
            deflater.AddBare([0, 0, 0, 0, .. "IDAT"u8, .. IsFirst ? Deflater.Beginning : []]);
            deflater.Add(filtered.AsSpan(0, FilteredBytes));
            deflater.AddBare([0, 0, 0, 0]);
            PngChunk.Seal(Chunk);
        }

        private void Store(int index, byte[] padded)
        {
            ReadOnlySpan<byte> samples = Pixels.AsSpan(index * rowBytes, rowBytes);
            var stored = padded.AsSpan(PngFilters.Margin, length);
            if (header.Bits < 8)
            {
                Samples.Pack(samples, size: 1, header.Bits, stored);
                return;
            }

            samples.CopyTo(stored);
            ByteOrder.Convert(stored, header.Bits / 8, isBigEndian: true);
        }
    }
}
