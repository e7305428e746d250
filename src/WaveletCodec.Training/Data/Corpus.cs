using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace WaveletCodec.Training.Data;

/// <summary>A folder of photographs, from which examples are cut at random.</summary>
internal sealed class Corpus
{
    private const int Side = 512;

    // A large image is listed several times, since it has more to offer.
    private readonly List<PixelView> draws = [];

    public Corpus(string folder)
    {
        foreach (string path in Directory.GetFiles(folder, "*.png").Order(StringComparer.Ordinal))
        {
            using var image = Image.Load<Rgb24>(path);
            byte[] pixels = new byte[image.Width * image.Height * 3];
            image.CopyPixelDataTo(pixels);
            draws.AddRange(Enumerable.Repeat(new PixelView(pixels, image.Width, image.Height, PixelLayout.Rgb8), Math.Clamp(pixels.Length / (6 * Side * Side), 1, 5)));
        }

        if (draws.Count == 0)
        {
            throw new ArgumentException($"There are no PNG files in '{folder}'.");
        }
    }

    /// <summary>A step for an example, evenly spread in the logarithm from about 4 to about 0.05 bits per pixel.</summary>
    public static float DrawStep(Random random) => PortableMath.Exp2(1.5f + (2.75f * (random.NextSingle() + random.NextSingle())));

    /// <summary>A crop in one of the eight orientations, sometimes changed as cameras and earlier coding change images.</summary>
    public PixelView Draw(Random random)
    {
        PixelView image = draws[random.Next(draws.Count)];
        int side = Math.Min(Side, Math.Min(image.Width, image.Height)) & ~1;
        int left = random.Next(image.Width - side + 1), top = random.Next(image.Height - side + 1), turn = random.Next(8);
        byte[] crop = new byte[side * side * 3];
        for (int y = 0; y < side; y++)
        {
            for (int x = 0; x < side; x++)
            {
                (int across, int down) = ((turn & 1) == 0 ? x : side - 1 - x, (turn & 2) == 0 ? y : side - 1 - y);
                (across, down) = (turn & 4) == 0 ? (across, down) : (down, across);
                image.Pixels.Span.Slice(((top + down) * image.Stride) + (3 * (left + across)), 3).CopyTo(crop.AsSpan(3 * ((y * side) + x)));
            }
        }

        if (random.Next(4) == 0)
        {
            Variations.AddGrain(crop, random);
        }

        if (random.Next(4) == 0)
        {
            Variations.SoftenChroma(crop, side);
        }

        return random.Next(12) == 0 ? new(Variations.Gray(crop), side, side, PixelLayout.Gray8) : new(crop, side, side, PixelLayout.Rgb8);
    }
}
