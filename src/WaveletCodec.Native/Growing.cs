namespace WaveletCodec.Native;

/// <summary>Reads and writes the structures that begin with their own size, for callers that were built against an earlier or a later header.</summary>
internal static unsafe class Growing
{
    // No structure will come near this, so a larger size was never set.
    private const int MostBytes = 1024;

    /// <summary>Fields that the caller lacks are zero, as are all for a null pointer. Fields that only the caller knows must be zero.</summary>
    public static T Read<T>(T* structure)
        where T : unmanaged
    {
        var given = new ReadOnlySpan<byte>(structure, ReadSize(structure));
        int shared = Math.Min(given.Length, sizeof(T));
        if (given[shared..].ContainsAnyExcept((byte)0))
        {
            throw new ArgumentException("A structure sets a field that this version of the library does not know.");
        }

        T value = default;
        given[..shared].CopyTo(new(&value, shared));
        return value;
    }

    /// <summary>Writes the fields that the caller has room for, and clears those that only the caller knows.</summary>
    public static void Write<T>(T value, T* structure)
        where T : unmanaged
    {
        if (structure != null)
        {
            Span<byte> fields = new Span<byte>(structure, ReadSize(structure))[sizeof(nuint)..];
            fields.Clear();
            new Span<byte>(&value, Math.Min(sizeof(T), ReadSize(structure)))[sizeof(nuint)..].CopyTo(fields);
        }
    }

    public static int ReadSize<T>(T* structure)
        where T : unmanaged
    {
        nuint size = structure == null ? 0 : *(nuint*)structure;
        return structure == null || (size is > 0 and <= MostBytes && (int)size % sizeof(nuint) == 0)
            ? (int)size
            : throw new ArgumentException($"A structure's struct_size is {size}. Set it to the structure's sizeof.");
    }
}
