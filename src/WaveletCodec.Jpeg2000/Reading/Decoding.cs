using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Packets;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>What all stages of one decode share: its threads, their block decoders, and the list of what was lost.</summary>
internal sealed class Decoding : IDisposable
{
    private readonly Dictionary<(Area Tile, bool IsDamaged), int> lostLevels = [];

    public Decoding(DecodePlan plan)
    {
        (Plan, Workers) = (plan, new(plan.Options.Threads, plan.File.Source.Cancellation));
        using var memory = MemoryBudget.Use(plan.Memory);
        Arena = new();
        Blocks = new(Workers, () => new(Arena, plan.File.Source));
    }

    public DecodePlan Plan { get; }

    public Workers Workers { get; }

    public Arena Arena { get; }

    public PerWorker<BlockReader> Blocks { get; }

    public IReadOnlyList<Loss> Losses =>
    [
        .. lostLevels.OrderBy(lost => (lost.Key.Tile.Top, lost.Key.Tile.Left, lost.Key.IsDamaged)).Select(lost => new Loss(InPixels(lost.Key.Tile), lost.Value, lost.Key.IsDamaged)),
        .. Plan.File.Wrapper.IsCut ? [new Loss(null, 0, false)] : (Loss[])[],
    ];

    /// <summary>Makes this thread keep to the decode's memory limit and to a call's cancellation, until the result is disposed.</summary>
    public Call Start(CancellationToken cancellation) => Workers.Start(Plan.Memory, Plan.File.Source.Cancellation = cancellation);

    /// <summary>Notes that a tile lacks something, or throws the reason if the decode must be complete.</summary>
    public void Lose(Area tile, int level, WaveletException reason)
    {
        if (!Plan.Options.AllowPartial)
        {
            throw reason;
        }

        lock (lostLevels)
        {
            var key = (tile, reason is DamagedFileException);
            lostLevels[key] = Math.Max(level, lostLevels.GetValueOrDefault(key));
        }
    }

    /// <summary>Reads a tile's headers and packets.</summary>
    public Tile OpenTile(long column, long row, Budget budget)
    {
        (Canvas canvas, TileDirectory directory) = (Plan.Canvas, Plan.Directory);
        Area area = canvas.Tile(column, row);
        Tile Make(Parameters parameters) => new(canvas, area, parameters, Plan.Windows, Plan.Reduce, budget);
        TileData data;
        Tile tile;
        try
        {
            data = directory.Read((row * canvas.TilesAcross) + column, Plan.Options.Limits);
            tile = Make(data.Parameters);
        }
        catch (DamagedFileException flaw)
        {
            tile = Make(Plan.File.Header.Parameters);
            Lose(area, Math.Max(1, tile.Components[0].Style.Levels), new DamagedFileException(flaw.Message, isRecoverable: true));
            return tile;
        }

        var packets = new PacketReader(Plan.File.Source, tile, data, Plan.Layers);
        DamagedFileException? damage = null;
        try
        {
            packets.Read();
        }
        catch (DamagedFileException flaw)
        {
            damage = flaw;
        }

        if (packets.LostLevel > 0 && (damage is not null || !directory.IsWhole || data.Bodies.Count == 0))
        {
            bool isCut = directory.IsCut && (damage is null || packets.IsAtEnd);
            Lose(area, packets.LostLevel, isCut ? Faults.Cut("its packets", isRecoverable: true) : damage ?? Faults.Damaged("a tile-part is missing", isRecoverable: true));
        }

        return tile;
    }

    public void Dispose() => Arena.Dispose();

    private Region InPixels(Area tile)
    {
        Area area = tile.Subsample(Plan.Picture.StepX, Plan.Picture.StepY), whole = Plan.Picture.Area;
        return new((int)(area.Left - whole.Left), (int)(area.Top - whole.Top), area.Width, area.Height);
    }
}
