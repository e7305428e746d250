using System.Buffers.Binary;

namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>Reads the big-endian fields of a marker segment or a box.</summary>
internal ref struct Fields(ReadOnlySpan<byte> bytes, string name)
{
    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public int Byte() => Take(1)[0];

    public int Short() => BinaryPrimitives.ReadUInt16BigEndian(Take(2));

    public long Word() => BinaryPrimitives.ReadUInt32BigEndian(Take(4));

    public ReadOnlySpan<byte> Take(long count)
    {
        ReadOnlySpan<byte> taken = count <= Rest.Length ? Rest[..(int)count] : throw Faults.Damaged($"{name} is too short");
        Rest = Rest[taken.Length..];
        return taken;
    }
}

/// <summary>Writes the same fields.</summary>
internal static class FieldWriter
{
    extension(List<byte> bytes)
    {
        public List<byte> Byte(int value) => bytes.Bytes([(byte)value]);

        public List<byte> Short(int value) => bytes.Byte(value >> 8).Byte(value);

        public List<byte> Word(long value) => bytes.Short((int)(value >> 16)).Short((int)value);

        public List<byte> Bytes(ReadOnlySpan<byte> values)
        {
            bytes.AddRange(values);
            return bytes;
        }
    }
}
