namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16, "The linear filter".</summary>
internal sealed class LinearFilter(PredictedChannel channel)
{
    public static readonly (int I, int J)[] Earlier =
        [(-1, 0), (0, -1), (-1, -1), (1, -1), (-2, 0), (0, -2), (-2, -1), (-1, -2), (1, -2), (-2, -2), (2, -2), (-3, 0), (0, -3), (-3, -1), (-1, -3), (1, -3), (3, -2), (2, -3)];

    public static readonly (int I, int J)[] Around =
        [(-1, 0), (0, 0), (0, -1), (-1, -1), (1, -1), (1, 0), (0, 1), (-2, 0), (0, -2), (-1, 1), (1, 1), (-2, -1), (1, -2)];

    private readonly (int[] Places, int Rows, int Period, int Sampled, float Memory) model = channel.Head.Model switch
    {
        0 => ([6, 9, 5], 64, 32, 3, 0.5f),
        2 => ([18, 13, 11], 32, 5, 5, 0.6875f),
        _ => ([11, 9, 7], 32, 16, 4, 0.5f),
    };

    // Only the groups that have been fitted are here.
    private readonly Dictionary<int, (float[,] R, float[] Weights)> groups = [];

    private int K => model.Places.Take(channel.Chain.Length).Sum(count => count - 1);

    public float Predict((int X, int Y) at)
    {
        float[] weights = groups.GetValueOrDefault(at.Y / model.Rows).Weights ?? groups.GetValueOrDefault(at.Y / model.Rows - 1).Weights ?? new float[K];
        return Math.Clamp(Taps(at).Zip(weights).Aggregate(channel.L.At(at, -1, 0), (sum, pair) => sum + pair.First * pair.Second), 0, channel.Head.Top);
    }

    public void FitAfter(int d)
    {
        int period = d < 64 ? 4 : model.Period;
        foreach (int group in channel.Head.Diagonal(d).Where(_ => (d + 1) % period == 0).Select(at => at.Y / model.Rows).Distinct().Reverse())
        {
            var places = Enumerable.Range(0, Math.Min(period, model.Sampled)).SelectMany(back => channel.Head.Diagonal(d - back));
            Fit(group, [.. places.Where(at => at.Y / model.Rows == group).Select(Example)]);
        }
    }

    private static float[]? Solve(float[,] a, int k)
    {
        for (int p = 0; p < k; p++)
        {
            if (!(a[p, p] >= 1))
            {
                return null;
            }

            for (int i = p + 1; i < k; i++)
            {
                for (int j = i; j <= k; j++)
                {
                    a[i, j] -= a[p, j] * (a[p, i] * (1 / a[p, p]));
                }
            }
        }

        for (int j = k - 1; j >= 0; j--)
        {
            a[j, k] /= a[j, j];
            if (!(MathF.Abs(a[j, k]) <= 65536))
            {
                return null;
            }

            for (int i = 0; i < j; i++)
            {
                a[i, k] -= a[i, j] * a[j, k];
            }
        }

        return [.. Enumerable.Range(0, k).Select(i => a[i, k])];
    }

    private IEnumerable<float> Taps((int X, int Y) at) => channel.Chain.SelectMany((source, back) =>
        (back == 0 ? Earlier : Around)[1..model.Places[back]].Select(place => source.L.At(at, place.I, place.J) - source.L.At(at, -1, 0)));

    private int[] Example((int X, int Y) at)
    {
        float[] numbers = [.. Taps(at), channel.L[at] - channel.L.At(at, -1, 0)];
        float factor = 32 / MathF.Max(channel.S[at], numbers.Max(MathF.Abs) * (32f / 2047));
        return [.. numbers.Select(number => (int)(number * factor))];
    }

    private void Fit(int group, int[][] examples)
    {
        int k = K;
        var (r, weights) = groups.GetValueOrDefault(group, (new float[k, k + 1], new float[k]));
        float[,] a = new float[k, k + 1], above = groups.GetValueOrDefault(group - 1).R ?? new float[k, k + 1];
        for (int i = 0; i < k; i++)
        {
            for (int j = i; j <= k; j++)
            {
                int q = 0;
                foreach (int[] example in examples)
                {
                    q += example[i] * example[j];
                }

                r[i, j] = r[i, j] * model.Memory + (q + 1f / 1024);
                a[i, j] = r[i, j] + 0.5f * above[i, j];
            }

            a[i, i] = a[i, i] * (1 + 1f / (1 << 19)) + 4096;
        }

        groups[group] = (r, Solve(a, k) ?? weights);
    }
}
