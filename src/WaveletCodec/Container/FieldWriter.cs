namespace WaveletCodec.Container;

/// <summary>Writes what <see cref="FieldReader"/> takes.</summary>
internal static class FieldWriter
{
    public static void Numbers(this BinaryWriter fields, params ReadOnlySpan<int> values)
    {
        foreach (int value in values)
        {
            fields.Write7BitEncodedInt(value);
        }
    }
}
