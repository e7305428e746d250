using WaveletCodec.Bands;
using WaveletCodec.Color;
using WaveletCodec.Entropy;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling.Format1;

/// <summary>Reads the tiles of models 0 to 2, which have a range decoder for each layer (format, section 5). Nothing writes these models any more.</summary>
internal sealed unsafe class RangeCodedReader<T>(Arena arena, Decomposition shape, Region largestTile, Layering layering, LearnedModel? model, float relativeStep) : ITileReader
    where T : struct, IFloats<T>
{
    private readonly CodeSource* sources = arena.Allocate<CodeSource>(shape.Levels + 1);
    private readonly int mostLayers = shape.Levels + 1;
    private readonly LocalLowpass localLowpass = new(arena, shape, largestTile);
    private readonly LevelBands bands = new(arena, shape, largestTile);
    private readonly GridReader grids = new(arena);
    private readonly BlockFlags blockFlags = new();
    private readonly AdaptiveBandReader adaptive = new(arena);
    private readonly LearnedBandReader? learned = model is null ? null : new(arena, model, relativeStep, largestTile.Width);
    private RangeDecoder[] layers = [];

    // The learned model, if the current tile uses it.
    private LearnedBandReader? chosen;

    public void Begin(TileChunks chunks, int wantedLayers)
    {
        layers = new RangeDecoder[Argument.InRange(Math.Min(chunks.Count, wantedLayers), 0, mostLayers)];
        for (int layer = 0; layer < layers.Length; layer++)
        {
            sources[layer] = new CodeSource(chunks.Start(layer), chunks[layer].Length, chunks.IsCut(layer));
            layers[layer] = new RangeDecoder(sources + layer);
        }

        chosen = learned is not null && HasData(0) && layers[0].Bits(1, 0) == 1 ? learned : null;
    }

    public void CodeStepMap(StepMap map)
    {
        if (HasData(0))
        {
            grids.Read<T, StepMap>(ref layers[0], map);
        }
    }

    public Matrix3 CodeAxes(ReadOnlySpan<sbyte> axes)
    {
        if (!HasData(0))
        {
            return Matrix3.Identity;
        }

        bool isOwn = layers[0].Bits(1, 0) == 1;
        Span<sbyte> read = stackalloc sbyte[9];
        for (int index = 0; index < read.Length; index++)
        {
            read[index] = isOwn ? (sbyte)layers[0].Bits(8, 0) : ColorRotation.Opponent[index];
        }

        return ColorRotation.ToMatrix(read);
    }

    public void CodeLowpass(TileLevel lowpass, int channels)
    {
        blockFlags.Reset();
        if (chosen is null)
        {
            adaptive.Reset();
        }

        for (int channel = 0; channel < channels && HasData(0); channel++)
        {
            grids.Read<T, LowpassGrid>(ref layers[0], new LowpassGrid(lowpass.Bands[channel, 0], isEncoder: false));
            if (chosen is not null)
            {
                localLowpass.Start(lowpass.Bands[channel, 0]);
            }
        }
    }

    public double CodeLevel(LevelTask task)
    {
        (int channels, int layer, float stepFactor) = (task.Group.Count, layering.Of(task.Level), chosen?.StepFactor ?? 1);
        TileLevel level = bands.Start(task, stepFactor);
        for (int channel = 0; chosen is not null && channel < channels && HasData(layer); channel++)
        {
            LowpassDifferences.Fill<T>(localLowpass.Make(level, channel), level, channel);
        }

        foreach (Band band in level.Of(channels))
        {
            if (HasData(layer))
            {
                ReadBand(ref layers[layer], band);
            }
        }

        bands.HandDown(task, level);
        LevelBands.Export(task, level, chosen?.Result ?? PlaneKind.Quantized, stepFactor);
        return 0;
    }

    private bool HasData(int layer) => layer < layers.Length && !layers[layer].IsExhausted;

    private void ReadBand(ref RangeDecoder decoder, Band band)
    {
        for (int row = 0; row < band.Blocks.Rows; row++)
        {
            Checkpoint.Pass();
            for (int column = 0; column < band.Blocks.Columns; column++)
            {
                band.Blocks[column, row] = RangeCodes.AdaptiveBit(ref decoder, ref blockFlags.ChanceOfZero<T>(band, column, row, 0), BlockFlags.Inertia) == 1;
            }
        }

        if (chosen is null)
        {
            adaptive.Read<T>(ref decoder, band);
        }
        else
        {
            chosen.Read<T>(ref decoder, band);
        }
    }
}
