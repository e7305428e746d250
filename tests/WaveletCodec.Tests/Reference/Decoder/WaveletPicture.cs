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
            // Section 11: a lost chunk takes the later ones with it, and a reduction leaves some unread.
            byte[][] layers = [.. chunks.Where((_, i) => i % tiles.Length == tile).Take(Math.Max(1, header.Layers - reduce)).TakeWhile(chunk => chunk is not null)!];
            if (layers.Length > 0 && header.Model < 3)
            {
                Tile.Read(header, tiles[tile], layers, image);
            }
            else if (layers.Length > 0)
            {
                LaneTile.Read(header, tiles[tile], layers, image);
            }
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
        for (int level = header.Levels; level > Math.Max(last, header.NarrowLevels); level--)
        {
            image = Synthesis.Step(header, image, channel[level]);
        }

        image = last < header.NarrowLevels ? NarrowSynthesis.Run(header.Bank, image, channel, last) : image;
        float gain = header.IsLossless ? 1 : 1f / (1 << last);
        return Plane.Of(Arithmetic.Up(image.Width, beyond), Arithmetic.Up(image.Height, beyond), (x, y) => Mean(image, x, y, 1 << beyond) * gain);
    }

    private static float Mean(Plane image, int column, int row, int side)
    {
        int width = Math.Min(side, image.Width - column * side), height = Math.Min(side, image.Height - row * side);
        return (float)Enumerable.Range(0, width * height).Average(i => (double)image[column * side + i % width, row * side + i / width]);
    }
}
