namespace WaveletCodec.Tests.Reference;

/// <summary>Section 10: from synthesized values to samples.</summary>
internal static class Samples
{
    public static Picture From(Header header, Plane[] picture)
    {
        int[][] colourGroups = header.IsLossless ? [.. header.Groups.Where(group => group.Length == 3)] : [];
        var samples = new Picture(picture[0].Width, picture[0].Height, picture.Length, header.Format);
        for (int y = 0; y < picture[0].Height; y++)
        {
            for (int x = 0; x < picture[0].Width; x++)
            {
                float[] pixel = Array.ConvertAll(picture, channel => channel[x, y]);
                foreach (int[] group in colourGroups)
                {
                    ToRgb(pixel.AsSpan(group[0], 3));
                }

                for (int channel = 0; channel < pixel.Length; channel++)
                {
                    int centre = channel == header.ColourChannels ? header.Max : header.Min + (header.Range + 1) / 2;
                    samples[x, y, channel] = header.Format.Bits(Math.Clamp(MathF.Floor(pixel[channel] + (centre + 0.5f)), header.Min, header.Max));
                }
            }
        }

        return samples;
    }

    private static void ToRgb(Span<float> values)
    {
        float y = values[0], co = values[1], cg = values[2];
        float t = y - MathF.Floor(cg * 0.5f), blue = t - MathF.Floor(co * 0.5f);
        (values[0], values[1], values[2]) = (blue + co, cg + t, blue);
    }
}
