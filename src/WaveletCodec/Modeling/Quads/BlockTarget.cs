using WaveletCodec.Bands;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Quads;

/// <summary>Hands a strip's finished blocks to a level's output, as 16-bit integers wherever they can be.</summary>
internal sealed unsafe class BlockTarget<T>(Arena arena)
    where T : struct, IFloats<T>
{
    private readonly float* taken = arena.Allocate<float>(QuadBlock.Size), transposed = arena.Allocate<float>(QuadBlock.Size);

    [MethodImpl(Kernel.Hot)]
    public void Keep(LevelTask task, PackedLevel output, QuadBand[] bands, int halvings, QuadStrip strip, int channel, int row, bool isNarrow)
    {
        bool hasFineMap = task.Map is not null && halvings < StepMap.CellShift && !StepMap.CoversBlock(halvings);
        for (int slot = 0; slot < strip.Count; slot++)
        {
            int index = strip.Blocks[slot].Band;
            var (across, down) = bands[index].InImage(strip.Blocks[slot].Column, row);
            float* block = bands[index].IsTransposed ? transposed : taken;
            strip.Take<T>(slot, taken);
            if (block == transposed)
            {
                Transposition.Run<T>(taken, transposed);
            }

            float factor = task.Map is { } map && StepMap.CoversBlock(halvings) ? map.FactorAt(across * QuadBlock.Side, down * QuadBlock.Side, halvings, 1) : 1;
            if (hasFineMap)
            {
                task.Map!.ApplyToBlocks<T>(block, 1, across * QuadBlock.Side, down * QuadBlock.Side, halvings, 1);
            }

            for (int half = 2 * down; half < 2 * (down + 1); half++, block += Cell.Size)
            {
                if (isNarrow && !hasFineMap)
                {
                    Copy(block, output.Add<short>(task.Group, channel, index, across, half, factor));
                }
                else
                {
                    Copy(block, output.Add<float>(task.Group, channel, index, across, half, factor));
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static void Copy<TValue>(float* source, TValue* cell)
        where TValue : unmanaged
    {
        for (nint index = 0; index < Cell.Size; index += 2 * T.Count)
        {
            Narrow.Store(T.Load(source + index), cell + index);
            Narrow.Store(T.Load(source + index + T.Count), cell + index + T.Count);
        }
    }
}
