namespace WaveletCodec.RateControl;

/// <summary>
/// Which tiles took the learned model in the latest pass. Size and error jump where a tile changes its model, and a target can lie
/// in the gap, so a search fixes the choices once it is near. That also spares each tile its second attempt.
/// </summary>
internal sealed class ModelChoices(int tiles)
{
    private readonly bool[] isLearned = new bool[tiles];
    private int passes, strength;
    private bool isFixed;

    /// <summary>A tile's choice, or null while it is free.</summary>
    public bool? Fixed(int tile) => isFixed ? isLearned[tile] : null;

    public void Record(int tile, bool tookLearned) => isLearned[tile] = tookLearned;

    /// <summary>The restoration filter's strength, which takes a decode to measure and is fixed along with the models.</summary>
    public int Strength(Func<int> measure) => isFixed ? strength : strength = measure();

    /// <param name="ratio">What the pass measured, over its aim.</param>
    public void EndPass(double ratio) => isFixed |= ++passes >= 3 || ratio is > 0.75 and < 1.33;
}
