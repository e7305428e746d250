using WaveletCodec.Networks;

namespace WaveletCodec.Restoration;

/// <summary>Runs the restoration filter's layers on a block of cells. Each channel, or each pair of them, is a plane with rows <see cref="Restorer.Stride"/> apart.</summary>
internal sealed unsafe class Convolutions
{
    private const int Stride = Restorer.Stride, Taps = 9;

    private readonly RestorationNetwork network;
    private readonly int[] planeCounts;
    private readonly nint* offsets;
    private readonly short* second;
    private readonly LiveInputs live;

    public Convolutions(Arena arena, RestorationNetwork network, int rows)
    {
        (this.network, planeCounts) = (network, [.. network.Wide.Select(layer => layer.Inputs / Taps), .. network.Narrow.Select(layer => layer.Pairs / Taps)]);

        // An odd count of cache lines, so that the planes do not all compete for the same few sets.
        PlaneSize = Integers.RoundUp((rows + 1) * Stride, 2 * NetworkLayer.Lanes) + NetworkLayer.Lanes;
        Inputs = arena.Allocate<short>(planeCounts.Max() * PlaneSize);
        second = arena.Allocate<short>(network.Wide[0].Outputs * PlaneSize);
        live = new LiveInputs(arena, PlaneSize);
        offsets = arena.Copy<nint>([.. planeCounts.SelectMany(planes => Enumerable.Range(0, Taps * planes).Select(input => Offset(input / planes, input % planes)))]);

        nint Offset(int tap, int plane) => (plane * PlaneSize) + (tap / 3 * Stride) + (tap % 3);
    }

    public nint PlaneSize { get; }

    /// <summary>The first layer's inputs, which the later layers overwrite.</summary>
    public short* Inputs { get; }

    /// <summary>Returns the outputs for so many cells, whose inputs reach <see cref="Restorer.Depth"/> cells further on each side.</summary>
    public short* Run(int columns, int rows)
    {
        short* input = Inputs, output = second;
        nint* layerOffsets = offsets;
        for (int layer = 0; layer < planeCounts.Length; layerOffsets += Taps * planeCounts[layer++])
        {
            int reach = 2 * (planeCounts.Length - 1 - layer);
            Convolve(layer, layerOffsets, input, output, columns + reach, rows + reach);
            if (layer == network.Wide.Length - 1)
            {
                PairUp(output, (rows + reach) * Stride);
            }

            input = output;
            output = output == second ? Inputs : second;
        }

        return input;
    }

    [MethodImpl(Kernel.Hot)]
    private static void PairUp<T>(short* first, short* second, short firstGain, short secondGain, short* pairs, int count)
        where T : struct, IShorts<T>
    {
        for (nint cell = 0; cell < count; cell += T.Count)
        {
            T.Pair(T.Product(T.Load(first + cell), T.Of(firstGain)), T.Product(T.Load(second + cell), T.Of(secondGain))).Store(pairs + cell);
        }
    }

    private void PairUp(short* planes, int count)
    {
        delegate*<short*, short*, short, short, short*, int, void> pairUp =
            Kernel.VectorBits >= 256 ? &PairUp<Shorts256> : Kernel.VectorBits == 128 ? &PairUp<Shorts128> : &PairUp<OneShort>;
        for (int channel = 0; channel < network.Gains.Length; channel += 2)
        {
            short* first = planes + (channel * PlaneSize);
            pairUp(first, first + PlaneSize, network.Gains[channel], network.Gains[channel + 1], planes + (channel / 2 * PlaneSize), count);
        }
    }

    private void Convolve(int layer, nint* layerOffsets, short* input, short* output, int columns, int rows)
    {
        bool isHidden = layer < planeCounts.Length - 1;
        for (int row = 0; row < rows; row++)
        {
            Checkpoint.Pass();
            for (int column = 0; column < columns; column += LiveInputs.Stretch)
            {
                (int place, int count) = ((row * Stride) + column, Math.Min(LiveInputs.Stretch, columns - column));
                SomeInputs list = live.Find(input, planeCounts[layer], row, column);
                if (layer < network.Wide.Length)
                {
                    network.Wide[layer].Run(input + place, layerOffsets, list, output + place, PlaneSize, count, isHidden, Kernel.VectorBits);
                }
                else
                {
                    network.Narrow[layer - network.Wide.Length].Run(input + place, layerOffsets, list, output + place, PlaneSize, count, isHidden, Kernel.VectorBits);
                }
            }
        }
    }
}
