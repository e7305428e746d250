using WaveletCodec.Container;
using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Reading;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using Plane = WaveletCodec.Support.Plane;

namespace WaveletCodec.Jpeg2000.Writing;

/// <summary>Decodes a file that has been arranged, and compares it with its image row by row.</summary>
internal static class Fidelity
{
    public static double MeanSquaredError(ImageRows image, CodedTile tile, EncodePlan plan, Workers workers)
    {
        double sum = 0;
        Compare(image, tile, plan, workers, (original, decoded) =>
        {
            for (int channel = 0; channel < original.Length; channel++)
            {
                Span<float> first = original[channel].Span(0), second = decoded[channel].Span(0);
                long squares = 0;
                for (int x = 0; x < first.Length; x++)
                {
                    long error = float.ConvertToIntegerNative<int>(first[x] - second[x]);
                    squares += error * error;
                }

                sum += squares;
            }
        });
        return sum / plan.Samples;
    }

    private static void Compare(ImageRows image, CodedTile tile, EncodePlan plan, Workers workers, Action<Plane[], Plane[]> compare)
    {
        using var file = new Spool();
        tile.WriteTo(bytes => file.Append(bytes), workers.Cancellation);
        var options = new DecodeOptions { Threads = workers.Count, Limits = plan.Options.Limits with { MaxMetadataBytes = int.MaxValue } };
        using var rows = new PictureRows(new(new(new Source(file), options.Limits, allowsLoss: false), options, null));
        using var pixels = new PooledPixels(plan.Image.Width, 1, rows.Image.Layout);
        using var arena = new Arena();
        Plane[] NewRow() => [.. Enumerable.Range(0, plan.Layout.Channels).Select(_ => new Plane(arena, plan.Image.Width, 1))];
        Plane[] original = NewRow(), decoded = NewRow();
        foreach (Strip strip in image.Strips(16))
        {
            for (int y = 0; y < strip.Count; y++)
            {
                rows.Read(pixels.Buffer, workers.Cancellation);
                RowReader.Read(strip.View, strip.FirstRow + y, original);
                RowReader.Read(pixels.Buffer.View, 0, decoded);
                Recentre(decoded, rows.Image.Layout, plan.Layout);
                compare(original, decoded);
            }
        }
    }

    // A bare codestream does not say which channel is alpha, nor what the largest sample is, and both move a channel's centre.
    private static unsafe void Recentre(Plane[] rows, PixelLayout from, PixelLayout to)
    {
        for (int channel = 0; channel < rows.Length; channel++)
        {
            float* row = rows[channel].Row(0);
            Lifting.ColorTransform.ToCells(row, (int*)row, rows[channel].Area.Width, RowReader.Centre(from, channel) - RowReader.Centre(to, channel), isReversible: false);
        }
    }
}
