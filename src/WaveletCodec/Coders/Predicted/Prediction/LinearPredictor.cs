namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>
/// Predicts a level as its left neighbour plus a weighted sum of other neighbours, each less the left one of its own channel.
/// Each group of rows fits its weights to what it has just decoded, so they follow the picture and cost no bytes.
/// </summary>
internal sealed unsafe class LinearPredictor
{
    private const int EarlyDiagonals = 64, EarlyPeriod = 4, MostPlanes = 3;

    private readonly ChannelPlanes own;
    private readonly Fitting fitting;
    private readonly int width, height, top;
    private readonly (DiagonalPlane Plane, Offset[] Offsets)[] sources;
    private readonly NormalEquations[] groups;
    private readonly FitExamples examples;

    // For each plane, the left neighbour and then the taps. One more follows for the level itself.
    private readonly float** places;
    private readonly int* tapCounts;

    /// <param name="arena">Where its memory lives.</param>
    /// <param name="planes">The channel's own, and then those of up to two before it, nearest first.</param>
    /// <param name="fitting">Its settings.</param>
    /// <param name="width">The tile's width.</param>
    /// <param name="height">The tile's height.</param>
    /// <param name="top">The highest level.</param>
    public LinearPredictor(Arena arena, ChannelPlanes[] planes, Fitting fitting, int width, int height, int top)
    {
        (own, this.fitting, this.width, this.height, this.top) = (planes[0], fitting, width, height, top);
        sources = [.. planes.Select((channel, back) => (channel.Levels, (back == 0 ? Offset.Earlier : Offset.Around)[..fitting.Taps[back]]))];
        int taps = sources.Sum(source => source.Offsets.Length - 1);
        places = (float**)arena.Allocate<nint>(taps + MostPlanes);
        tapCounts = arena.Copy<int>([.. sources.Select(source => source.Offsets.Length - 1)]);
        examples = new FitExamples(arena, taps, fitting.Rows * fitting.Sampled);
        groups = [.. Enumerable.Range(0, Integers.DivideUp(height, fitting.Rows)).Select(_ => new NormalEquations(arena, taps))];
    }

    /// <summary>Fills the predictions of a diagonal, by row.</summary>
    public void Predict<T>(Diagonal diagonal, float* predictions)
        where T : struct, IFloats<T>
    {
        Aim(diagonal.Index);
        for (int group = diagonal.First / fitting.Rows; group * fitting.Rows < diagonal.End; group++)
        {
            // A group that has not learnt yet follows the one above.
            NormalEquations source = groups[group].HasLearnt || group == 0 ? groups[group] : groups[group - 1];
            Sum<T>(diagonal.Within(group * fitting.Rows, (group + 1) * fitting.Rows), source.Weights, predictions);
        }
    }

    /// <summary>Fits the weights again if that is due after this diagonal.</summary>
    public void Learn<T>(Diagonal diagonal)
        where T : struct, IFloats<T>
    {
        int done = diagonal.Index + 1, period = done <= EarlyDiagonals ? Math.Min(EarlyPeriod, fitting.Period) : fitting.Period;
        if (done % period != 0)
        {
            return;
        }

        // From the bottom up, so that each group sees the one above as it was.
        for (int group = (diagonal.End - 1) / fitting.Rows; group >= diagonal.First / fitting.Rows && diagonal.Count > 0; group--)
        {
            examples.Clear();
            for (int index = done - Math.Min(period, fitting.Sampled); index < done; index++)
            {
                Aim(index);
                Diagonal part = Diagonal.At(index, width, height).Within(group * fitting.Rows, (group + 1) * fitting.Rows);
                examples.Add<T>(part, places, tapCounts, sources.Length, own);
            }

            groups[group].Learn<T>(examples, fitting.Memory, group > 0 ? groups[group - 1] : null);
        }
    }

    private void Aim(int diagonal)
    {
        float** place = places;
        foreach (var (plane, offsets) in sources)
        {
            foreach (Offset offset in offsets)
            {
                *place++ = plane[diagonal, offset];
            }
        }
    }

    // Four vectors at a time share each weight, and do not wait for each other's sums.
    [MethodImpl(Kernel.Hot)]
    private void Sum<T>(Diagonal part, float* weights, float* predictions)
        where T : struct, IFloats<T>
    {
        int planes = sources.Length;
        for (nint row = part.First; row < part.End; row += 4 * T.Count)
        {
            float** place = places;
            float* weight = weights, at = *place + row;
            T sum0 = T.Load(at), sum1 = T.Load(at + T.Count), sum2 = T.Load(at + (2 * T.Count)), sum3 = T.Load(at + (3 * T.Count));
            for (int plane = 0; plane < planes; plane++)
            {
                at = *place++ + row;
                T left0 = T.Load(at), left1 = T.Load(at + T.Count), left2 = T.Load(at + (2 * T.Count)), left3 = T.Load(at + (3 * T.Count));
                for (float** end = place + tapCounts[plane]; place < end; place++)
                {
                    T factor = *weight++;
                    at = *place + row;
                    sum0 += (T.Load(at) - left0) * factor;
                    sum1 += (T.Load(at + T.Count) - left1) * factor;
                    sum2 += (T.Load(at + (2 * T.Count)) - left2) * factor;
                    sum3 += (T.Load(at + (3 * T.Count)) - left3) * factor;
                }
            }

            T highest = top;
            PortableMath.Clamp<T>(sum0, 0f, highest).Store(predictions + row);
            PortableMath.Clamp<T>(sum1, 0f, highest).Store(predictions + row + T.Count);
            PortableMath.Clamp<T>(sum2, 0f, highest).Store(predictions + row + (2 * T.Count));
            PortableMath.Clamp<T>(sum3, 0f, highest).Store(predictions + row + (3 * T.Count));
        }
    }
}
