namespace WaveletCodec.Pixels;

/// <summary>A row of pixels is one line of bytes, or in a planar layout one in each plane.</summary>
internal static class Lines
{
    extension(PixelLayout layout)
    {
        public int Planes => layout.IsPlanar ? layout.Channels : 1;

        /// <summary>The bytes that a pixel takes in one line.</summary>
        public int PixelSize => layout.IsPlanar ? layout.BytesPerSample : layout.BytesPerPixel;
    }

    public static ReadOnlySpan<byte> Line(this PixelView view, int plane, int y) => view.Pixels.Span.Slice(Start(view, plane, y), view.Width * view.Layout.PixelSize);

    public static Span<byte> Line(this PixelBuffer buffer, int plane, int y) =>
        buffer.Pixels.Span.Slice(Start(buffer.View, plane, y), buffer.View.Width * buffer.View.Layout.PixelSize);

    private static int Start(PixelView view, int plane, int y) => ((plane * view.Height) + (view.Layout.IsBottomUp ? view.Height - 1 - y : y)) * view.Stride;
}
