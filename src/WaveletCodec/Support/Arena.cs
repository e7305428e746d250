using System.Runtime.InteropServices;

namespace WaveletCodec.Support;

/// <summary>Zeroed, aligned working memory outside the managed heap, freed all at once.</summary>
/// <remarks>The alignment is for speed only: the checked mode gives it up, to put each buffer against a <see cref="Fence"/>.</remarks>
internal sealed unsafe partial class Arena : IDisposable
{
    private const int Alignment = 64, SmallSegment = 128 << 10, LargePage = 2 << 20;

    // What is not touched costs nothing. Up to 32 MiB, though, glibc may serve a request from its heap, where it clears all of it and keeps it when freed.
    private const int LargeSegment = 32 * LargePage;

    private readonly List<nint> segments = [];
    private readonly List<FencedPages> fenced = [];
    private readonly MemoryBudget? budget = MemoryBudget.Current;
    private nint next, end;
    private long total, taken;

    ~Arena() => Free();

    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        nint bytes = checked((nint)(((count * sizeof(T)) + Alignment) & -Alignment));
        lock (segments)
        {
            budget?.Take(bytes);
            taken += bytes;
            if (Fence.IsOn)
            {
                return (T*)AddFenced((nint)(count * sizeof(T)));
            }

            if (end - next < bytes)
            {
                AddSegment(bytes);
            }

            next += bytes;
            return (T*)(next - bytes);
        }
    }

    public T* Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        T* copy = Allocate<T>(values.Length);
        values.CopyTo(new Span<T>(copy, values.Length));
        return copy;
    }

    public void Dispose()
    {
        Free();
        if (Fence.IsOn)
        {
            fenced.ForEach(pages => pages.Return());
            fenced.Clear();
        }

        GC.SuppressFinalize(this);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);

    // Touching fresh memory in small pages can take longer than coding the image. Linux often gives large ones only on request.
    private static void AskForLargePages(nint address, nint length)
    {
        const int HugePageAdvice = 14;
        if (OperatingSystem.IsLinux())
        {
            _ = Advise(address, (nuint)length, HugePageAdvice);
        }
    }

    private void* AddFenced(nint bytes)
    {
        fenced.Add(FencedPages.Rent(bytes));
        return fenced[^1].Place(bytes);
    }

    private void AddSegment(nint least)
    {
        bool isLarge = total + least > 2 * SmallSegment;
        nint alignment = isLarge ? LargePage : Alignment;
        nint length = (Math.Max(least, isLarge ? LargeSegment : SmallSegment) + alignment - 1) & -alignment;
        nint segment = (nint)NativeMemory.AllocZeroed((nuint)(length + alignment));
        segments.Add(segment);
        next = (segment + alignment - 1) & -alignment;
        (end, total) = (next + length, total + length);
        if (isLarge)
        {
            AskForLargePages(next, length);
        }
    }

    private void Free()
    {
        segments.ForEach(segment => NativeMemory.Free((void*)segment));
        segments.Clear();
        budget?.Give(taken);
        taken = next = end = 0;
    }
}
