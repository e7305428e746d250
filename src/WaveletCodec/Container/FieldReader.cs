using System.Buffers.Binary;

namespace WaveletCodec.Container;

/// <summary>Takes the fields of a header or a metadata chunk, whose checksum has held, and refuses those that make no sense.</summary>
internal ref struct FieldReader(ReadOnlySpan<byte> bytes)
{
    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public static DamagedFileException Invalid(string field) => new($"The file is damaged: its {field} is not valid.");

    public static UnsupportedFileException Unknown(string what, int value) =>
        new($"The file uses {what} {value}, which this version of WaveletCodec does not know. A later one may open it.");

    public ReadOnlySpan<byte> Bytes(int count, string field)
    {
        ReadOnlySpan<byte> taken = count <= Rest.Length ? Rest[..count] : throw Invalid(field);
        Rest = Rest[count..];
        return taken;
    }

    /// <summary>Seven bits a byte, lowest first; the top bit says that more follow.</summary>
    public int Number(string field, int least = 0, int most = int.MaxValue)
    {
        long value = 0;
        for (int shift = 0; shift < 35; shift += 7)
        {
            byte part = Bytes(1, field)[0];
            value |= (part & 127L) << shift;
            if (part < 128)
            {
                return value >= least && value <= most ? (int)value : throw Invalid(field);
            }
        }

        throw Invalid(field);
    }

    /// <summary>A number below <paramref name="count"/>. Any other is taken to come from a later version.</summary>
    public int Known(string field, int count) => Number(field) is var value && value < count ? value : throw Unknown(field, value);

    public float Single(string field, float least, float most) =>
        BinaryPrimitives.ReadSingleLittleEndian(Bytes(sizeof(float), field)) is var value && value >= least && value <= most ? value : throw Invalid(field);

    public double Double(string field) => BinaryPrimitives.ReadDoubleLittleEndian(Bytes(sizeof(double), field));

    public double Double(string field, double least, double most) => Double(field) is var value && value >= least && value <= most ? value : throw Invalid(field);
}
