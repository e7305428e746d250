using BenchmarkDotNet.Attributes;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Restoration;
using WaveletCodec.Support;

namespace WaveletCodec.Benchmarks.Codec;

/// <summary>The stages that touch every pixel, beside a copy of the same pixels.</summary>
public class PixelStageBenchmarks : IDisposable
{
    private readonly Arena arena = new();
    private readonly PixelView image = BenchmarkImage.Load();
    private readonly PixelBuffer buffer = BenchmarkImage.Buffer();
    private readonly Plane[] row, block, restored;
    private readonly RowWriter writer;
    private readonly Restorer restorer;

    public PixelStageBenchmarks()
    {
        WaveletCoding coding = EncoderChoices.Coding(ImageRows.Of(image).Info, new(), step: 16);
        (row, block) = (Planes(image.Width, 1), Planes(Restorer.BlockWidth + Restorer.Margin, Restorer.BlockHeight + Restorer.Margin));
        (writer, restorer) = (new RowWriter(arena, image.Layout, image.Width, gain: 1), new Restorer(arena, coding.Image, coding.Layout, coding.Step, coding.RestorationNetwork));
        restored = Planes(Restorer.BlockWidth, Restorer.BlockHeight);

        // Real pixels, since the filter skips inputs that are zero.
        for (int y = 0; y < block[0].Area.Height; y++)
        {
            RowReader.Read(image, y, row);
            for (int channel = 0; channel < block.Length; channel++)
            {
                row[channel].Span(0)[..block[channel].Area.Width].CopyTo(block[channel].Span(y));
            }
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = BenchmarkImage.Pixels)]
    public void Copy() => image.Pixels.CopyTo(buffer.Pixels);

    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public void Read()
    {
        for (int y = 0; y < image.Height; y++)
        {
            RowReader.Read(image, y, row);
        }
    }

    [Benchmark(OperationsPerInvoke = Restorer.BlockWidth * Restorer.BlockHeight)]
    public void Restore() => restorer.Restore(block, new Region(0, 0, Restorer.BlockWidth, Restorer.BlockHeight), Restorer.FullStrength, restored);

    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public void Write()
    {
        for (int y = 0; y < image.Height; y++)
        {
            writer.Write(row, 0, y, buffer, y);
        }
    }

    public void Dispose()
    {
        arena.Dispose();
        GC.SuppressFinalize(this);
    }

    private Plane[] Planes(int width, int height) => [.. Enumerable.Range(0, image.Layout.Channels).Select(_ => new Plane(arena, width, height))];
}
