using WaveletCodec.Jpeg2000.Codestream;

namespace WaveletCodec.Jpeg2000.Lifting;

/// <summary>Lifts down the columns of an area as its rows arrive. Each step follows one row behind the step before, so only a few rows are kept.</summary>
internal sealed unsafe class ColumnLifter
{
    private readonly LiftingSteps steps;
    private readonly Area area;
    private readonly nint[] rows;

    public ColumnLifter(Arena arena, LiftingSteps steps, Area area)
    {
        (this.steps, this.area, Arrived, Finished) = (steps, area, area.Top, area.Top);
        rows = new nint[Math.Min(steps.Count + 2, area.Height)];
        foreach (ref nint row in rows.AsSpan())
        {
            row = (nint)LiftingSteps.NewRow(arena, area.Width);
        }
    }

    /// <summary>The row to fill next. All finished rows must have been used by then.</summary>
    public long Arrived { get; private set; }

    /// <summary>The rows above this one have had all steps. They must not be changed.</summary>
    public long Finished { get; private set; }

    public int* Row(long y) => (int*)rows[(int)(y - area.Top) % rows.Length];

    /// <summary>Takes the row that has been filled.</summary>
    public void Advance()
    {
        long y = Arrived++;
        if (area.Height == 1)
        {
            steps.ScaleLoneSamples(new(Row(y), (y & 1) == 1 ? area.Width : 0));
            Finished = Arrived;
            return;
        }

        for (long end = Arrived < area.Bottom ? Arrived : area.Bottom + steps.Count; y < end; y++)
        {
            if ((y & 1) != steps.FirstParity)
            {
                Lift(y);
                Finished = Math.Clamp(y - steps.Count + 2, area.Top, area.Bottom);
            }
        }
    }

    private void Lift(long newest)
    {
        Span<nint> near = stackalloc nint[steps.Count + 2];
        for (int back = 0; back < near.Length; back++)
        {
            // Past either end, the row next to the last stands in (T.800, F.3.7).
            long y = newest - back;
            near[back] = (nint)Row(y < area.Top ? area.Top + 1 : y >= area.Bottom ? area.Bottom - 2 : y);
        }

        if (!steps.IsReversible && newest < area.Bottom && newest - steps.Count > area.Top)
        {
            steps.LiftCascade(near, area.Width);
            return;
        }

        for (int step = (int)Math.Max(0, newest - area.Bottom); step < steps.Count && newest - 1 - step >= area.Top; step++)
        {
            steps.Lift(step, (int*)near[step + 1], (int*)near[step + 2], (int*)near[step], (int*)near[step + 1], area.Width);
        }
    }
}
