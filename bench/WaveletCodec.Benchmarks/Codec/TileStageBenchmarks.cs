using BenchmarkDotNet.Attributes;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Pipeline;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Support;
using WaveletCodec.Transforms;

namespace WaveletCodec.Benchmarks.Codec;

/// <summary>Between coefficients and chunks: colour axes, quantizer, model and entropy coder.</summary>
public class TileStageBenchmarks
{
    private Action encode = () => { }, decode = () => { };
    private IDisposable[] resources = [];

    [Params(Effort.Fast, Effort.Balanced, Effort.Best)]
    public Effort Effort { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        PixelView image = BenchmarkImage.Load();
        EncodeOptions options = BenchmarkImage.Options(Effort, isLossless: false) with { Tune = Tune.Psnr };
        WaveletCoding coding = EncoderChoices.Coding(ImageRows.Of(image).Info, options, EncoderChoices.Step(options.Target.Value, image.Layout));

        var (arena, chunks, shape) = (new Arena(), new ChunkStore(coding.Tiles), coding.Decompose());
        var encoder = new TileEncoder(coding, new TileBands(arena, coding, shape), new TileModels(arena, coding, shape), Analyze(arena, shape, image));
        var (decoder, decoded) = (new TileDecoder(arena, coding, shape), new TileOutput(new Coefficients(arena, shape)));
        resources = [arena, chunks];
        EachTile(tile =>
        {
            using TileChunks layers = encoder.Encode(coding.Tiles.Area(tile)).Chunks;
            chunks.Add(tile, layers);
        });
        encode = () => EachTile(tile => encoder.Encode(coding.Tiles.Area(tile)).Chunks.Dispose());
        decode = () => EachTile(tile =>
        {
            using TileChunks layers = chunks.Load(tile);
            decoder.Decode(coding.Tiles.Area(tile), layers, decoded);
        });

        void EachTile(Action<int> code) => new Workers(1).ForEach(coding.Tiles.Count, (tile, _) => code(tile));
    }

    [GlobalCleanup]
    public void Release() => Array.ForEach(resources, resource => resource.Dispose());

    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public void EncodeTiles() => encode();

    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public void DecodeTiles() => decode();

    // An encoder keeps only the latest rows of coefficients, and this needs them all.
    private static Coefficients Analyze(Arena arena, Decomposition shape, PixelView image)
    {
        var analyzer = new Analyzer(arena, new Coefficients(arena, shape), new Workers(1), image.Height);
        if (shape.NarrowLevels > 0)
        {
            new NarrowAnalyzer(arena, analyzer, new Workers(1), image.Height).Push(image.Height, (y, channels) => RowReader.Read(image, y, channels));
        }
        else
        {
            analyzer.Push(image.Height, (y, channels) => RowReader.Read(image, y, channels));
        }

        return analyzer.Output;
    }
}
