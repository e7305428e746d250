using System.Runtime.InteropServices;
using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Turns a channel's samples into levels and back, a diagonal at a time, and codes the raw bits that levels leave open.</summary>
internal sealed unsafe class ChannelLevels
{
    private readonly ChannelSamples samples;
    private readonly ValueMap map;
    private readonly int shift;
    private readonly long last;
    private readonly bool isDecoding;

    // The common case goes through a table: from a sample's bits to its level, or the other way.
    private readonly float[]? levelOfBits;
    private readonly ushort[]? bitsOfLevel;

    // Otherwise an encoder keeps the diagonal's numbers and keys, by row.
    private readonly (long Number, uint Key)[] pending = [];

    /// <param name="samples">The channel.</param>
    /// <param name="map">The numbers of its values.</param>
    /// <param name="distinct">An encoder's list of the keys that occur, if it has one.</param>
    public ChannelLevels(ChannelSamples samples, ValueMap map, uint[]? distinct)
    {
        (this.samples, this.map, shift, last, Top, isDecoding) = (samples, map, map.Shift, map.Last, map.Top, !samples.Destination.IsEmpty);
        if (samples.Format.Bits > 16 || map.HasRawBits || Top > ushort.MaxValue)
        {
            pending = new (long, uint)[samples.Height];
        }
        else if (isDecoding)
        {
            bitsOfLevel = [.. Enumerable.Range(0, Top + 1).Select(level => (ushort)samples.BitsOf(map.Key(level, 0)))];
        }
        else
        {
            levelOfBits = new float[1 << samples.Format.Bits];
            Array.ForEach(distinct!, key => levelOfBits[samples.Format.BitsOf(key)] = map.Number(key));
        }
    }

    public int Width => samples.Width;

    public int Height => samples.Height;

    /// <summary>The highest level.</summary>
    public int Top { get; }

    /// <summary>By how many levels a decoded one may be off.</summary>
    public int Bound { get; init; }

    public Gaps? Gaps { get; init; }

    /// <summary>The same channel of a picture that is near this one.</summary>
    public ChannelSamples? Guide { get; init; }

    /// <summary>Fills an encoder's levels, by row. Those of gaps mean nothing.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Load(Diagonal diagonal, float* levels)
    {
        ReadOnlySpan<byte> bytes = samples.Bytes;
        int position = samples.Position(diagonal), stride = samples.DiagonalStride, end = diagonal.End;
        if (levelOfBits is { Length: 256 } ofByte)
        {
            for (nint row = diagonal.First; row < end; row++, position += stride)
            {
                levels[row] = ofByte[bytes[position]];
            }
        }
        else if (levelOfBits is { } ofShort)
        {
            for (nint row = diagonal.First; row < end; row++, position += stride)
            {
                levels[row] = ofShort[MemoryMarshal.Read<ushort>(bytes[position..])];
            }
        }
        else
        {
            for (int row = diagonal.First; row < end; row++, position += stride)
            {
                uint key = samples.Read(bytes, position);
                long number = IsGap(diagonal, row) ? 0 : map.Number(key);
                (pending[row], levels[row]) = ((number, key), (int)(number >> shift));
            }
        }
    }

    /// <summary>Fills the guide's levels, by row. Only a <see cref="StrideMap"/> has a level for any value.</summary>
    [MethodImpl(Kernel.Hot)]
    public void LoadGuide(Diagonal diagonal, float* levels)
    {
        ReadOnlySpan<byte> bytes = Guide!.Bytes;
        var even = (StrideMap)map;
        for (int row = diagonal.First, position = Guide.Position(diagonal); row < diagonal.End; row++, position += Guide.DiagonalStride)
        {
            levels[row] = (int)(even.Number(Math.Min(Math.Max(Guide.Read(bytes, position), even.Least), even.Most)) >> shift);
        }
    }

    /// <summary>Codes the raw bits of a diagonal whose levels are known. A decoder then stores its samples.</summary>
    public void Finish(Diagonal diagonal, float* levels, ILaneCoder coder)
    {
        if (bitsOfLevel is not null && Gaps is null)
        {
            Store(diagonal, levels, bitsOfLevel);
        }
        else if (isDecoding || map.HasRawBits)
        {
            Complete(diagonal, levels, coder);
        }
    }

    /// <summary>Stores a decoder's samples where there is only one level.</summary>
    public void FillConstant()
    {
        Span<byte> bytes = samples.Destination;
        uint key = map.Key(0, 0);
        for (int y = 0; isDecoding && y < Height; y++)
        {
            for (int x = 0; x < Width; x++)
            {
                if (Gaps is null || !Gaps.Has(x, y))
                {
                    samples.Write(bytes, samples.Position(x, y), key);
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private bool IsGap(Diagonal diagonal, int row) => Gaps is not null && Gaps.Has(diagonal.Index - (Diagonal.Slant * row), row);

    [MethodImpl(Kernel.Hot)]
    private void Store(Diagonal diagonal, float* levels, ushort[] table)
    {
        Span<byte> bytes = samples.Destination;
        int position = samples.Position(diagonal), stride = samples.DiagonalStride, end = diagonal.End;
        if (samples.Format.Bits == 8)
        {
            for (nint row = diagonal.First; row < end; row++, position += stride)
            {
                bytes[position] = (byte)table[float.ConvertToIntegerNative<int>(levels[row])];
            }
        }
        else
        {
            for (nint row = diagonal.First; row < end; row++, position += stride)
            {
                MemoryMarshal.Write(bytes[position..], table[float.ConvertToIntegerNative<int>(levels[row])]);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Complete(Diagonal diagonal, float* levels, ILaneCoder coder)
    {
        Span<byte> bytes = samples.Destination;
        bool hasRawBits = map.HasRawBits;
        for (int row = diagonal.First, position = samples.Position(diagonal); row < diagonal.End; row++, position += samples.DiagonalStride)
        {
            if (IsGap(diagonal, row))
            {
                continue;
            }

            (long number, uint extra) = (float.ConvertToIntegerNative<int>(levels[row]), 0);
            if (hasRawBits)
            {
                number = Math.Min((number << shift) + coder.Word(shift, (uint)pending[row].Number), last);
                extra = map.ExtraBits(number) is > 0 and var count ? coder.Word(count, map.Extra(pending[row].Key)) : 0;
            }

            if (isDecoding)
            {
                samples.Write(bytes, position, map.Key(number, extra));
            }
        }
    }
}
