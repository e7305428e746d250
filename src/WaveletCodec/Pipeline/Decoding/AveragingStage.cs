namespace WaveletCodec.Pipeline.Decoding;

/// <summary>Reduces further than a file has levels, by averaging squares of its lowpass image.</summary>
internal sealed unsafe class AveragingStage(Arena arena, IRowStage input, DecodePlan plan, int rowsKept) : IRowStage
{
    private readonly double[,] sums = new double[plan.Shape.Channels, plan.Output.Width];
    private int nextRow = plan.Output.Y;

    public Plane[] Output { get; } = [.. Enumerable.Range(0, plan.Shape.Channels).Select(_ => new Plane(arena, plan.Output, rowsKept))];

    public void MakeRows(int end)
    {
        int shift = plan.ExtraHalvings;
        for (; nextRow < end; nextRow++)
        {
            Checkpoint.Pass();
            Region strip = (plan.Output with { Y = nextRow, Height = 1 }).Enlarge(shift, plan.Coding.Image.Shrink(plan.SkippedLevels));
            Array.Clear(sums);
            for (int y = strip.Y; y < strip.Bottom; y++)
            {
                input.MakeRows(y + 1);
                for (int channel = 0; channel < Output.Length; channel++)
                {
                    float* row = input.Output[channel].At(strip.X, y);
                    for (int x = 0; x < strip.Width; x++)
                    {
                        sums[channel, x >> shift] += row[x];
                    }
                }
            }

            for (int channel = 0; channel < Output.Length; channel++)
            {
                for (int x = 0; x < plan.Output.Width; x++)
                {
                    Output[channel].Row(nextRow)[x] = (float)(sums[channel, x] / ((double)Math.Min(1 << shift, strip.Width - (x << shift)) * strip.Height));
                }
            }
        }
    }
}
