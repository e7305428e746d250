namespace WaveletCodec.Tests.Reference;

/// <summary>
/// A slow, plain decoder that follows docs/format.md section by section, and shares nothing with the library but the weights files.
/// Change it from that page, never from the library's code: their agreement is the proof that the page is complete.
/// </summary>
internal static class ReferenceDecoder
{
    private static readonly SampleFormat Bytes = new(0, 255, null);

    /// <summary>Gives interleaved little-endian samples, row by row.</summary>
    public static (int Width, int Height, byte[] Samples) Decode(byte[] file, int reduce = 0, int page = 0)
    {
        var container = Enumerable.Range(0, page).Aggregate(new Container(file), (before, _) => new Container(before.NextPage!));
        var header = container.Header;
        bool isWaveletEnough = header.Halvings > 0 ? reduce >= header.Halvings : (header.Flags & 8) == 0;
        Picture picture = isWaveletEnough ? FromWavelet(container, reduce - header.Halvings) : Reduce(Compose(container), reduce);
        return (picture.Width, picture.Height, picture.ToBytes());
    }

    /// <summary>Section 3: each part over the one before.</summary>
    private static Picture Compose(Container container)
    {
        var header = container.Header;
        Picture picture = header.Wavelet is not null && header.Halvings == 0
            ? FromWavelet(container, 0)
            : Picture.Of(header.Width, header.Height, header.Channels, header.Format, (_, _, channel) => Blank(header, channel));
        foreach (var (tile, chunk) in container.Tiles(2, header.PredictedSide))
        {
            PredictedTile.Read(chunk, picture.Tile(tile), header.HasAlpha);
        }

        foreach (var (tile, chunk) in container.Tiles(3, header.GraphicsSide))
        {
            GraphicsTile.Read(chunk, picture.Tile(tile));
        }

        return picture;
    }

    private static double Blank(FileHeader header, int channel) => header.Format switch
    {
        { Type: >= 4 } => 0,
        var format => header.HasAlpha && channel == header.Channels - 1 ? format.Max : format.Min + (format.Max - format.Min + 1) / 2,
    };

    /// <summary>Section 10: ranges and marks.</summary>
    private static Picture FromWavelet(Container container, int reduce)
    {
        var header = container.Header;
        Picture places = WaveletPicture.Decode(header.Wavelet!, container.Chunks(1), reduce);
        if (header.Ranges is not { } ranges)
        {
            return places;
        }

        var marks = new Picture(places.Width, places.Height, header.Channels, Bytes);
        foreach (var (tile, chunk) in container.Tiles(0, header.MarksSide))
        {
            GraphicsTile.Read(chunk, marks.Tile(tile));
        }

        return Picture.Of(places.Width, places.Height, header.Channels, header.Format, (x, y, channel) => (marks[x, y, channel], header.Format) switch
        {
            (1, { NoData: { } noData }) => noData,
            (2, { IsFloat: true }) => double.NaN,
            (3, { IsFloat: true }) => double.PositiveInfinity,
            (4, { IsFloat: true }) => double.NegativeInfinity,
            _ => header.Format.Nearest(ranges[channel].Low + ranges[channel].Span * (places[x, y, channel] / 65535.0)),
        });
    }

    /// <summary>Section 11: the mean of each square's real samples.</summary>
    private static Picture Reduce(Picture picture, int reduce) => reduce == 0 ? picture : Picture.Of(
        Arithmetic.Up(picture.Width, reduce), Arithmetic.Up(picture.Height, reduce), picture.Channels, picture.Format, (column, row, channel) =>
        {
            int x = column << reduce, y = row << reduce, width = Math.Min(1 << reduce, picture.Width - x), height = Math.Min(1 << reduce, picture.Height - y);
            double[] real = [.. Enumerable.Range(0, width * height).Select(i => picture.Value(x + i % width, y + i / width, channel)).Where(picture.Format.IsReal)];
            return real.Length == 0 ? picture.Value(x, y, channel) : picture.Format.Nearest(real.Aggregate(0.0, (sum, value) => sum + value) / real.Length);
        });
}
