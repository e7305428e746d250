using System.Buffers.Binary;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 2: the types of the container's fields.</summary>
internal sealed class FieldReader(byte[] bytes)
{
    public int Position { get; private set; }

    public int Remaining => bytes.Length - Position;

    public static void Require(bool condition, string rule)
    {
        if (!condition)
        {
            throw new InvalidDataException($"The file breaks the format's rule for {rule}.");
        }
    }

    public static uint Crc32(ReadOnlySpan<byte> data)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in data)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return ~crc;
    }

    public byte[] Bytes(int count)
    {
        Require(count <= Remaining, "its length");
        Position += count;
        return bytes[(Position - count)..Position];
    }

    public int Number(string name, int least = 0, int most = int.MaxValue)
    {
        long value = 0;
        for (int shift = 0, next = 128; next >= 128; shift += 7)
        {
            Require(shift < 35, name);
            next = Bytes(1)[0];
            value |= (long)(next & 127) << shift;
        }

        Require(value >= least && value <= most, name);
        return (int)value;
    }

    public float Float() => BinaryPrimitives.ReadSingleLittleEndian(Bytes(4));

    public double Double() => BinaryPrimitives.ReadDoubleLittleEndian(Bytes(8));

    public uint Checksum() => BinaryPrimitives.ReadUInt32LittleEndian(Bytes(4));
}
