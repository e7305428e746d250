using WaveletCodec.Modeling.Learned;
using WaveletCodec.Networks;

namespace WaveletCodec.Restoration;

/// <summary>
/// The filter after synthesis: layers of 3x3 convolutions that guess the error left in a picture. The image repeats its edge
/// pixels, and nothing else is padded, so a pixel's result does not depend on the block that it is made in. Each thread has its own.
/// </summary>
internal sealed unsafe class Restorer
{
    /// <summary>The largest block, in pixels.</summary>
    public const int BlockWidth = 2 * (Stride - (2 * Depth)), BlockHeight = 192;

    /// <summary>How many pixels around a block its result depends on.</summary>
    public const int Margin = 2 * (Depth + 1);

    /// <summary>The count of layers, each of which reaches one cell further.</summary>
    public const int Depth = 6;

    /// <summary>A header's strength counts in these parts.</summary>
    public const int FullStrength = 64;

    /// <summary>The cells of a block are one sequence of places, with rows this far apart.</summary>
    public const int Stride = 192;

    private readonly Region image;
    private readonly PixelLayout layout;
    private readonly float step;
    private readonly NetworkLayer[] network;
    private readonly nint* offsets;
    private readonly nint planeSize;
    private readonly short* first, second;
    private readonly LiveInputs live;
    private readonly Plane colors, corrections;

    public Restorer(Arena arena, Region image, PixelLayout layout, float step, NetworkLayer[] network, int tallestBlock = BlockHeight)
    {
        (this.image, this.layout, this.step, this.network) = (image, layout, step, network);
        int widest = network.Max(layer => layer.Outputs), rows = (Math.Min(image.Height + 1, tallestBlock) / 2) + (2 * Depth);

        // An odd count of cache lines, so that the planes do not all compete for the same few sets.
        planeSize = Integers.RoundUp((rows + 1) * Stride, 2 * NetworkLayer.Lanes) + NetworkLayer.Lanes;
        first = arena.Allocate<short>(widest * planeSize);
        second = arena.Allocate<short>(widest * planeSize);
        live = new LiveInputs(arena, planeSize);
        offsets = arena.Copy<nint>([.. network.SelectMany(layer => Enumerable.Range(0, layer.Inputs).Select(input => Offset(input, layer.Inputs / 9)))]);
        (colors, corrections) = (new Plane(arena, (2 * Stride) + 2, 2 * (rows + 1)), new Plane(arena, 2 * Stride, 2));

        nint Offset(int input, int channels) => (input % channels * planeSize) + (input / channels / 3 * Stride) + (input / channels % 3);
    }

    public static NetworkLayer[] Shipped => field ??= WeightsFile.Embedded("restoration")[0];

    /// <summary>The first three channels are restored if they are all colour, or else the first alone.</summary>
    public int Channels => layout.ColorChannels >= Cells.Colors ? Cells.Colors : 1;

    /// <summary>The network's inputs after <see cref="Prepare"/>, a plane of cells for each.</summary>
    public short* Input(int index) => first + (index * planeSize);

    /// <summary>Restores a block that starts at an even column and row.</summary>
    /// <param name="source">The picture, with the block's margin as far as that lies in the image.</param>
    /// <param name="block">The pixels to restore.</param>
    /// <param name="strength">In parts of <see cref="FullStrength"/>.</param>
    /// <param name="destination">Takes the result.</param>
    public void Restore(Plane[] source, Region block, int strength, Plane[] destination)
    {
        int rows = (block.Height + 1) / 2;
        Prepare(source, block);
        short* input = first, output = second;
        nint* layerOffsets = offsets;
        for (int layer = 0; layer < network.Length; layerOffsets += network[layer++].Inputs)
        {
            int reach = 2 * (network.Length - 1 - layer);
            Convolve(network[layer], layerOffsets, input, output, ((block.Width + 1) / 2) + reach, rows + reach, isHidden: reach > 0);
            input = output;
            output = output == first ? second : first;
        }

        float gain = step * (strength * Cells.OutputSteps / FullStrength / NetworkLayer.SumUnit);
        for (int y = 0; y < block.Height; y += 2)
        {
            for (int channel = 0; channel < Channels; channel++)
            {
                Kernel.Run(new CellCorrections(input + (y / 2 * Stride), planeSize, channel, Channels == 1, corrections.Row(0), corrections.Row(1), (block.Width + 1) / 2));
                for (int row = 0; row < 2 && y + row < block.Height; row++)
                {
                    Kernel.Run(new BlendRows(source[channel].At(block.X, block.Y + y + row), 1, corrections.Row(row), gain, corrections.Row(row), block.Width));
                    corrections.Span(row)[..block.Width].CopyTo(new Span<float>(destination[channel].At(block.X, block.Y + y + row), block.Width));
                }
            }
        }
    }

    /// <summary>Fills the inputs for a block and <see cref="Depth"/> cells around it.</summary>
    public void Prepare(Plane[] source, Region block)
    {
        int columns = ((block.Width + 1) / 2) + (2 * Depth), rows = ((block.Height + 1) / 2) + (2 * Depth);
        for (int color = 0; color < Cells.Colors; color++)
        {
            LoadColor(source, color, new Region(block.X - (2 * Depth), block.Y - (2 * Depth), 2 * (columns + 1), 2 * (rows + 1)));
            for (int row = 0; row < rows; row++)
            {
                Kernel.Run(new CellInputs(colors.Row(2 * row), colors.Stride, step, Input(5 * color) + (row * Stride), planeSize, columns));
            }
        }

        new Span<short>(Input(Cells.Inputs - 1), rows * Stride).Fill((short)(Predictor.StepInput(step * 255 / layout.Range) * NetworkLayer.InputUnit));
    }

    private void Convolve(NetworkLayer layer, nint* layerOffsets, short* input, short* output, int columns, int rows, bool isHidden)
    {
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column += LiveInputs.Stretch)
            {
                (int place, int count) = ((row * Stride) + column, Math.Min(LiveInputs.Stretch, columns - column));
                layer.Run(input + place, layerOffsets, live.Find(input, layer.Inputs / 9, row, column), output + place, planeSize, count, isHidden, Kernel.VectorBits);
            }
        }
    }

    private void LoadColor(Plane[] source, int color, Region area)
    {
        Region inside = area.Intersect(image);
        for (int y = 0; y < area.Height; y++)
        {
            int from = Math.Clamp(area.Y + y, 0, image.Height - 1), left = inside.X - area.X;
            Span<float> row = colors.Span(y)[..area.Width];
            float* start = source[0].At(inside.X, from);
            if (Channels == 1)
            {
                Kernel.Run(new BlendRows(start, color == 0 ? 1 : 0, start, 0, colors.Row(y) + left, inside.Width));
            }
            else
            {
                Kernel.Run(new ToCellColor(start, source[1].At(inside.X, from), source[2].At(inside.X, from), color, colors.Row(y) + left, inside.Width));
            }

            row[..left].Fill(row[left]);
            row[(left + inside.Width)..].Fill(row[left + inside.Width - 1]);
        }
    }
}
