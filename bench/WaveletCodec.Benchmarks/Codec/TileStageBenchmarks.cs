using BenchmarkDotNet.Attributes;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Pipeline.Encoding;
using WaveletCodec.Pixels;
using WaveletCodec.Support;
using WaveletCodec.Transforms;

namespace WaveletCodec.Benchmarks.Codec;

/// <summary>Between coefficients and chunks: colour axes, quantizer, model and range coder.</summary>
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
        EncodeOptions options = BenchmarkImage.Options(Effort, isLossless: false);
        WaveletCoding coding = EncoderChoices.Coding(ImageRows.Of(image).Info, options, EncoderChoices.Step(options.Target.Value, image.Layout));

        // Threads make the analysis keep several rows of tiles, which here is all of them.
        var analysis = new ImageAnalysis(coding, new Workers(4));
        _ = analysis.Push(new Strip(image)).ToArray();
        var (arena, chunks) = (new Arena(), new ChunkStore(coding.Tiles));
        var (encoder, decoder) = (analysis.CreateEncoder(arena, coding), new TileDecoder(arena, coding, analysis.Shape));
        var decoded = new TileOutput(new Coefficients(arena, analysis.Shape));
        resources = [analysis, arena, chunks];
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
}
