using WaveletCodec.Coders;
using WaveletCodec.Coders.Wavelets;
using WaveletCodec.Container;
using WaveletCodec.Pipeline.Decoding;
using WaveletCodec.Restoration;
using WaveletCodec.Transforms;

namespace WaveletCodec.Pipeline.Encoding;

/// <summary>The way from coefficients to chunks, at one step size. It measures its error if the analysis keeps the source for that.</summary>
internal sealed class EncodePass : IDisposable
{
    private readonly Arena arena = new();
    private readonly WaveletCoding coding;
    private readonly ImageAnalysis analysis;
    private readonly Workers workers;
    private readonly SearchChoices? choices;
    private readonly PerWorker<TileEncoder> encoders;
    private readonly Backlog backlog;
    private ChunkStore? chunks;
    private ErrorMeter? meter;
    private int? strength;
    private bool isStrengthAssumed;

    public EncodePass(WaveletCoding coding, ImageAnalysis analysis, Workers workers, SearchChoices? choices = null)
    {
        (this.coding, this.analysis, this.workers, this.choices) = (coding, analysis, workers, choices);
        (chunks, strength) = (new ChunkStore(coding.Tiles), coding.MayBeRestored ? choices?.Strength : 0);
        (encoders, backlog) = (new(workers, () => analysis.CreateEncoder(arena, coding)), new Backlog(workers));
    }

    /// <summary>Once the chunks are longer than this, the pass hurries to its end. Its file is then good for nothing but being too long.</summary>
    public long MostBytes { get; init; } = long.MaxValue;

    /// <summary>Whether a measured pass is judged by eye.</summary>
    public bool IsScored { get; init; }

    /// <summary>The <see cref="ErrorMeter.Total"/> of a measured pass.</summary>
    public double Error => meter?.Total ?? 0;

    /// <summary>Other threads may go on with the latest tiles while the caller transforms the next rows.</summary>
    public void CodeTiles(TileRange tiles)
    {
        backlog.Add(tiles.Count, (item, worker) =>
        {
            int tile = tiles.First + item;
            var (layers, writer) = encoders[worker].Encode(coding.Tiles.Area(tile), choices?.Writer(tile), isNeeded: chunks!.Spool.Length <= MostBytes);
            using (layers)
            {
                chunks!.Add(tile, layers);
            }

            choices?.Record(tile, writer);
        });
        backlog.Finish(allBut: analysis.SpareTileRows);
        if (analysis.Source is not null)
        {
            // The trial needs all tiles, and the meter cannot wait for more than a row of them.
            isStrengthAssumed |= strength is null && coding.Tiles.Rows > 1;
            strength ??= isStrengthAssumed ? Restorer.FullStrength : TryRestoration(analysis.Decoded);
            meter ??= new ErrorMeter(arena, coding with { Restoration = strength.Value }, analysis, workers, IsScored);
            meter.Advance(coding.Tiles.Area(tiles.End - 1).Bottom);
        }
    }

    /// <summary>Hands over the chunks, once every tile is coded.</summary>
    public CodedImage Finish(ImageMetadata metadata)
    {
        backlog.Finish();
        arena.Dispose();
        var image = new CodedImage(coding with { Restoration = strength ??= TryRestoration() }, metadata, chunks!);
        choices?.Strength = isStrengthAssumed && TryRestoration() is var better && !RestorationTrial.IsAboutFull(better) ? better : strength;
        chunks = null;
        return image;
    }

    public void Dispose()
    {
        backlog.Dispose();
        chunks?.Dispose();
        arena.Dispose();
    }

    private int TryRestoration(Coefficients? decoded = null) => analysis.Patches!.BestStrength(coding, workers, (memory, plan) => decoded is null
        ? new SynthesisStage(memory, plan, chunks!, new Workers(1), plan.Windows[0].Height)
        : new Synthesizer(memory, decoded, 0, new Workers(1), plan.Windows[0].Height, plan.Windows));
}
