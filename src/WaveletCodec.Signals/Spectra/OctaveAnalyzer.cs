namespace WaveletCodec.Signals;

/// <summary>
/// The power in one level's detail band over time. Each frame goes down the stages in the Fourier domain and stays
/// there. Frames double in length from one level to the next, so every octave has the same number of bins.
/// </summary>
internal sealed class OctaveAnalyzer
{
    // The squares of the windows add up to nearly a constant at this overlap, so no click falls between frames.
    private const int LeastOverlap = 4;

    // Frames closer than this differ too little to be worth computing.
    private const int MostOverlap = 32;

    private const double WindowMean = 0.42;

    private readonly FourierStage[] chain;
    private readonly double[] window;
    private readonly double[] frame;
    private readonly int bins;

    public OctaveAnalyzer(PolyphaseMatrix analysis, int level, int bins)
    {
        this.bins = bins;
        frame = new double[2 * bins << level];
        chain = FourierStage.Chain(analysis, frame.Length, level);

        // A sine grows by √2 at each stage, and then fills its bin to half the sum of the window.
        double scale = 1 / (WindowMean * bins * Math.Pow(2, level / 2.0));
        window = [.. Enumerable.Range(0, frame.Length).Select(time => scale * Blackman((double)time / frame.Length))];
    }

    /// <summary>Adds to <c>power[bin][column]</c>, where bins run from the octave's lower border to its upper one, both included.</summary>
    public void AddPower(double[] samples, double[][] power, CancellationToken cancellation)
    {
        int columns = power[0].Length;
        int steps = (int)Math.Min(columns, 1 + ((long)samples.Length * MostOverlap / frame.Length));
        double[][] spectra = [.. Enumerable.Range(0, steps).Select(step => MeanPower(samples, step, steps, cancellation))];
        for (int column = 0; column < columns; column++)
        {
            double place = Math.Clamp(((column + 0.5) * steps / columns) - 0.5, 0, steps - 1);
            var (before, after) = (spectra[(int)place], spectra[(int)Math.Ceiling(place)]);
            for (int bin = 0; bin <= bins; bin++)
            {
                power[bin][column] += double.Lerp(before[bin], after[bin], place % 1);
            }
        }
    }

    private static double Blackman(double place) => WindowMean - (0.5 * double.CosPi(2 * place)) + (0.08 * double.CosPi(4 * place));

    private double[] MeanPower(double[] samples, int step, int steps, CancellationToken cancellation)
    {
        var signal = new ExtendedSignal(samples, SignalExtension.Symmetric);
        double width = (double)samples.Length / steps;
        int frames = (int)Math.Ceiling(width * LeastOverlap / frame.Length);
        var power = new double[bins + 1];
        for (int index = 0; index < frames; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            int centre = (int)((step + ((index + 0.5) / frames)) * width);
            var source = signal.Read(centre - (frame.Length / 2), frame);
            for (int time = 0; time < frame.Length; time++)
            {
                frame[time] = source[time] * window[time];
            }

            FourierStage.Analyze(chain, frame);

            // Subsampling turns a highpass band upside down.
            var spectrum = chain[^1].Second.Spectrum;
            for (int bin = 0; bin <= bins; bin++)
            {
                var value = spectrum[bins - bin];
                power[bin] += ((value.Real * value.Real) + (value.Imaginary * value.Imaginary)) / frames;
            }
        }

        return power;
    }
}
