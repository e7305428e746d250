namespace WaveletCodec.Transforms;

/// <summary>
/// Two outputs from a window of an interleaved sequence. Analysis makes a lowpass and a highpass coefficient from samples,
/// and synthesis an even and an odd sample from coefficients, so both are this one operation with other taps.
/// </summary>
/// <param name="First">Where the window of pair <c>i</c> starts, counted from position <c>2i</c>.</param>
/// <param name="Even">The taps of the output at <c>2i</c>.</param>
/// <param name="Odd">The taps of the output at <c>2i + 1</c>.</param>
internal sealed record Polyphase(int First, float[] Even, float[] Odd)
{
    public int Length => Even.Length;

    public int Last => First + Length - 1;

    /// <summary>Samples two functions of the position, without the zeros that both have at the ends.</summary>
    public static Polyphase From(int reach, Func<int, double> even, Func<int, double> odd)
    {
        (int first, int last) = (-reach, reach);
        while (first < 0 && even(first) == 0 && odd(first) == 0)
        {
            first++;
        }

        while (last > 1 && even(last) == 0 && odd(last) == 0)
        {
            last--;
        }

        var result = new Polyphase(first, new float[last - first + 1], new float[last - first + 1]);
        for (int position = first; position <= last; position++)
        {
            (result.Even[position - first], result.Odd[position - first]) = ((float)even(position), (float)odd(position));
        }

        return result;
    }
}
