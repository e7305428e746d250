using Microsoft.Win32.SafeHandles;

namespace WaveletCodec.Container;

/// <summary>Bytes that wait: the first ones in memory, and the rest in a temporary file that goes when the spool does.</summary>
internal sealed unsafe class Spool(long memoryBytes = 12 << 20) : IDisposable
{
    private const int PageSize = 1 << 17;

    // Each page has an arena of its own, so that it takes no more than its size and can go by itself.
    private readonly List<(Arena Memory, nint Start)?> pages = [];
    private readonly long memoryLimit = memoryBytes / PageSize * PageSize;
    private SafeFileHandle? file;

    public long Length { get; private set; }

    /// <summary>Returns where the bytes went. One thread at a time.</summary>
    public long Append(ReadOnlySpan<byte> bytes)
    {
        long start = Length;
        while (!bytes.IsEmpty && Length < memoryLimit)
        {
            if (Length % PageSize == 0)
            {
                var memory = new Arena();
                pages.Add((memory, (nint)memory.Allocate<byte>(PageSize)));
            }

            Span<byte> room = Page(Length, bytes.Length);
            bytes[..room.Length].CopyTo(room);
            bytes = bytes[room.Length..];
            Length += room.Length;
        }

        if (!bytes.IsEmpty)
        {
            RandomAccess.Write(file ??= CreateFile(), bytes, Length - memoryLimit);
            Length += bytes.Length;
        }

        return start;
    }

    /// <summary>Any number of threads at a time.</summary>
    public void Read(long position, Span<byte> destination)
    {
        while (!destination.IsEmpty)
        {
            int count;
            if (position < memoryLimit)
            {
                Span<byte> part = Page(position, destination.Length);
                part.CopyTo(destination);
                count = part.Length;
            }
            else if ((count = RandomAccess.Read(file!, destination, position - memoryLimit)) == 0)
            {
                throw new IOException("A temporary file was cut short by another program.");
            }

            destination = destination[count..];
            position += count;
        }
    }

    /// <summary>Frees the memory of bytes that will not be read again.</summary>
    public void ForgetBefore(long position)
    {
        for (int page = 0; page < Math.Min(pages.Count, position / PageSize); page++)
        {
            pages[page]?.Memory.Dispose();
            pages[page] = null;
        }
    }

    public void Dispose()
    {
        ForgetBefore(long.MaxValue);
        pages.Clear();
        file?.Dispose();
    }

    private static SafeFileHandle CreateFile()
    {
        // Where an open file can lose its name, it does so at once, and then not even a killed process leaves it behind.
        string path = Path.GetTempFileName();
        var handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return handle;
    }

    private Span<byte> Page(long position, int most) =>
        new((byte*)pages[(int)(position / PageSize)]!.Value.Start + (position % PageSize), Math.Min(most, PageSize - (int)(position % PageSize)));
}
