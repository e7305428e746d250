namespace WaveletCodec.Transforms;

/// <summary>
/// Two outputs from a window of an interleaved sequence. Analysis makes a lowpass and a highpass coefficient from samples,
/// and synthesis an even and an odd sample from coefficients, so both are this one operation with other taps.
/// </summary>
/// <param name="Positions">Where the taps of pair <c>i</c> lie, counted from position <c>2i</c>, in rising order.</param>
/// <param name="Even">The taps of the output at <c>2i</c>.</param>
/// <param name="Odd">The taps of the output at <c>2i + 1</c>.</param>
internal sealed record Polyphase(int[] Positions, float[] Even, float[] Odd)
{
    public int Length => Even.Length;

    public int First => Positions[0];

    public int Last => Positions[^1];

    /// <summary>Samples two functions of the position, at the pair itself and wherever else either is not zero.</summary>
    public static Polyphase From(int reach, Func<int, double> even, Func<int, double> odd)
    {
        int[] positions = [.. Enumerable.Range(-reach, (2 * reach) + 1).Where(position => position is 0 or 1 || even(position) != 0 || odd(position) != 0)];
        return new(positions, Array.ConvertAll(positions, position => (float)even(position)), Array.ConvertAll(positions, position => (float)odd(position)));
    }
}
