namespace WaveletCodec.Tests.Reference;

/// <summary>Section 17, "Colours": the way between a pixel's samples and the one number that names it.</summary>
internal sealed class Colors
{
    public const uint Hole = 1u << 31;

    private readonly int bits, parts;
    private readonly bool isNumbered;
    private readonly List<int[]> pixels = [];

    public Colors(Picture tile, int holes)
    {
        (bits, parts) = (Math.Min(8 * tile.Format.Bytes, 16), tile.Format.Bytes == 4 ? 2 : 1);
        (Min, Max) = tile.Format.Type >= 4 ? (0, 65535) : (tile.Format.Min, tile.Format.Max);
        (Channels, HasHoles) = (tile.Channels * parts, holes > 0);
        FirstOfHole = holes == 2 ? Channels - parts : Channels;
        isNumbered = tile.Channels * tile.Format.Bytes > (HasHoles ? 3 : 4);
        pixels.Add(new int[Channels]);
    }

    public int Channels { get; }

    public int Lead => Channels >= 3 ? 1 : 0;

    public int Min { get; }

    public int Max { get; }

    public bool HasHoles { get; }

    /// <summary>The first channel that a hole gets.</summary>
    public int FirstOfHole { get; }

    public uint Name(int[] samples)
    {
        if (!isNumbered)
        {
            return (uint)samples.Select((sample, channel) => (long)(sample & ((1 << bits) - 1)) << (channel * bits)).Sum();
        }

        if (pixels.FindIndex(pixel => pixel.AsSpan().SequenceEqual(samples)) is >= 0 and int number)
        {
            return (uint)number;
        }

        pixels.Add(samples);
        return (uint)pixels.Count - 1;
    }

    public int Sample(uint color, int channel)
    {
        int field = isNumbered ? pixels[(int)(color & ~Hole)][channel] : (int)(color >> (channel * bits)) & ((1 << bits) - 1);
        return field > Max ? field - (1 << bits) : field;
    }

    public void Paint(Picture tile, int x, int y, uint color)
    {
        for (int channel = HasHoles && color >= Hole ? FirstOfHole : 0; channel < Channels; channel += parts)
        {
            tile[x, y, channel / parts] = (uint)((Sample(color, channel) & ((1 << bits) - 1)) | (parts == 2 ? Sample(color, channel + 1) << 16 : 0));
        }
    }
}
