namespace WaveletCodec.Lab.Codecs;

/// <summary>The quality scale of a codec that cannot aim for a size.</summary>
/// <param name="Usual">The settings of a sweep that names no rates.</param>
/// <param name="All">Every setting worth trying, in order. Sizes may rise or fall along it.</param>
internal sealed record QualityScale(double[] Usual, double[] All)
{
    /// <summary>The setting whose size is nearest to the target, as a ratio.</summary>
    public double Nearest(double targetBytes, Func<double, long> bytesAt)
    {
        var misses = new Dictionary<int, double>();

        // The ends of a scale are often slow or flat, so two inner settings tell which way it runs.
        bool sizesRise = Miss(All.Length * 2 / 3) >= Miss((All.Length - 1) / 3);
        int low = -1, high = All.Length;
        foreach (int tried in misses.Keys.Order().Where(index => index < high))
        {
            Narrow(tried);
        }

        while (high - low > 1)
        {
            Narrow((low + high) / 2);
        }

        return All[misses.MinBy(miss => Math.Abs(miss.Value)).Key];

        void Narrow(int index) => (low, high) = Miss(index) < 0 == sizesRise ? (index, high) : (low, index);

        double Miss(int index) => misses.TryGetValue(index, out double miss) ? miss : misses[index] = Math.Log(bytesAt(All[index]) / targetBytes);
    }
}
