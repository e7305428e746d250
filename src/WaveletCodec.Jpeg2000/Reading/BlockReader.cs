using WaveletCodec.Jpeg2000.Blocks;
using WaveletCodec.Jpeg2000.Codestream;
using WaveletCodec.Jpeg2000.Packets;

namespace WaveletCodec.Jpeg2000.Reading;

/// <summary>Takes a code-block from its place in the file to its coefficients. Each thread has its own.</summary>
internal sealed unsafe class BlockReader(Arena arena, Source source)
{
    // Far more than the densest block takes with all its passes and sets.
    private const int MostBytes = 1 << 22;

    private readonly BlockSamples samples = new(arena);
    private ClassicDecoder? classic;
    private HighThroughputDecoder? highThroughput;
    private Piece[] pieces = [];
    private byte[] bytes = [];

    /// <summary>Returns false if the block is damaged.</summary>
    public bool Decode(Tile tile, Band band, CodeBlock block, Area area)
    {
        int count = 0;
        long length = 0;
        for (int index = block.Latest; index != 0; index = tile.Contributions[index].Previous)
        {
            (count, length) = (count + 1, length + tile.Contributions[index].Length);
        }

        if (length > MostBytes)
        {
            return false;
        }

        pieces = pieces.Length < count ? new Piece[2 * count] : pieces;
        bytes = bytes.Length < length ? new byte[2 * length] : bytes;
        for (int index = block.Latest, piece = count, end = (int)length; index != 0; index = tile.Contributions[index].Previous)
        {
            Contribution part = tile.Contributions[index];
            pieces[--piece] = new(part.FirstPass, part.Passes, part.Length);
            source.Read(part.Position, bytes.AsSpan(end -= part.Length, part.Length));
        }

        TileComponent component = band.Level.Component;
        int plane = component.Quantization.Planes(band.Number) + component.RegionShift - block.ZeroPlanes - 1;
        var coded = new CodedBlock(band.Kind, component.Style.BlockStyle, plane, pieces.AsMemory(0, count), bytes.AsMemory(0, (int)length));
        samples.Start(area.Width, area.Height);
        bool isSound = block.Coder switch
        {
            BlockCoder.Classic when length > 0 || !coded.Style.HasFlag(BlockStyle.Mixed) => (classic ??= new(arena, samples)).Decode(coded),
            BlockCoder.HighThroughput => (highThroughput ??= new(arena, samples)).Decode(coded),
            _ => true,
        };
        if (component.RegionShift is > 0 and < Canvas.MostBits)
        {
            LowerRegion(component.RegionShift);
        }

        return isSound;
    }

    /// <summary>Writes the block as integers, or for 9/7 as floats in steps of this size (T.800, E.1).</summary>
    [MethodImpl(Kernel.Hot)]
    public void Store(int* destination, nint stride, bool isReversible, float step)
    {
        Vector<int> sign = new(BlockSamples.Sign);
        Vector<float> halfStep = new(step / 2);
        int* row = samples.Origin;
        nint width = samples.Width, whole = width - (width % Vector<int>.Count);
        for (int y = samples.Height; y > 0; y--, row += samples.Stride, destination += stride)
        {
            for (nint x = 0; x < width; x += Vector<int>.Count)
            {
                Vector<int> value = Vector.Load(row + x), magnitude = Vector.AndNot(value, sign);
                value = isReversible
                    ? ((magnitude >> 1) ^ (value >> 31)) - (value >> 31)
                    : Vector.AsVectorInt32(Vector.ConvertToSingle(magnitude) * halfStep) | (value & sign);

                // Another thread may be writing the next block, so a last, partial vector goes by way of our own row.
                value.Store((x < whole ? destination : row) + x);
            }

            for (nint x = whole; x < width; x++)
            {
                destination[x] = row[x];
            }
        }
    }

    // What is above the background's range was raised by the encoder (H.1). Its half step stays below its last known bit.
    private void LowerRegion(int shift)
    {
        for (int y = 0; y < samples.Height; y++)
        {
            foreach (ref int sample in samples.Row(y))
            {
                int magnitude = sample & BlockSamples.Magnitude, lowered = magnitude >> shift;
                sample = lowered < 2 ? sample : (sample & BlockSamples.Sign) | lowered | (lowered << shift == magnitude ? 0 : 1);
            }
        }
    }
}
