namespace WaveletCodec.Coders.Graphics;

/// <summary>The row that an encoder is coding. It answers the scan's questions; to lose detail, it says yes to what is only close.</summary>
internal sealed unsafe class SourceRow
{
    // No dictionary grows so large.
    private const uint Unnamed = Palette.Hole - 1;

    private readonly PixelView tile;
    private readonly Palette palette;
    private readonly Approximation? approximation;
    private readonly uint* colors;
    private readonly byte[] masked;
    private int y;

    public SourceRow(Arena arena, PixelView tile, Palette palette, GraphicsSettings settings)
    {
        (this.tile, this.palette) = (tile, palette);
        approximation = Approximation.For(tile, palette, settings);
        colors = arena.Allocate<uint>(tile.Width);
        masked = palette.Holes == Holes.None ? [] : new byte[tile.Width * tile.Layout.BytesPerPixel];
    }

    /// <summary>Moves to a row, whose mask is empty or has a byte for each pixel that is not zero at a hole.</summary>
    public void Load(int y, ReadOnlySpan<byte> mask)
    {
        int size = tile.Layout.BytesPerPixel;
        var pixels = tile.Pixels.Span.Slice(y * tile.Stride, tile.Width * size);
        if (!mask.IsEmpty)
        {
            pixels.CopyTo(masked);
            pixels = masked;
            for (int end = 0; NextHoles(mask, ref end) is int start and >= 0;)
            {
                Hide(masked.AsSpan(start * size, (end - start) * size));
            }
        }

        // A dictionary must meet only the pixels that the decoder will.
        if (approximation is null || palette.IsDirect)
        {
            palette.Read(pixels, new(colors, tile.Width));
        }
        else
        {
            new Span<uint>(colors, tile.Width).Fill(Unnamed);
        }

        for (int end = 0; NextHoles(mask, ref end) is int x and >= 0;)
        {
            for (; x < end; x++)
            {
                colors[x] |= Palette.Hole;
            }
        }

        this.y = y;
    }

    public bool IsHole(int x) => palette.IsHole(colors[x]);

    [MethodImpl(Kernel.Inline)]
    public bool Accepts(int x, uint color) => colors[x] == color || (approximation is not null && IsClose(x, color));

    /// <summary>The value to code for a sample that has this prediction.</summary>
    [MethodImpl(Kernel.Inline)]
    public int Sample(int x, int channel, int predicted) => approximation?.Sample(x, y, channel, predicted, IsHole(x)) ?? palette.Sample(colors[x], channel);

    /// <summary>How many pixels from this one on accept the colour, up to a limit.</summary>
    public int RunLength(int x, uint color, int most)
    {
        int run = 0;
        while (new ReadOnlySpan<uint>(colors + x + run, most - run).IndexOfAnyExcept(color) is >= 0 and int same)
        {
            for (run += same; run < most && colors[x + run] != color; run++)
            {
                if (approximation is null || !IsClose(x + run, color))
                {
                    return run;
                }
            }
        }

        return most;
    }

    // Gives the start of the run of holes that comes after an end, and moves that to the run's own. With none left it gives -1.
    private static int NextHoles(ReadOnlySpan<byte> mask, ref int end)
    {
        int gap = mask[end..].IndexOfAnyExcept((byte)0), start = end + gap;
        end = gap >= 0 && mask[start..].IndexOf((byte)0) is >= 0 and int length ? start + length : mask.Length;
        return gap < 0 ? -1 : start;
    }

    private void Hide(Span<byte> pixels)
    {
        int size = tile.Layout.BytesPerPixel;
        if (palette.HiddenBytes == size)
        {
            pixels.Clear();
            return;
        }

        for (int at = 0; at < pixels.Length; at += size)
        {
            pixels.Slice(at, palette.HiddenBytes).Clear();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool IsClose(int x, uint color) => IsHole(x) == palette.IsHole(color) && approximation!.Accepts(x, y, color, IsHole(x));
}
