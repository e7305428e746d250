using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Modeling.Tabled;
using WaveletCodec.Pixels;
using WaveletCodec.Restoration;
using WaveletCodec.Training.Data;
using WaveletCodec.Transforms;

namespace WaveletCodec.Training.Restoration;

/// <summary>A square of cells: the network's inputs, and the outputs that would undo the coding error. Both go cell by cell.</summary>
internal sealed record Patch(short[] Inputs, float[] Corrections)
{
    /// <summary>The side of the inputs, and of the outputs.</summary>
    public const int Side = 64, InnerSide = Side - (2 * Restorer.Depth);

    public const int CorrectionCount = 4 * Cells.Colors;
}

/// <summary>Cuts patches from a coded crop.</summary>
internal static unsafe class PatchCollector
{
    public const int PatchesPerCrop = 8;

    public static Patch[] Collect(Corpus corpus, TabledModel model, Random random)
    {
        using var arena = new Arena();
        PixelView crop = corpus.Draw(random);

        // The filter is not told the step offsets, and the large errors of the visual tune would outweigh all others.
        WaveletCoding coding = CodedExample.Draw(crop, Tune.Psnr, random);
        var synthesizer = new Synthesizer(arena, CodedExample.Decoded(arena, crop, coding, model), 0, new Workers(1), crop.Height);
        synthesizer.MakeRows(crop.Height);
        var restorer = new Restorer(arena, coding.Image, coding.Layout, coding.Step, RestorationNetwork.First);
        int room = ((crop.Width - (2 * Patch.InnerSide)) / 2) + 1;
        return [.. Enumerable.Range(0, room > 0 ? PatchesPerCrop : 0).Select(_ => Cut(new Region(2 * random.Next(room), 2 * random.Next(room), 2 * Patch.InnerSide, 2 * Patch.InnerSide)))];

        Patch Cut(Region block)
        {
            restorer.Prepare(synthesizer.Output, block);
            short[] inputs = new short[Patch.Side * Patch.Side * Cells.Inputs];
            for (int index = 0; index < inputs.Length; index++)
            {
                (int cell, int input) = Math.DivRem(index, Cells.Inputs);
                inputs[index] = restorer.Input(input)[(cell / Patch.Side * Restorer.Stride) + (cell % Patch.Side)];
            }

            return new Patch(inputs, Corrections(crop, synthesizer.Output, block, coding.Step));
        }
    }

    private static float[] Corrections(PixelView crop, Plane[] decoded, Region block, float step)
    {
        float[] corrections = new float[Patch.InnerSide * Patch.InnerSide * Patch.CorrectionCount];
        for (int cell = 0; cell < Patch.InnerSide * Patch.InnerSide; cell++)
        {
            int x = block.X + (2 * (cell % Patch.InnerSide)), y = block.Y + (2 * (cell / Patch.InnerSide));
            for (int color = 0; color < decoded.Length; color++)
            {
                var (mean, across, down, diagonal) = Cells.Haar(Error(color, x, y), Error(color, x + 1, y), Error(color, x, y + 1), Error(color, x + 1, y + 1));
                ((ReadOnlySpan<float>)[mean.Value, across.Value, down.Value, diagonal.Value]).CopyTo(corrections.AsSpan((cell * Patch.CorrectionCount) + (4 * color)));
            }
        }

        return corrections;

        OneFloat Error(int color, int x, int y) => decoded.Length == 1 ? InChannel(0, x, y) : Cells.ToColor(color, InChannel(0, x, y), InChannel(1, x, y), InChannel(2, x, y));

        OneFloat InChannel(int channel, int x, int y) =>
            (crop.Pixels.Span[(y * crop.Stride) + (x * decoded.Length) + channel] - RowReader.Centre(crop.Layout, channel) - *decoded[channel].At(x, y)) / (step * Cells.OutputSteps);
    }
}
