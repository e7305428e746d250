namespace WaveletCodec.Pixels;

/// <summary>
/// The coders know only plain layouts: top row first, straight alpha, no padding and every channel. Other bitmaps pass through a plain strip
/// on their way in or out.
/// </summary>
internal static class Bitmaps
{
    private const int StripRows = 128;

    extension(PixelLayout layout)
    {
        public bool IsPlain => layout is { IsBottomUp: false, IsPremultiplied: false, HasPadding: false };

        public PixelLayout Plain => layout.IsPlain ? layout : layout.PlainWith(layout.ColorChannels, layout.HasAlpha);

        private PixelLayout PlainWith(int colors, bool hasAlpha) => new(colors + (hasAlpha ? 1 : 0), layout.SampleType)
        {
            MaxValue = layout.MaxValue,
            NoData = layout.NoData,
            HasAlpha = hasAlpha,
            IsBgr = layout.IsBgr && colors + (hasAlpha ? 1 : 0) >= 3,
            IsPlanar = layout.IsPlanar,
        };
    }

    /// <summary>Rows in their layout's plain form. Each strip is valid until the next.</summary>
    public static IEnumerable<Strip> ToPlain(Strip rows)
    {
        if (rows.View.Layout.IsPlain)
        {
            yield return rows;
            yield break;
        }

        using var memory = new PooledPixels(rows.View.Width, Math.Min(rows.Count, StripRows), rows.View.Layout.Plain, mayBeShorter: true);
        for (int top = 0, height = memory.Buffer.View.Height; top < rows.Count; top += height)
        {
            PixelBuffer plain = memory.Top(Math.Min(height, rows.Count - top));
            for (int y = 0; y < plain.View.Height; y++)
            {
                BitmapRows.Copy(rows.View, rows.FirstRow + top + y, plain, y);
            }

            yield return new Strip(plain.View);
        }
    }

    /// <summary>The view itself, or a copy of it in a plain layout.</summary>
    public static PixelView ToPlain(PixelView view)
    {
        if (view.Layout.IsPlain)
        {
            return view;
        }

        var plain = new PixelBuffer(new byte[view.Width * view.Height * view.Layout.Plain.BytesPerPixel], view.Width, view.Height, view.Layout.Plain);
        for (int y = 0; y < view.Height; y++)
        {
            BitmapRows.Copy(view, y, plain, y);
        }

        return new(plain.Pixels, view.Width, view.Height, plain.View.Layout) { Metadata = view.Metadata };
    }

    /// <summary>Refuses a buffer that cannot take a file's pixels.</summary>
    public static void Check(PixelLayout file, PixelBuffer buffer) => RowWriter.Check(file, Decoded(file, buffer));

    /// <summary>Fills a buffer from its top, and returns with how many rows.</summary>
    /// <param name="file">The file's layout.</param>
    /// <param name="buffer">The caller's memory.</param>
    /// <param name="read">Does the same for a plain buffer.</param>
    public static int Fill(PixelLayout file, PixelBuffer buffer, Func<PixelBuffer, int> read)
    {
        PixelView view = buffer.View;
        PixelLayout plain = Decoded(file, buffer);

        // Opaque alpha is as good as padding, and makes premultiplying change nothing.
        if (!view.Layout.IsBottomUp && plain.ColorChannels == view.Layout.ColorChannels && plain.Channels == view.Layout.Channels
            && !(file.HasAlpha && (view.Layout.IsPremultiplied || view.Layout.HasPadding)))
        {
            return read(plain == view.Layout ? buffer : new(buffer.Pixels, view.Width, view.Height, plain, view.Stride));
        }

        using var memory = new PooledPixels(view.Width, Math.Min(view.Height, StripRows), plain, mayBeShorter: true);
        int done = 0;
        for (int count = -1; done < view.Height && count != 0; done += count)
        {
            PixelBuffer strip = memory.Top(Math.Min(memory.Buffer.View.Height, view.Height - done));
            count = read(strip);
            for (int y = 0; y < count; y++)
            {
                BitmapRows.Copy(strip.View, y, buffer, done + y);
            }
        }

        return done;
    }

    // The plain layout to decode into: the buffer's, with the channels that it drops.
    private static PixelLayout Decoded(PixelLayout file, PixelBuffer buffer)
    {
        PixelLayout layout = buffer.View.Layout;
        int colors = buffer.MayDropChannels && (file.ColorChannels, layout.ColorChannels) == (3, 1) ? 3 : layout.ColorChannels;
        bool hasAlpha = layout.HasAlpha || (file.HasAlpha ? buffer.MayDropChannels : layout.HasPadding && !file.IsWide);
        return layout.IsPlain && colors == layout.ColorChannels && hasAlpha == layout.HasAlpha ? layout : layout.PlainWith(colors, hasAlpha);
    }
}
