using System.Numerics;
using System.Runtime.InteropServices;

namespace WaveletCodec.Support;

/// <summary>Zeroed pages between two stretches of addresses that cannot be touched. They serve <see cref="Fence"/>, on Linux only.</summary>
internal sealed unsafe partial class FencedPages : SafeHandle
{
    // Wide enough that an access some rows too far still lands in it.
    private const int FenceSize = 1 << 20;
    private const int NoAccess = 0, ReadAndWrite = 3, PrivateAnonymousUnreserved = 0x4022;

    // Mapping and faulting in fresh pages would take most of a fuzz test's time, so small ones are used again.
    private const int LargestSpare = 1 << 20, MostSpare = 4096;

    private static readonly Dictionary<nint, Stack<FencedPages>> Spare = [];
    private static int spareCount;

    private FencedPages(nint bytes)
        : base(invalidHandleValue: -1, ownsHandle: true)
    {
        Capacity = bytes;
        SetHandle(Map(0, Capacity + (2 * FenceSize), NoAccess, PrivateAnonymousUnreserved, -1, 0));
        if (IsInvalid || Protect(handle + FenceSize, Capacity, ReadAndWrite) != 0)
        {
            throw new InsufficientMemoryException($"The checked mode could not map {bytes} bytes.");
        }
    }

    public nint Capacity { get; }

    public override bool IsInvalid => handle == -1;

    public static FencedPages Rent(nint bytes)
    {
        nint capacity = bytes <= LargestSpare ? (nint)BitOperations.RoundUpToPowerOf2((nuint)bytes) : bytes;
        capacity = (capacity + Environment.SystemPageSize - 1) & -Environment.SystemPageSize;
        lock (Spare)
        {
            if (!Spare.TryGetValue(capacity, out Stack<FencedPages>? spare) || !spare.TryPop(out FencedPages? pages))
            {
                return new(capacity);
            }

            spareCount--;
            NativeMemory.Clear(pages.Place(bytes), (nuint)bytes);
            return pages;
        }
    }

    public void Return()
    {
        lock (Spare)
        {
            if (Capacity > LargestSpare || spareCount == MostSpare)
            {
                Dispose();
                return;
            }

            (CollectionsMarshal.GetValueRefOrAddDefault(Spare, Capacity, out _) ??= []).Push(this);
            spareCount++;
        }
    }

    /// <summary>Where a buffer lies so that its checked end touches a fence.</summary>
    public void* Place(nint bytes) => (void*)(handle + FenceSize + (Fence.IsAtStart ? 0 : Capacity - bytes));

    protected override bool ReleaseHandle() => Unmap(handle, Capacity + (2 * FenceSize)) == 0;

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint address, nint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nint address, nint length, int protection);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(nint address, nint length);
}
