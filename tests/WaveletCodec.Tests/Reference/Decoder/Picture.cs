namespace WaveletCodec.Tests.Reference;

/// <summary>The bits of each sample of a picture, or of a tile that shares its memory.</summary>
internal sealed class Picture
{
    private readonly uint[,,] samples;
    private readonly Area area;

    public Picture(int width, int height, int channels, SampleFormat format)
        : this(new uint[width, height, channels], new Area(0, 0, width, height), format)
    {
    }

    private Picture(uint[,,] samples, Area area, SampleFormat format) => (this.samples, this.area, Format) = (samples, area, format);

    public int Width => area.Width;

    public int Height => area.Height;

    public int Channels => samples.GetLength(2);

    public SampleFormat Format { get; }

    /// <summary>Row by row, and within a pixel by channel.</summary>
    public IEnumerable<(int X, int Y, int Channel)> Places =>
        from y in Enumerable.Range(0, Height) from x in Enumerable.Range(0, Width) from channel in Enumerable.Range(0, Channels) select (x, y, channel);

    public ref uint this[int x, int y, int channel] => ref samples[area.X + x, area.Y + y, channel];

    public static Picture Of(int width, int height, int channels, SampleFormat format, Func<int, int, int, double> value)
    {
        var picture = new Picture(width, height, channels, format);
        foreach (var (x, y, channel) in picture.Places)
        {
            picture[x, y, channel] = format.Bits(value(x, y, channel));
        }

        return picture;
    }

    public double Value(int x, int y, int channel) => Format.Value(this[x, y, channel]);

    public Picture Tile(Area tile) => new(samples, tile, Format);

    public byte[] ToBytes() => [.. Places.SelectMany(place => Enumerable.Range(0, Format.Bytes).Select(i => (byte)(this[place.X, place.Y, place.Channel] >> (8 * i))))];
}
