using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling;
using WaveletCodec.Pipeline;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Simd;
using WaveletCodec.Support;
using WaveletCodec.Tests.Support;
using WaveletCodec.Transforms;
using static WaveletCodec.Tests.Support.Codec;

namespace WaveletCodec.Tests.Coders;

/// <summary>The band coders, the networks' features and the trellis search give the same bits at every vector width.</summary>
public sealed class TileCoderTests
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
            WaveletCoding coding = EncoderChoices.Coding(image.Info(), new() { Effort = effort, Levels = 3 }, step);
            using var arena = new Arena();
            using var analysis = new ImageAnalysis(coding, new Workers(1));
            Assert.Single(analysis.Push(new Strip(image)));
            var (bands, models) = (new TileBands(arena, coding, analysis.Shape), new TileModels(arena, coding, analysis.Shape));

            using TileChunks chunks = Write(0);
            VectorWidths.AssertAllAgree(bits => Bytes(Write(bits)), $"bytes of {width}");
            VectorWidths.AssertAllAgree(bits => Read(arena, new TileDecoder(coding, bands, Reader(models, bits)), analysis.Shape, chunks), $"coefficients of {width}");

            TileChunks Write(int bits) => new TileEncoder(coding, bands, models, analysis.Coefficients) { Writers = [Writers(models, bits)[^1]] }.Encode(coding.Image).Chunks;
        }
    }

    // Nothing writes these models, and any bytes decode to something.
    [Theory]
    [InlineData(0, 9)]
    [InlineData(1, 0)]
    [InlineData(1, 9)]
    [InlineData(2, 0)]
    [InlineData(2, 9)]
    public void Every_width_reads_the_same_coefficients_with_the_models_of_format_1(int model, float step)
    {
        var random = new Random(model);
        foreach (int width in Enumerable.Range(1, 12).Concat([31, 32, 33, 63, 65, 67, 130, 530]))
        {
            var image = new ImageInfo(width, width > 100 ? 5 : 19, width % 2 == 0 ? PixelLayout.Rgb8 : PixelLayout.Gray8);
            WaveletCoding coding = EncoderChoices.Coding(image, new() { Levels = 3 }, step) with { Model = (Model)model };
            using var arena = new Arena();
            using var chunks = new TileChunks([.. Enumerable.Repeat(2000, coding.Layers)]);
            for (int layer = 0; layer < chunks.Count; layer++)
            {
                random.NextBytes(chunks[layer]);
            }

            // The first bit chooses the file's model.
            chunks[0][0] |= 0x80;
            Decomposition shape = coding.Decompose();
            var (bands, models) = (new TileBands(arena, coding, shape), new TileModels(arena, coding, shape));
            VectorWidths.AssertAllAgree(bits => Read(arena, new TileDecoder(coding, bands, Reader(models, bits)), shape, chunks), $"coefficients of {width}");
        }
    }

    private static ITileWriter[] Writers(TileModels models, int bits) =>
        bits switch { 512 => models.Writers<Floats512>(), 256 => models.Writers<Floats256>(), 128 => models.Writers<Floats128>(), _ => models.Writers<OneFloat>() };

    private static ITileReader Reader(TileModels models, int bits) =>
        bits switch { 512 => models.Reader<Floats512>(), 256 => models.Reader<Floats256>(), 128 => models.Reader<Floats128>(), _ => models.Reader<OneFloat>() };

    private static byte[] Bytes(TileChunks chunks)
    {
        using (chunks)
        {
            return [.. Enumerable.Range(0, chunks.Count).SelectMany(layer => chunks[layer].ToArray())];
        }
    }

    private static float[] Read(Arena arena, TileDecoder decoder, Decomposition shape, TileChunks chunks)
    {
        var decoded = new Coefficients(arena, shape);
        decoder.Decode(shape.Image, chunks, new TileOutput(decoded));
        var synthesizer = new Synthesizer(arena, decoded, 0, new Workers(1), shape.Image.Height);
        synthesizer.MakeRows(shape.Image.Height);
        return [.. synthesizer.Output.SelectMany(plane => new Subband(plane, shape.Image).Array)];
    }
}
