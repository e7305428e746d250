namespace WaveletCodec.Tests.Reference;

/// <summary>
/// A slow, plain decoder that follows docs/format.md section by section, and shares nothing with the library but the weights files.
/// Change it from that page, never from the library's code: their agreement is the proof that the page is complete.
/// </summary>
internal static class ReferenceDecoder
{
    /// <summary>Gives interleaved little-endian samples, row by row.</summary>
    public static (int Width, int Height, byte[] Samples) Decode(byte[] file, int reduce = 0)
    {
        var container = new Container(file);
        var header = container.Header;
        Decomposition[] image = [.. Enumerable.Range(0, header.Channels).Select(_ => new Decomposition(header, header.Width, header.Height))];
        Area[] tiles = [.. header.Tiles];
        for (int tile = 0; tile < tiles.Length; tile++)
        {
            Tile.Read(header, tiles[tile], container.PixelChunks.Where((_, i) => i % tiles.Length == tile), image);
        }

        Plane[] picture = [.. image.Select(channel => Synthesize(header, channel, reduce))];
        if (header.Strength != 0 && reduce == 0)
        {
            Restoration.Apply(header, picture);
        }

        return (picture[0].Width, picture[0].Height, Samples.From(header, picture));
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
