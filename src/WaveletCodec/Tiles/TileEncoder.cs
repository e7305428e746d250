using WaveletCodec.Container;
using WaveletCodec.Entropy;
using WaveletCodec.Quantization;

namespace WaveletCodec.Tiles;

/// <summary>Turns a tile into its chunks. A learned model can fit an image badly, so the adaptive one gets to try as well.</summary>
internal static class TileEncoder
{
    /// <summary>Returns whether the learned model was taken, which <paramref name="isLearned"/> can decide beforehand.</summary>
    /// <remarks>The job's target ends up as a decoder would leave it, and may be its source.</remarks>
    public static bool Encode(TileCoder coder, Header header, TileJob job, int tile, ChunkStore store, bool? isLearned = null)
    {
        bool triesLearned = isLearned != false && header.Effort != Effort.Fast;
        using var adaptive = isLearned == true ? null : new Attempt(coder, header, job with { IsLearned = false, Target = triesLearned ? null : job.Target });
        using var learned = triesLearned ? new Attempt(coder, header, job with { IsLearned = true }) : null;
        Attempt taken = adaptive is null || learned?.Cost <= adaptive.Cost ? learned! : adaptive;
        foreach (CodeBuffer layer in taken.Layers)
        {
            store.Add(tile, layer.Bytes);
        }

        if (job.Target is not null && triesLearned && taken == adaptive)
        {
            TileDecoder.Decode(coder, header.Tiles, new TileJob(job.Area) { Target = job.Target }, tile, store);
        }

        return taken == learned;
    }

    private sealed class Attempt : IDisposable
    {
        public Attempt(TileCoder coder, Header header, TileJob job)
        {
            Layers = [.. Enumerable.Range(0, header.Tiles.Layers).Select(_ => new CodeBuffer())];
            RangeEncoder[] encoders = [.. Layers.Select(buffer => new RangeEncoder(buffer))];
            coder.Code<RangeEncoder>(job, encoders);
            foreach (ref RangeEncoder encoder in encoders.AsSpan())
            {
                encoder.Finish();
            }

            Cost = coder.Error + (DeadZone.Lambda * 8.0 * Layers.Sum(layer => (long)layer.Length));
        }

        public CodeBuffer[] Layers { get; }

        public double Cost { get; }

        public void Dispose() => Array.ForEach(Layers, layer => layer.Dispose());
    }
}
