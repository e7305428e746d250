using System.Reflection;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 14: the arrays of the quad model's weights file. The indices before a table's own are run together.</summary>
internal static class QuadTables
{
    private static readonly int[][][] Arrays = Read([(2 * 2, 6), (1, 2 * 3 * 4 * 3), (2 * 26, 256), (2 * 3 * 3 * 16, 16), (13 * 3, 96)]);

    public static int[] Flags() => [.. Arrays[1][0]];

    public static float[] Weights(int c, int kind) => Array.ConvertAll(Arrays[0][Math.Min(c, 1) * 2 + kind], weight => weight / 4096f);

    public static int Pattern(LaneDecoder decoder, int kind, int size) => Pick(decoder, Arrays[2][kind * 26 + Math.Min(size, 25)]);

    public static int Signs(LaneDecoder decoder, int kind, float a, float b, int set) =>
        Pick(decoder, Arrays[3][((kind * 3 + Math.Sign(a) + 1) * 3 + Math.Sign(b) + 1) * 16 + set]);

    public static int Token(LaneDecoder decoder, int size, int threes) => Pick(decoder, Arrays[4][Math.Min(size >> 1, 12) * 3 + Math.Min(threes, 3) - 1]);

    private static int Pick(LaneDecoder decoder, int[] table)
    {
        int start = 0;
        foreach (bool isMultiple in new[] { true, false })
        {
            for (int value = 0; value < table.Length; value++)
            {
                int count = table[value] % 32 == 0 == isMultiple ? table[value] : 0;
                if (decoder.Slot < start + count)
                {
                    decoder.Take(start, count);
                    return value;
                }

                start += count;
            }
        }

        throw new InvalidOperationException($"A table has only {start} slots.");
    }

    private static int[][][] Read((int Tables, int Length)[] sizes)
    {
        using var reader = new BinaryReader(Assembly.Load("WaveletCodec").GetManifestResourceStream("quads.weights")!);
        return Array.ConvertAll(sizes, size => Array.ConvertAll(new int[size.Tables], _ => Array.ConvertAll(new int[size.Length], _ => (int)reader.ReadUInt16())));
    }
}
