using System.Runtime.InteropServices;
using WaveletCodec.Coders.Predicted.Prediction;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>One channel of a tile of interleaved pixels, read and written as keys.</summary>
internal sealed class ChannelSamples
{
    private readonly PixelView view;
    private readonly Memory<byte> destination;
    private readonly int start, pixelBytes;

    /// <param name="view">The tile.</param>
    /// <param name="channel">Which of its channels.</param>
    /// <param name="destination">The same memory, if it is to be written.</param>
    public ChannelSamples(PixelView view, int channel, Memory<byte> destination = default)
    {
        PixelLayout layout = view.Layout;
        (this.view, this.destination, Format) = (view, destination, SampleFormat.Of(layout));
        (start, pixelBytes) = (channel * layout.BytesPerSample, layout.BytesPerPixel);
        Allowed = Format.IsFloat || Format.Bits > 16 ? (0, Format.AllBits) : (Format.Nearest(layout.MinValue), Format.Nearest(layout.MaxValue));
    }

    public SampleFormat Format { get; }

    /// <summary>The keys of the layout's range.</summary>
    public (uint Least, uint Most) Allowed { get; }

    public int Width => view.Width;

    public int Height => view.Height;

    public long Count => (long)Width * Height;

    public ReadOnlySpan<byte> Bytes => view.Pixels.Span;

    public Span<byte> Destination => destination.Span;

    /// <summary>The bytes from one place of a diagonal to the next.</summary>
    public int DiagonalStride => view.Stride - (Diagonal.Slant * pixelBytes);

    public uint this[int x, int y] => Read(Bytes, Position(x, y));

    public int Position(int x, int y) => start + (y * view.Stride) + (x * pixelBytes);

    public int Position(Diagonal diagonal) => Position(diagonal.Index - (Diagonal.Slant * diagonal.First), diagonal.First);

    [MethodImpl(Kernel.Inline)]
    public uint Read(ReadOnlySpan<byte> bytes, int position) => Format.Key(
        Format.Bits == 8 ? bytes[position] : Format.Bits == 16 ? MemoryMarshal.Read<ushort>(bytes[position..]) : MemoryMarshal.Read<uint>(bytes[position..]));

    /// <summary>A key's bits, held within the layout's range whatever a damaged chunk says.</summary>
    [MethodImpl(Kernel.Inline)]
    public uint BitsOf(uint key) => Format.BitsOf(Math.Min(Math.Max(key, Allowed.Least), Allowed.Most));

    [MethodImpl(Kernel.Inline)]
    public void Write(Span<byte> bytes, int position, uint key)
    {
        if (Format.Bits == 8)
        {
            bytes[position] = (byte)BitsOf(key);
        }
        else if (Format.Bits == 16)
        {
            MemoryMarshal.Write(bytes[position..], (ushort)BitsOf(key));
        }
        else
        {
            MemoryMarshal.Write(bytes[position..], BitsOf(key));
        }
    }

    [MethodImpl(Kernel.Hot)]
    public void ReadRow(int y, Span<uint> keys)
    {
        ReadOnlySpan<byte> bytes = Bytes;
        for (int x = 0, position = Position(0, y); x < keys.Length; x++, position += pixelBytes)
        {
            keys[x] = Read(bytes, position);
        }
    }

    /// <summary>Which patterns of 8 or 16 bits occur.</summary>
    [MethodImpl(Kernel.Hot)]
    public bool[] FindPatterns()
    {
        bool[] occurs = new bool[1 << Format.Bits];
        for (int y = 0, step = pixelBytes; y < Height; y++)
        {
            ReadOnlySpan<byte> row = Bytes[Position(0, y)..(Position(Width - 1, y) + (Format.Bits / 8))];
            if (Format.Bits == 8)
            {
                for (int position = 0; (uint)position < (uint)row.Length; position += step)
                {
                    occurs[row[position]] = true;
                }
            }
            else
            {
                for (int position = 0; position < row.Length; position += step)
                {
                    occurs[MemoryMarshal.Read<ushort>(row[position..])] = true;
                }
            }
        }

        return occurs;
    }
}
