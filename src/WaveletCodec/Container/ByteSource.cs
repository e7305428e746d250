using System.Buffers;

namespace WaveletCodec.Container;

/// <summary>
/// Reads a stream forward and never further than asked, so that another image can follow. With <c>isAsync</c> off every task
/// is complete when it is returned, which lets one parser serve both kinds of caller.
/// </summary>
internal sealed class ByteSource(Stream stream, bool isAsync, CancellationToken cancellation)
{
    private const int PieceSize = 1 << 16;

    // A file that is still being written may go on after its end was seen, but a decode knows only one cut.
    private bool hasEnded;

    public delegate void Consumer(ReadOnlySpan<byte> piece);

    /// <summary>How many bytes of the current page were read or skipped.</summary>
    public long Position { get; private set; }

    /// <summary>How many pages came before the current one.</summary>
    public int Page { get; private set; }

    /// <summary>How many bytes those took.</summary>
    public long PageStart { get; private set; }

    /// <summary>Starts the next page at the current position.</summary>
    public ByteSource TurnPage()
    {
        (Page, PageStart, Position) = (Page + 1, PageStart + Position, 0);
        return this;
    }

    /// <summary>Fills the buffer unless the stream ends first, and returns the count.</summary>
    public async ValueTask<int> ReadAsync(Memory<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        if (hasEnded)
        {
            return 0;
        }

        int count = isAsync
            ? await stream.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation).ConfigureAwait(false)
            : stream.ReadAtLeast(buffer.Span, buffer.Length, throwOnEndOfStream: false);
        (Position, hasEnded) = (Position + count, count < buffer.Length);
        return count;
    }

    /// <summary>Hands bytes on in pieces, so that a false length allocates nothing. Returns whether they were all there.</summary>
    public async ValueTask<bool> CopyAsync(long count, Consumer consume)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(PieceSize);
        for (int read = -1; count > 0 && read != 0; count -= read)
        {
            read = await ReadAsync(buffer.AsMemory(0, (int)Math.Min(count, PieceSize))).ConfigureAwait(false);
            consume(buffer.AsSpan(0, read));
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return count == 0;
    }

    /// <summary>Moves on to a position, and returns whether the stream reaches it.</summary>
    public ValueTask<bool> SkipToAsync(long position)
    {
        if (position == Position || hasEnded || !stream.CanSeek)
        {
            return CopyAsync(position - Position, _ => { });
        }

        long step = Math.Clamp(stream.Length - stream.Position, 0, position - Position);
        stream.Seek(step, SeekOrigin.Current);
        (Position, hasEnded) = (Position + step, Position + step < position);
        return new(!hasEnded);
    }
}
