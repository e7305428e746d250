using System.Numerics;

namespace WaveletCodec.Signals;

/// <summary>Lays out a <see cref="Spectrogram"/>: time across, the logarithm of frequency up, and a scale of colours beside it.</summary>
internal sealed class SpectrogramPicture
{
    private const int Left = 96;
    private const int Top = 20;
    private const int Height = 560;
    private const int Bottom = 60;
    private const int Right = 116;
    private const int ScaleGap = 20;
    private const int ScaleWidth = 18;
    private const int TickLength = 5;

    // Lightness rises all the way, so the picture also reads in grey.
    private static readonly Vector3[] Colours =
        [new(4, 4, 16), new(44, 18, 92), new(118, 32, 122), new(194, 60, 96), new(242, 124, 56), new(252, 196, 84), new(255, 252, 214)];

    private readonly Spectrogram spectrogram;
    private readonly Canvas canvas;
    private readonly double floor;
    private readonly double peak;

    public SpectrogramPicture(Spectrogram spectrogram, double rangeDecibels)
    {
        this.spectrogram = spectrogram;
        canvas = new(Left + Width + Right, Top + Height + Bottom);
        double greatest = Enumerable.Range(0, spectrogram.Rows).Max(row => Enumerable.Range(0, Width).Max(column => spectrogram.Power(row, column)));
        peak = greatest > 0 ? Math.Ceiling(Decibels(greatest) - 0.01) : 0;
        floor = peak - rangeDecibels;
    }

    private int Width => spectrogram.Columns;

    public PixelView Draw()
    {
        DrawPower();
        DrawTimeAxis();
        DrawFrequencyAxis();
        DrawScale();
        return canvas.View;
    }

    private static double Decibels(double power) => 10 * Math.Log10(power);

    private static Vector3 Colour(double fraction)
    {
        double place = Math.Clamp(fraction, 0, 1) * (Colours.Length - 1);
        return Vector3.Lerp(Colours[(int)place], Colours[(int)Math.Ceiling(place)], (float)(place % 1));
    }

    private static int YOf(double fraction) => Top + (int)Math.Round((1 - fraction) * (Height - 1));

    private void DrawPower()
    {
        for (int y = 0; y < Height; y++)
        {
            // A pixel shows the strongest of the rows that it covers, so that a narrow tone is never lost.
            var (row, lower, upper) = (RowAt(y), (int)Math.Ceiling(RowAt(y + 0.5)), (int)RowAt(y - 0.5));
            for (int x = 0; x < Width; x++)
            {
                double level = double.Lerp(LevelAt((int)row, x), LevelAt((int)Math.Ceiling(row), x), row % 1);
                for (int covered = lower; covered <= upper; covered++)
                {
                    level = Math.Max(level, LevelAt(covered, x));
                }

                canvas.Paint(Left + x, Top + y, Colour((level - floor) / (peak - floor)));
            }
        }

        canvas.Frame(Left, Top, Width, Height);
    }

    private double LevelAt(int row, int column) => Math.Max(floor, Decibels(spectrogram.Power(row, column)));

    private double RowAt(double y)
    {
        double octaves = Math.Clamp(1 - (y / (Height - 1)), 0, 1) * spectrogram.Levels;
        return (Math.Floor(octaves) + double.Exp2(octaves % 1) - 1) * spectrogram.BinsPerOctave;
    }

    private void DrawTimeAxis()
    {
        foreach (double time in Ticks.Linear(0, spectrogram.Duration, Math.Max(1, Width / 90)))
        {
            int x = Left + (int)Math.Round(time / spectrogram.Duration * (Width - 1));
            canvas.Rule(x, Top + Height + 1, 1, TickLength);
            canvas.Write(Ticks.Label(time), x, Top + Height + 17);
        }

        canvas.Write(spectrogram.SampleRate is null ? "Time (samples)" : "Time (s)", Left + (Width / 2), Top + Height + 42);
    }

    private void DrawFrequencyAxis()
    {
        var (lowest, highest) = (spectrogram.Frequency(0), spectrogram.Frequency(spectrogram.Rows - 1));
        foreach (double frequency in Ticks.Logarithmic(lowest, highest))
        {
            DrawLevelTick(frequency, Left - 1, YOf(Math.Log2(frequency / lowest) / spectrogram.Levels), side: -1);
        }

        canvas.Write(spectrogram.SampleRate is null ? "Frequency (cycles/sample)" : "Frequency (Hz)", 16, Top + (Height / 2), upwards: true);
    }

    private void DrawScale()
    {
        int left = Left + Width + ScaleGap;
        for (int y = 0; y < Height; y++)
        {
            for (int x = 0; x < ScaleWidth; x++)
            {
                canvas.Paint(left + x, Top + y, Colour(1 - ((double)y / (Height - 1))));
            }
        }

        canvas.Frame(left, Top, ScaleWidth, Height);
        foreach (double level in Ticks.Linear(floor, peak, 10))
        {
            DrawLevelTick(level, left + ScaleWidth, YOf((level - floor) / (peak - floor)), side: 1);
        }

        canvas.Write("Power (dB)", Left + Width + Right - 16, Top + (Height / 2), upwards: true);
    }

    /// <summary>A tick and its label, to the left of a vertical line for a side of -1, and to its right for 1.</summary>
    private void DrawLevelTick(double value, int x, int y, int side)
    {
        string label = Ticks.Label(value);
        canvas.Rule(side < 0 ? x - TickLength : x + 1, y, TickLength, 1);
        canvas.Write(label, x + (side * (TickLength + 5 + (Canvas.WidthOf(label) / 2f))), y);
    }
}
