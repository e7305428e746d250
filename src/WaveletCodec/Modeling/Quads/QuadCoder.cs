using WaveletCodec.Bands;
using WaveletCodec.Entropy;
using WaveletCodec.Modeling.Lanes;
using WaveletCodec.Quantization;
using WaveletCodec.Transforms;

namespace WaveletCodec.Modeling.Quads;

/// <summary>What a trainer sees of an encoder's work.</summary>
internal interface IQuadObserver
{
    void OnFlag(int context, bool isActive);

    /// <summary>Comes when a row is written, while its lines hold magnitudes and the row above is still in place.</summary>
    void OnRow(QuadStrip strip, int row, QuadRow quads, int tails);
}

/// <summary>
/// The quad model, which is made for speed. It codes 2x2 coefficients at once from fixed tables, and nothing in a row of quads depends on
/// anything else in it, in any band. A level goes by strips of 16 rows, and within one by channel, so that its work stays in the caches.
/// </summary>
/// <typeparam name="T">Vectors of at most eight lanes.</typeparam>
internal sealed unsafe class QuadCoder<T> : IDetailCoder
    where T : struct, IFloats<T>
{
    private readonly Decomposition shape;
    private readonly QuadTables tables;
    private readonly bool isLossless;
    private readonly QuadStrip[] strips;
    private readonly QuadFlags flags;
    private readonly QuadRow quads;
    private readonly QuadReader reader;
    private readonly QuadWriter writer;
    private readonly BlockSource<T> source;
    private readonly BlockTarget<T> target;
    private readonly float* transposed, errors;

    // For each place in an encoder's strip, a bit for each channel in which its block is active.
    private readonly int[] activity;

    // By channel and band: the magnitudes of the level before, and of this one.
    private ParentBand[] parents, children;
    private QuadBand[] bands = [];

    public QuadCoder(Arena arena, QuadTables tables, Decomposition shape, Region largestTile, bool isLossless)
    {
        int places = QuadBand.Of(shape, largestTile, 1)[^1].EndPlace + 1;
        (this.shape, this.tables, this.isLossless, flags, quads) = (shape, tables, isLossless, new QuadFlags(tables), new QuadRow(arena, places));
        strips = Array.ConvertAll(new int[shape.Channels < 3 ? 1 : 3], _ => new QuadStrip(arena, places));
        (reader, writer) = (new QuadReader(arena, places, tables, quads), new QuadWriter(arena, places, tables, quads));
        (source, target, activity) = (new BlockSource<T>(arena, isLossless), new BlockTarget<T>(arena), new int[places]);
        (parents, children) = (Array.ConvertAll(new int[9], _ => new ParentBand(arena)), Array.ConvertAll(new int[9], _ => new ParentBand(arena)));
        transposed = arena.Allocate<float>(QuadBlock.Size);
        errors = arena.Allocate<float>(Kernel.Lanes);
    }

    public IQuadObserver? Observer { get; init; }

    /// <summary>Reading is most of a decoder's time here, so up to 1% of a chunk goes to lanes.</summary>
    public int BytesPerLane => LaneEncoder.UsualBytesPerLane / 2;

    public int MostLanes => LaneCode.MostLanes;

    public void StartGroup(TileLevel lowpass, int channels)
    {
        flags.Reset();
        ResetChildren(lowpass.Tile, shape.Levels, channels);
    }

    public double Code(ILaneCoder coder, LevelTask task)
    {
        StartLevel(task);
        double error = 0;
        for (int row = 0, rows = bands.Max(band => band.Rows); row < rows && !coder.IsExhausted; row++)
        {
            Checkpoint.Pass();
            error += task.Source is null ? 0 : Fetch(task, row);
            for (int channel = 0; channel < task.Group.Count; channel++)
            {
                CodeFlags(coder, channel, row);
                bool isNarrow = CodeRows(coder, strips[channel], task.IsParent);
                if (task.Output is not null && !coder.IsExhausted)
                {
                    target.Keep(task, task.Output, bands, shape.Halvings(task.Level), strips[channel], channel, row, isNarrow);
                }
            }

            error += LaneSums.Total(errors);
            new Span<float>(errors, Kernel.Lanes).Clear();
        }

        return error;
    }

    private void StartLevel(LevelTask task)
    {
        (bands, parents, children) = (QuadBand.Of(shape, task.Tile, task.Level), children, parents);
        ResetChildren(task.Tile, task.IsParent ? task.Level - 1 : 0, task.Group.Count);
        foreach (QuadStrip strip in strips)
        {
            strip.ClearAbove(bands[^1].EndPlace);
            strip.Slots.AsSpan(0, bands[^1].EndPlace).Clear();
        }

        for (int band = 0; band < bands.Length; band++)
        {
            task.Output?.SetMatrix(task.Group, band, task.Outward(band));
        }

        if (task.Source is not null)
        {
            source.Start(task, task.Source);
        }
    }

    private void ResetChildren(Region tile, int finerLevel, int channels)
    {
        QuadBand[] finer = finerLevel > 0 ? QuadBand.Of(shape, tile, finerLevel) : [];
        for (int index = 0; index < channels * finer.Length; index++)
        {
            children[index].Reset(finer[index % finer.Length]);
        }
    }

    // Fills the strips with an encoder's active blocks, and returns the squared error of dropping the others, if that is measured.
    [MethodImpl(Kernel.Hot)]
    private double Fetch(LevelTask task, int row)
    {
        double error = 0;
        Array.ForEach(strips, strip => strip.Count = 0);
        for (int index = 0; index < bands.Length; index++)
        {
            ref QuadBand band = ref bands[index];
            for (int column = 0, columns = row < band.Rows ? band.Columns : 0; column < columns; column++)
            {
                int active = activity[band.FirstPlace + column] = source.Fetch(band, index, column, row);
                for (int channel = 0; channel < task.Group.Count && (active >> channel != 0 || task.IsMeasured); channel++)
                {
                    if (((active >> channel) & 1) == 0)
                    {
                        error += task.IsMeasured ? BlockEnergy.Excess<T>(source[channel], QuadBlock.Side, QuadBlock.Side, 0) : 0;
                        continue;
                    }

                    if (band.IsTransposed)
                    {
                        Transposition.Run<T>(source[channel], transposed);
                    }

                    strips[channel].Put<T>(band.IsTransposed ? transposed : source[channel]);
                    strips[channel].Count++;
                }
            }
        }

        return error;
    }

    // Lists a strip's active blocks, too.
    [MethodImpl(Kernel.Hot)]
    private void CodeFlags(ILaneCoder coder, int channel, int row)
    {
        QuadStrip strip = strips[channel], before = strips[Math.Max(channel - 1, 0)];
        strip.Count = 0;
        for (int index = 0; index < bands.Length; index++)
        {
            ref QuadBand band = ref bands[index];
            ParentBand parent = parents[(channel * bands.Length) + index], child = children[(channel * bands.Length) + index];
            for (int column = 0, place = band.FirstPlace, columns = row < band.Rows ? band.Columns : 0; column < columns; column++, place++)
            {
                short* corner = parent.At(column * QuadBlock.Quads, row * QuadBlock.Quads);
                int guide = channel == 0 ? 0 : before.Slots[place], neighbours = Math.Sign(strip.Slots[place - 1]) + Math.Sign(strip.Slots[place]);
                int context = QuadFlags.Context(band.Kind, neighbours, Math.Sign(channel) + Math.Sign(guide), corner, parent.Stride);
                bool isActive = flags.Code(coder, context, ((activity[place] >> channel) & 1) != 0);
                Observer?.OnFlag(context, isActive);
                strip.Slots[place] = isActive ? ++strip.Count : 0;
                if (isActive)
                {
                    QuadBlock* block = strip.Blocks + strip.Count - 1;
                    (block->Band, block->Column, block->Kind) = (index, column, band.Kind);
                    (block->Columns, block->Rows) = (((band.Width + 1) >> 1) - (column * QuadBlock.Quads), ((band.Height + 1) >> 1) - (row * QuadBlock.Quads));
                    (block->ParentStride, block->ChildStride) = (parent.Stride, child.Stride);
                    block->Weights = tables.Weights + (((Math.Sign(channel) * QuadWeights.Kinds) + band.Kind) * QuadWeights.Features);
                    block->Above = strip.Above + (place * QuadBlock.Quads);
                    block->Guide = guide == 0 ? strip.NoSums : before.Row(0) + (QuadStrip.SumLine * before.Stride) + ((guide - 1) * QuadBlock.Quads);
                    block->Parent = corner;
                    block->Child = child.At(column * QuadBlock.Side, row * QuadBlock.Side);
                }
            }
        }
    }

    // Returns whether all values fit 16 bits.
    private bool CodeRows(ILaneCoder coder, QuadStrip strip, bool isParent)
    {
        bool isNarrow = true;
        int count = strip.Count * QuadBlock.Quads;
        for (int row = 0; row < QuadBlock.Quads && count > 0; row++)
        {
            quads.Predict<T>(strip, row);
            if (coder is LaneEncoder encoder)
            {
                QuadRounding.Quantize<T>(quads, strip.Row(row), strip.Stride, count, isLossless, errors);
                isNarrow &= writer.Write(encoder, strip.Row(row), strip.Stride, count);
                Observer?.OnRow(strip, row, quads, writer.TailCount);
            }
            else
            {
                isNarrow &= reader.Read<T>((LaneDecoder)coder, strip.Row(row), strip.Stride, count);
            }

            // From here on, the blocks that are not active lie above as zeros.
            strip.ClearAbove(row == 0 ? bands[^1].EndPlace : 0);
            quads.Settle<T>(strip, row, isParent);
        }

        strip.ClearAbove(count == 0 ? bands[^1].EndPlace : 0);
        return isNarrow;
    }
}
