namespace WaveletCodec.Files.Support;

/// <summary>A stream that cannot seek, with its first bytes put back in front.</summary>
internal sealed class PeekedStream(ReadOnlyMemory<byte> start, Stream rest) : ForwardStream
{
    /// <summary>Reads a stream's first bytes, and gives a stream that still has them.</summary>
    public static (byte[] Start, Stream Whole) Of(Stream input, int count)
    {
        byte[] start = new byte[count];
        start = start[..input.ReadAtLeast(start, count, throwOnEndOfStream: false)];
        if (!input.CanSeek)
        {
            return (start, new PeekedStream(start, input));
        }

        input.Position -= start.Length;
        return (start, input);
    }

    public override int Read(Span<byte> buffer)
    {
        if (start.IsEmpty)
        {
            return rest.Read(buffer);
        }

        int count = Math.Min(start.Length, buffer.Length);
        start.Span[..count].CopyTo(buffer);
        start = start[count..];
        return count;
    }
}
