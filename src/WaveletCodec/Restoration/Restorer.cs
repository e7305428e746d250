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
    private readonly Convolutions layers;
    private readonly Plane colors, corrections;

    public Restorer(Arena arena, Region image, PixelLayout layout, float step, RestorationNetwork network, int tallestBlock = BlockHeight)
    {
        int rows = (Math.Min(image.Height + 1, tallestBlock) / 2) + (2 * Depth);
        (this.image, this.layout, this.step, layers) = (image, layout, step, new Convolutions(arena, network, rows));
        (colors, corrections) = (new Plane(arena, (2 * Stride) + 2, 2 * (rows + 1)), new Plane(arena, 2 * Stride, 2));
    }

    /// <summary>The first three channels are restored if they are all colour, or else the first alone.</summary>
    public int Channels => layout.ColorChannels >= Cells.Colors ? Cells.Colors : 1;

    /// <summary>The network's inputs after <see cref="Prepare"/>, a plane of cells for each.</summary>
    public short* Input(int index) => layers.Inputs + (index * layers.PlaneSize);

    /// <summary>Restores a block that starts at an even column and row.</summary>
    /// <param name="source">The picture, with the block's margin as far as that lies in the image.</param>
    /// <param name="block">The pixels to restore.</param>
    /// <param name="strength">In parts of <see cref="FullStrength"/>.</param>
    /// <param name="destination">Takes the result.</param>
    public void Restore(Plane[] source, Region block, int strength, Plane[] destination)
    {
        Prepare(source, block);
        short* outputs = layers.Run((block.Width + 1) / 2, (block.Height + 1) / 2);
        float gain = step * (strength * Cells.OutputSteps / FullStrength / NetworkLayer.SumUnit);
        for (int y = 0; y < block.Height; y += 2)
        {
            for (int channel = 0; channel < Channels; channel++)
            {
                Kernel.Run(new CellCorrections(outputs + (y / 2 * Stride), layers.PlaneSize, channel, Channels == 1, corrections.Row(0), corrections.Row(1), (block.Width + 1) / 2));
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
                Kernel.Run(new CellInputs(colors.Row(2 * row), colors.Stride, step, Input(5 * color) + (row * Stride), layers.PlaneSize, columns));
            }
        }

        new Span<short>(Input(Cells.Inputs - 1), rows * Stride).Fill((short)(NetworkLayer.StepInput(step * 255 / layout.Range) * NetworkLayer.InputUnit));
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
