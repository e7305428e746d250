namespace WaveletCodec.Transforms;

/// <summary>A filter in one position: the line under each tap, the taps of its two outputs, and where those go.</summary>
internal unsafe struct FilterWindow(float** lines, float* evenTaps, float* oddTaps)
{
    public readonly float** Lines => lines;

    public readonly float* EvenTaps => evenTaps;

    public readonly float* OddTaps => oddTaps;

    public PairOutput Output { get; set; }
}
