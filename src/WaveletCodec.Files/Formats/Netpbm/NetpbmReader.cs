namespace WaveletCodec.Files.Formats.Netpbm;

/// <summary>Streams the rows of a Netpbm file, with their exact values. Binary samples go straight to where they are wanted.</summary>
internal sealed class NetpbmReader : ImageSource
{
    private readonly ByteReader input;
    private readonly NetpbmHeader header;
    private readonly long firstSample;
    private readonly FileWork work;
    private readonly StringBuilder lateComments = new();
    private int nextRow;

    public NetpbmReader(ByteReader input, FileWork work)
    {
        (this.input, this.work) = (input, work);
        header = NetpbmHeader.Read(input, work);
        firstSample = input.Position;
        if (input.CanSeek && (input.Length - firstSample) / header.LeastRowBytes < Image.Height)
        {
            throw new InvalidDataException(
                $"The file is cut: {Image.Width}x{Image.Height} pixels do not fit in the {input.Length - firstSample} bytes after its header.");
        }
    }

    public override ImageInfo Image => header.Image;

    public override bool CanRewind => input.CanSeek;

    public override bool IsCompressed => header.IsText;

    public override void ReadRows(int firstRow, Span<byte> destination)
    {
        if (firstRow != nextRow)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(firstRow, 0);
            input.Position = firstSample;
        }

        if (header.IsText)
        {
            ReadText(destination);
        }
        else if (header.IsBitmap)
        {
            ReadBits(destination);
        }
        else
        {
            ReadBinary(destination);
        }

        nextRow = firstRow + (destination.Length / RowBytes);
        if (nextRow == Image.Height)
        {
            WarnOfTheRest();
        }
    }

    private void ReadBinary(Span<byte> samples)
    {
        Fill(samples);
        int most = Image.Layout.MaxValue;
        if (most > byte.MaxValue)
        {
            var wide = MemoryMarshal.Cast<byte, ushort>(samples);
            ByteOrder.Convert(samples, size: 2, isBigEndian: true);
            if (most < ushort.MaxValue && wide.IndexOfAnyExceptInRange((ushort)0, (ushort)most) is >= 0 and var at)
            {
                throw TooLarge(wide[at]);
            }
        }
        else if (most < byte.MaxValue && samples.IndexOfAnyExceptInRange((byte)0, (byte)most) is >= 0 and var at)
        {
            throw TooLarge(samples[at]);
        }
    }

    // In a bitmap 1 is black. Each row is unpacked in place, from its end.
    private void ReadBits(Span<byte> samples)
    {
        for (; !samples.IsEmpty; samples = samples[Image.Width..])
        {
            Fill(samples[..((Image.Width + 7) / 8)]);
            for (int x = Image.Width - 1; x >= 0; x--)
            {
                samples[x] = (byte)((~samples[x / 8] >> (7 - (x % 8))) & 1);
            }
        }
    }

    private void ReadText(Span<byte> samples)
    {
        int size = Image.Layout.BytesPerSample;
        for (int i = 0; i < samples.Length / size; i++)
        {
            int value = header.IsBitmap ? input.ReadDigit("next sample", lateComments) : input.ReadNumber("next sample", lateComments);
            if (value > Image.Layout.MaxValue)
            {
                throw TooLarge(value);
            }

            if (size == 1)
            {
                samples[i] = (byte)(header.IsBitmap ? 1 - value : value);
            }
            else
            {
                MemoryMarshal.Write(samples[(2 * i)..], (ushort)value);
            }
        }
    }

    private void Fill(Span<byte> bytes)
    {
        if (input.Read(bytes) < bytes.Length)
        {
            throw NetpbmText.Unexpected(-1, "last row");
        }
    }

    private void WarnOfTheRest()
    {
        input.SkipSpace(lateComments);
        if (lateComments.Length > 0)
        {
            work.LeaveOut("comments after its header");
            lateComments.Clear();
        }

        if (input.Peek(3) is { IsEmpty: false } rest)
        {
            work.Warn(NetpbmHeader.HasSignature(rest) ? "It holds more than one image; only the first is read." : "Bytes after the last row are ignored.");
        }
    }

    private InvalidDataException TooLarge(int sample) => new($"A sample is {sample}, above the maxval of {Image.Layout.MaxValue}.");
}
