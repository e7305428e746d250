using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Pipeline;
using WaveletCodec.Simd;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using WaveletCodec.Tiles;
using WaveletCodec.Transforms;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Tiles;

/// <summary>The band coders, the networks' features and the trellis search give the same bits at every vector width.</summary>
public sealed unsafe class TileCoderTests
{
    [Theory]
    [InlineData(Effort.Fast, 0)]
    [InlineData(Effort.Fast, 9)]
    [InlineData(Effort.Balanced, 0)]
    [InlineData(Effort.Balanced, 9)]
    [InlineData(Effort.Best, 0)]
    [InlineData(Effort.Best, 9)]
    public void Every_width_writes_the_same_bytes_and_reads_the_same_coefficients(Effort effort, float step)
    {
        foreach (int width in Enumerable.Range(1, 12).Concat([31, 32, 33, 63, 65, 67, 130, 530]))
        {
            PixelView image = Pictures.Photo(width, width > 100 ? 5 : 19, width % 2 == 0 ? PixelLayout.Rgb8 : PixelLayout.Gray8);
            Header header = EncoderChoices.CreateHeader(image.Info(), new() { Effort = effort, Levels = 3 }, step);
            using var arena = new Arena();
            using var analysis = new ImageAnalysis(header, new Workers(1));
            analysis.Push(image, 0, image.Height, (_, _) => { });
            var coder = new TileCoder(arena, header, analysis.Shape, LearnedModel.Shipped(effort, header.IsLossless));
            TileJob job = analysis.Job(0) with { IsLearned = true };

            byte[][] chunks = Write(coder, job, header.Tiles.Layers, 0);
            VectorWidths.AssertAllAgree<byte>(bits => [.. Write(coder, job, chunks.Length, bits).SelectMany(chunk => chunk)], $"bytes of {width}");
            VectorWidths.AssertAllAgree(bits => Read(arena, coder, analysis.Shape, chunks, bits), $"coefficients of {width}");
        }
    }

    private static byte[][] Write(TileCoder coder, TileJob job, int layers, int bits)
    {
        CodeBuffer[] buffers = [.. Enumerable.Range(0, layers).Select(_ => new CodeBuffer())];
        RangeEncoder[] encoders = [.. buffers.Select(buffer => new RangeEncoder(buffer))];
        Kernel.Run(new TileCoder.Entry<RangeEncoder>(coder, job, encoders), bits);
        Array.ForEach(encoders, encoder => encoder.Finish());
        byte[][] chunks = [.. buffers.Select(buffer => buffer.Bytes.ToArray())];
        Array.ForEach(buffers, buffer => buffer.Dispose());
        return chunks;
    }

    private static float[] Read(Arena arena, TileCoder coder, Decomposition shape, byte[][] chunks, int bits)
    {
        var target = new Coefficients(arena, shape);
        RangeDecoder[] decoders = [.. chunks.Select(chunk => Entropy.RangeCoderTests.Open(arena, chunk))];
        Kernel.Run(new TileCoder.Entry<RangeDecoder>(coder, new TileJob(shape.Image) { Target = target }, decoders), bits);
        var synthesizer = new Synthesizer(arena, target, 0, new Workers(1), shape.Image.Height);
        synthesizer.MakeRows(shape.Image.Height);
        return [.. synthesizer.Output.SelectMany(plane => new Subband(plane, shape.Image).Array)];
    }
}
