using BenchmarkDotNet.Attributes;
using WaveletCodec.Container;
using WaveletCodec.Modeling.Learned;
using WaveletCodec.Pipeline;
using WaveletCodec.Support;
using WaveletCodec.Tiles;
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
        Header header = EncoderChoices.CreateHeader(ImageRows.Of(image).Info, options, EncoderChoices.Step(options.Target.Value, image.Layout));

        // Threads make the analysis keep several rows of tiles, which here is all of them.
        var analysis = new ImageAnalysis(header, new Workers(4));
        analysis.Push(image, 0, image.Height, (_, _) => { });
        var (arena, chunks) = (new Arena(), new ChunkStore(header.Tiles));
        var coder = new TileCoder(arena, header, analysis.Shape, LearnedModel.Shipped(Effort, isLossless: false));
        var decoded = new Coefficients(arena, analysis.Shape);
        resources = [analysis, arena, chunks];
        EncodeInto(chunks);
        encode = () =>
        {
            using var discarded = new ChunkStore(header.Tiles);
            EncodeInto(discarded);
        };
        decode = () => EachTile(tile => TileDecoder.Decode(coder, header.Tiles, new TileJob(header.Tiles.Area(tile)) { Target = decoded }, tile, chunks));

        void EncodeInto(ChunkStore store) => EachTile(tile => TileEncoder.Encode(coder, header, EncodePass.Job(header, analysis, tile), tile, store));

        void EachTile(Action<int> code) => new Workers(1).ForEach(header.Tiles.Count, (tile, _) => code(tile));
    }

    [GlobalCleanup]
    public void Release() => Array.ForEach(resources, resource => resource.Dispose());

    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public void EncodeTiles() => encode();

    [Benchmark(OperationsPerInvoke = BenchmarkImage.Pixels)]
    public void DecodeTiles() => decode();
}
