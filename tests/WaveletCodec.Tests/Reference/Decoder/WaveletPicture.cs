namespace WaveletCodec.Tests.Reference;

/// <summary>The wavelet's picture: its tiles, synthesis, restoration and samples.</summary>
internal static class WaveletPicture
{
    public static Picture Decode(Header header, byte[]?[] chunks, int reduce)
    {
        Decomposition[] image = [.. Enumerable.Range(0, header.Channels).Select(_ => new Decomposition(header, header.Width, header.Height))];
        Area[] tiles = [.. header.Tiles];
        for (int tile = 0; tile < tiles.Length; tile++)
        {
            Tile.Read(header, tiles[tile], chunks.Where((_, i) => i % tiles.Length == tile), image);
        }

        Plane[] picture = [.. image.Select(channel => Synthesize(header, channel, reduce))];
        if (header.Strength != 0 && reduce == 0)
        {
            Restoration.Apply(header, picture);
        }

        return Samples.From(header, picture);
    }

    /// <summary>Sections 8 and 11.</summary>
    private static Plane Synthesize(Header header, Decomposition channel, int reduce)
    {
        int last = Math.Min(reduce, header.Levels), beyond = reduce - last;
        Plane image = channel.Lowpass;
        for (int level = header.Levels; level > last; level--)
        {
            image = Synthesis.Step(header, image, channel[level]);
        }

        float gain = header.IsLossless ? 1 : 1f / (1 << last);
        return Plane.Of(Arithmetic.Up(image.Width, beyond), Arithmetic.Up(image.Height, beyond), (x, y) => Mean(image, x, y, 1 << beyond) * gain);
    }

    private static float Mean(Plane image, int column, int row, int side)
    {
        int width = Math.Min(side, image.Width - column * side), height = Math.Min(side, image.Height - row * side);
        return (float)Enumerable.Range(0, width * height).Average(i => (double)image[column * side + i % width, row * side + i / width]);
    }
}
