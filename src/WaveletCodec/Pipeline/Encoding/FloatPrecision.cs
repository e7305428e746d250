using WaveletCodec.Pixels;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>A float's precision depends on its size, so only the samples tell whether a small bound on their error means anything.</summary>
internal static class FloatPrecision
{
    /// <summary>Refuses a bound that is finer than the type is at 1, and too fine for any sample to move. It reads only until one can.</summary>
    public static void Check(ImageRows image, Target target, Workers workers)
    {
        PixelLayout layout = image.Info.Layout;
        double atOne = Math.ScaleB(1, layout.SampleType == SampleType.Float16 ? -10 : -23), finest = double.PositiveInfinity;
        if (!layout.IsFloat || target.Kind != TargetKind.MaxError || target.Value >= atOne)
        {
            return;
        }

        double[] values = new double[image.Info.Width * layout.Channels];
        var real = new RealSamples(layout);
        foreach (var (row, _) in StripBuffer.Of(image, 1, workers))
        {
            SampleValues.Read(row.Line(0, 0), layout.SampleType, values);
            foreach (double value in values)
            {
                finest = value != 0 && real.Contains(value) ? Math.Min(finest, Math.ScaleB(atOne, Math.ILogB(value))) : finest;
            }

            if (finest <= target.Value)
            {
                return;
            }
        }

        if (double.IsFinite(finest))
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"A largest error of {target.Value} is below the precision of these {layout.SampleType} samples, which is {finest:g3} at best. Ask for 0 to keep them exact."));
        }
    }
}
