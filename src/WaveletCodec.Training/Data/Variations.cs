namespace WaveletCodec.Training.Data;

/// <summary>Changes to square RGB images, for traits that are common in users' files but rare in a folder of clean, downscaled ones.</summary>
internal static class Variations
{
    public static byte[] Gray(byte[] pixels) => [.. Enumerable.Range(0, pixels.Length / 3).Select(pixel => ToByte(Luma(pixels, pixel)))];

    public static void AddGrain(byte[] pixels, Random random)
    {
        float strength = 1 + (6 * random.NextSingle());
        for (int pixel = 0; pixel < pixels.Length; pixel += 3)
        {
            float grain = (random.NextSingle() - random.NextSingle()) * strength;
            for (int sample = pixel; sample < pixel + 3; sample++)
            {
                pixels[sample] = ToByte(pixels[sample] + grain);
            }
        }
    }

    /// <summary>Halves the resolution of the colour and interpolates it back, as 4:2:0 coding does.</summary>
    public static void SoftenChroma(byte[] pixels, int side)
    {
        int half = side / 2;
        float[] luma = [.. Enumerable.Range(0, side * side).Select(pixel => Luma(pixels, pixel))], coarse = new float[half * half];
        for (int channel = 0; channel < 3; channel++)
        {
            Array.Clear(coarse);
            for (int pixel = 0; pixel < luma.Length; pixel++)
            {
                coarse[(pixel / side / 2 * half) + (pixel % side / 2)] += (pixels[(3 * pixel) + channel] - luma[pixel]) / 4;
            }

            for (int pixel = 0; pixel < luma.Length; pixel++)
            {
                (int y, int x) = Math.DivRem(pixel, side);
                pixels[(3 * pixel) + channel] = ToByte(luma[pixel] + (0.75f * Across(x, y / 2)) + (0.25f * Across(x, Neighbour(y))));
            }
        }

        int Neighbour(int place) => Math.Clamp((place / 2) + (2 * (place & 1)) - 1, 0, half - 1);

        float Across(int x, int row) => (0.75f * coarse[(row * half) + (x / 2)]) + (0.25f * coarse[(row * half) + Neighbour(x)]);
    }

    private static float Luma(byte[] pixels, int pixel) => (0.299f * pixels[3 * pixel]) + (0.587f * pixels[(3 * pixel) + 1]) + (0.114f * pixels[(3 * pixel) + 2]);

    private static byte ToByte(float value) => (byte)Math.Clamp(value + 0.5f, 0, 255);
}
