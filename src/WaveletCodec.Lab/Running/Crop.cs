using WaveletCodec.Lab.Codecs;
using WaveletCodec.Lab.Metrics;

namespace WaveletCodec.Lab.Running;

/// <summary>The small pictures that a report shows side by side.</summary>
internal static class Crop
{
    private const int Side = 128;

    /// <summary>The window with the most contrast between neighbours. It depends on the original alone, so it favours no codec.</summary>
    public static Region BusiestWindow(Planes image)
    {
        int width = Math.Min(Side, image.Width), height = Math.Min(Side, image.Height);
        var windows =
            from row in Enumerable.Range(0, ((image.Height - height) / (Side / 2)) + 1)
            from column in Enumerable.Range(0, ((image.Width - width) / (Side / 2)) + 1)
            select new Region(column * Side / 2, row * Side / 2, width, height);
        return windows.MaxBy(window => Contrast(image, window));
    }

    /// <summary>A window of the original or of a decoded image, in 8 bits for a browser.</summary>
    public static byte[] Png(Planes image, Region window, Workbench bench)
    {
        var original = bench.Image;
        var (black, white) = original.Bits > 8 ? UsedRange(original) : (0, original.Range);
        ushort[][] channels = [.. image.Channels.Take(image.ColorChannels >= 3 ? 3 : 1).Select(plane => Cut(plane, black, white))];
        if (image.HasAlpha)
        {
            channels = [.. channels, Cut(image.Channels[^1], 0, image.Range)];
        }

        string path = bench.PathOf("crop.png");
        bench.Files.Write(new Planes(window.Width, window.Height, 0, byte.MaxValue, image.HasAlpha, channels).ToView(), path);
        return File.ReadAllBytes(path);

        ushort[] Cut(ushort[] plane, int zero, int full) =>
        [
            .. from y in Enumerable.Range(window.Y, window.Height)
               from x in Enumerable.Range(window.X, window.Width)
               select (ushort)Math.Round(byte.MaxValue * Math.Clamp((double)(plane[(y * image.Width) + x] - zero) / Math.Max(full - zero, 1), 0, 1)),
        ];
    }

    /// <summary>Deep images often use a small part of their range, and would look black without a stretch.</summary>
    private static (int Black, int White) UsedRange(Planes image)
    {
        var colors = image.Channels[..image.ColorChannels];
        return (colors.Min(plane => plane.Min()), colors.Max(plane => plane.Max()));
    }

    private static long Contrast(Planes image, Region window)
    {
        var plane = image.Channels[image.ColorChannels >= 3 ? 1 : 0];
        long sum = 0;
        for (int y = window.Y + 1; y < window.Y + window.Height; y++)
        {
            for (int x = window.X + 1, at = (y * image.Width) + x; x < window.X + window.Width; x++, at++)
            {
                sum += Math.Abs(plane[at] - plane[at - 1]) + Math.Abs(plane[at] - plane[at - image.Width]);
            }
        }

        return sum;
    }
}
