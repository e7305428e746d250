namespace WaveletCodec.Native;

/// <summary><c>wavelet_bytes</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeBytes
{
    public byte* Data;
    public nuint Size;

    /// <summary>The bytes where they lie, if one array could hold them.</summary>
    public readonly ReadOnlyMemory<byte> AsMemory(string name)
    {
        if (Size != 0)
        {
            ArgumentNullException.ThrowIfNull(Data, name);
        }

        return new AddressMemory((nint)Data, (int)Argument.InRange<nuint>(Size, 0, int.MaxValue, $"The size of {name}")).Memory;
    }
}
