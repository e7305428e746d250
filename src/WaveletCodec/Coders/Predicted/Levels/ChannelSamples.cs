using System.Runtime.InteropServices;
using WaveletCodec.Coders.Predicted.Prediction;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>One channel of a tile of interleaved pixels, read and written a row or a diagonal at a time.</summary>
internal sealed unsafe class ChannelSamples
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
        (this.view, this.destination, Format) = (view, destination, new(layout));
        (start, pixelBytes) = (channel * layout.BytesPerSample, layout.BytesPerPixel);
        Allowed = layout.IsWide ? (0, Format.AllBits) : (Format.Nearest(layout.MinValue), Format.Nearest(layout.MaxValue));
    }

    /// <summary>What is done with each sample of a line.</summary>
    private interface IVisitor
    {
        void Visit<TBits>(nint index, ref TBits sample)
            where TBits : unmanaged;
    }

    public SampleFormat Format { get; }

    /// <summary>The keys of the layout's range.</summary>
    public (uint Least, uint Most) Allowed { get; }

    public int Width => view.Width;

    public int Height => view.Height;

    public long Count => (long)Width * Height;

    public bool IsWritable => !destination.IsEmpty;

    public uint this[int x, int y]
    {
        get
        {
            uint key;
            Read(Row(y, x, 1), &key);
            return key;
        }
    }

    public Line Row(int y) => Row(y, 0, Width);

    public Line Row(int y, int first, int count) => new(start + (y * view.Stride) + (first * pixelBytes), pixelBytes, count);

    public Line Along(Diagonal diagonal) =>
        Row(diagonal.First, diagonal.Index - (Diagonal.Slant * diagonal.First), diagonal.Count) with { Step = view.Stride - (Diagonal.Slant * pixelBytes) };

    public void Read(Line line, uint* keys) => Visit(view.Pixels.Span, line, new KeyReader(Format, keys));

    /// <summary>Gives for each sample of 8 or 16 bits what a table has for its bits.</summary>
    public void Read(Line line, float* table, float* values) => Visit(view.Pixels.Span, line, new TableReader(table, values));

    /// <summary>Flags the patterns of 8 or 16 bits that occur.</summary>
    public void Flag(Line line, bool* occurs) => Visit(view.Pixels.Span, line, new Flagger(occurs));

    /// <summary>Stores keys, each held within the layout's range whatever a damaged chunk says.</summary>
    public void Write(Line line, uint* keys) => Visit(destination.Span, line, new KeyWriter(Format, Allowed.Least, Allowed.Most, keys));

    /// <summary>Stores the bits that a table has for the low 8 or 16 bits of each index, as many as a sample has.</summary>
    public void Write(Line line, ushort* table, int* indices) => Visit(destination.Span, line, new TableWriter(table, indices));

    [MethodImpl(Kernel.Inline)]
    private static uint Load<TBits>(ref TBits sample)
        where TBits : unmanaged => sizeof(TBits) == 1 ? Unsafe.As<TBits, byte>(ref sample)
        : sizeof(TBits) == 2 ? Unsafe.As<TBits, ushort>(ref sample)
        : Unsafe.As<TBits, uint>(ref sample);

    [MethodImpl(Kernel.Inline)]
    private static TBits Cut<TBits>(uint bits)
        where TBits : unmanaged => sizeof(TBits) == 1 ? Unsafe.BitCast<byte, TBits>((byte)bits)
        : sizeof(TBits) == 2 ? Unsafe.BitCast<ushort, TBits>((ushort)bits)
        : Unsafe.BitCast<uint, TBits>(bits);

    [MethodImpl(Kernel.Hot)]
    private static void Visit<TBits, TVisitor>(ReadOnlySpan<byte> bytes, Line line, TVisitor given)
        where TBits : unmanaged
        where TVisitor : struct, IVisitor
    {
        // A copy, whose fields can stay in registers.
        TVisitor visitor = given;
        ref TBits sample = ref Unsafe.As<byte, TBits>(ref MemoryMarshal.GetReference(bytes.Slice(line.Start, checked(((line.Count - 1) * line.Step) + sizeof(TBits)))));
        nint step = line.Step, index = 0, offset = 0;
        for (nint pairs = line.Count & -2; index < pairs; index += 2, offset += 2 * step)
        {
            visitor.Visit(index, ref Unsafe.AddByteOffset(ref sample, offset));
            visitor.Visit(index + 1, ref Unsafe.AddByteOffset(ref sample, offset + step));
        }

        if (index < line.Count)
        {
            visitor.Visit(index, ref Unsafe.AddByteOffset(ref sample, offset));
        }
    }

    private void Visit<TVisitor>(ReadOnlySpan<byte> bytes, Line line, TVisitor visitor)
        where TVisitor : struct, IVisitor
    {
        switch (line.Count > 0 ? Format.Bits : 0)
        {
            case 8: Visit<byte, TVisitor>(bytes, line, visitor); break;
            case 16: Visit<ushort, TVisitor>(bytes, line, visitor); break;
            case 32: Visit<uint, TVisitor>(bytes, line, visitor); break;
        }
    }

    /// <summary>Some samples at equal distances, in bytes.</summary>
    public readonly record struct Line(int Start, int Step, int Count);

    private readonly struct KeyReader(SampleFormat format, uint* keys) : IVisitor
    {
        [MethodImpl(Kernel.Inline)]
        public void Visit<TBits>(nint index, ref TBits sample)
            where TBits : unmanaged => keys[index] = format.Key(Load(ref sample));
    }

    private readonly struct TableReader(float* table, float* values) : IVisitor
    {
        [MethodImpl(Kernel.Inline)]
        public void Visit<TBits>(nint index, ref TBits sample)
            where TBits : unmanaged => values[index] = table[Load(ref sample)];
    }

    private readonly struct Flagger(bool* occurs) : IVisitor
    {
        [MethodImpl(Kernel.Inline)]
        public void Visit<TBits>(nint index, ref TBits sample)
            where TBits : unmanaged => occurs[Load(ref sample)] = true;
    }

    private readonly struct KeyWriter(SampleFormat format, uint least, uint most, uint* keys) : IVisitor
    {
        [MethodImpl(Kernel.Inline)]
        public void Visit<TBits>(nint index, ref TBits sample)
            where TBits : unmanaged => sample = Cut<TBits>(format.BitsOf(sizeof(TBits) == 4 ? keys[index] : Math.Min(Math.Max(keys[index], least), most)));
    }

    private readonly struct TableWriter(ushort* table, int* indices) : IVisitor
    {
        [MethodImpl(Kernel.Inline)]
        public void Visit<TBits>(nint index, ref TBits sample)
            where TBits : unmanaged => sample = Cut<TBits>(table[sizeof(TBits) == 1 ? (byte)indices[index] : (ushort)indices[index]]);
    }
}
