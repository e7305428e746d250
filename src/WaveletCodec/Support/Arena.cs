using System.Runtime.InteropServices;

namespace WaveletCodec.Support;

/// <summary>Zeroed, aligned working memory outside the managed heap, freed all at once.</summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int Alignment = 64;

    private readonly List<nint> blocks = [];

    ~Arena() => Free();

    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        nint block = (nint)NativeMemory.AllocZeroed(checked((nuint)((count * sizeof(T)) + Alignment)));
        lock (blocks)
        {
            blocks.Add(block);
        }

        return (T*)((block + Alignment - 1) & -Alignment);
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
        GC.SuppressFinalize(this);
    }

    private void Free()
    {
        blocks.ForEach(block => NativeMemory.Free((void*)block));
        blocks.Clear();
    }
}
