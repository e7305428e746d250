using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Boxes;

/// <summary>The palette box (T.800, I.5.3.4): for each column its depth and sign, and a sample for every entry.</summary>
internal sealed record Palette(Jpeg2000Component[] Formats, int[][] Columns)
{
    public static Palette Read(Fields fields)
    {
        int entries = fields.Short(), count = fields.Byte();
        Faults.Require(entries > 0 && count > 0 && entries * count <= fields.Rest.Length, "its palette is empty or too short");
        var palette = new Palette(new Jpeg2000Component[count], new int[count][]);
        for (int column = 0; column < count; column++)
        {
            int depth = fields.Byte(), bits = (depth & 0x7F) + 1;
            palette.Formats[column] = bits <= Canvas.MostBits ? new(entries, 1, bits, depth >= 0x80, 1, 1) : throw Faults.Unsupported($"a palette of {bits} bits");
            palette.Columns[column] = new int[entries];
        }

        for (int index = 0; index < entries * count; index++)
        {
            Jpeg2000Component format = palette.Formats[index % count];
            int value = 0, spare = 32 - format.Depth;
            foreach (byte part in fields.Take((format.Depth + 7) / 8))
            {
                value = (value << 8) | part;
            }

            palette.Columns[index % count][index / count] = format.IsSigned ? value << spare >> spare : value << spare >>> spare;
        }

        return palette;
    }
}
