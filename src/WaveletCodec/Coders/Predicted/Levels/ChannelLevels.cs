using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted.Levels;

/// <summary>Turns a channel's samples into levels and back, a diagonal at a time, and codes the raw bits that levels leave open.</summary>
internal sealed unsafe class ChannelLevels
{
    private readonly ChannelSamples samples;
    private readonly ValueMap map;
    private readonly int shift;

    // The common case goes through a table: from a sample's bits to its level, or the other way.
    private readonly float* levelOfBits;
    private readonly ushort* bitsOfLevel;

    // The current diagonal, from its first row on.
    private readonly uint* numbers, extras, raw;
    private readonly int* counts;

    /// <param name="arena">Where its memory lives.</param>
    /// <param name="samples">The channel.</param>
    /// <param name="map">The numbers of its values.</param>
    /// <param name="keys">The keys that occur, which only an encoder knows.</param>
    public ChannelLevels(Arena arena, ChannelSamples samples, ValueMap map, ChannelKeys? keys)
    {
        (this.samples, this.map, shift, Top) = (samples, map, map.Shift, map.Top);
        int length = samples.Height + Kernel.Lanes;
        numbers = arena.Allocate<uint>(length);
        extras = arena.Allocate<uint>(length);
        raw = arena.Allocate<uint>(length);
        counts = arena.Allocate<int>(length);
        SampleFormat format = samples.Format;
        if (format.Bits > 16 || map.HasRawBits || Top > format.AllBits)
        {
            return;
        }

        uint[] values = keys is null ? [.. Enumerable.Range(0, Top + 1).Select(level => (uint)level)] : [.. keys.Part(0)];
        if (keys is null)
        {
            bitsOfLevel = arena.Allocate<ushort>(1 << format.Bits);
            map.ToKeys(values, new uint[values.Length]);
            for (int level = 0; level <= Top; level++)
            {
                bitsOfLevel[level] = (ushort)format.BitsOf(Math.Clamp(values[level], samples.Allowed.Least, samples.Allowed.Most));
            }
        }
        else
        {
            levelOfBits = arena.Allocate<float>(1 << format.Bits);
            map.ToNumbers(values);
            ReadOnlySpan<uint> distinct = keys.Part(0);
            for (int index = 0; index < values.Length; index++)
            {
                levelOfBits[format.BitsOf(distinct[index])] = values[index];
            }
        }
    }

    public int Width => samples.Width;

    public int Height => samples.Height;

    /// <summary>The highest level.</summary>
    public int Top { get; }

    /// <summary>By how many levels a decoded one may be off.</summary>
    public int Bound { get; init; }

    public Gaps? Gaps { get; init; }

    /// <summary>Fills an encoder's levels, by row. Those of gaps mean nothing.</summary>
    public void Load<T>(Diagonal diagonal, float* levels)
        where T : struct, IFloats<T>
    {
        if (levelOfBits is null)
        {
            LoadByMap<T>(diagonal, levels);
        }
        else
        {
            samples.Read(samples.Along(diagonal), levelOfBits, levels + diagonal.First);
        }
    }

    /// <summary>Codes the raw bits of a diagonal whose levels are known. A decoder then stores its samples.</summary>
    /// <param name="diagonal">The places.</param>
    /// <param name="levels">Their levels, by row.</param>
    /// <param name="gaps">Their <see cref="Gaps.Flags"/>, or null if none is set.</param>
    /// <param name="coder">Either end of the chunk.</param>
    [MethodImpl(Kernel.Hot)]
    public void Finish<T>(Diagonal diagonal, float* levels, int* gaps, ILaneCoder coder)
        where T : struct, IFloats<T>
    {
        for (nint lane = 0, count = samples.IsWritable ? diagonal.Count : 0; lane < count; lane += T.Count)
        {
            T.Load(levels + diagonal.First + lane).Store((int*)numbers + lane);
        }

        if (bitsOfLevel is not null && gaps is null)
        {
            samples.Write(samples.Along(diagonal), bitsOfLevel, (int*)numbers);
            return;
        }

        gaps = gaps is null ? null : gaps + diagonal.First;
        if (shift > 0)
        {
            CodeLowBits(diagonal.Count, gaps, coder);
        }

        if (map.HasExtras)
        {
            CodeExtras(diagonal, gaps, coder);
        }

        if (samples.IsWritable)
        {
            Store(diagonal, gaps);
        }
    }

    /// <summary>Stores a decoder's samples where there is only one level.</summary>
    public void FillConstant()
    {
        for (int index = 0; samples.IsWritable && index < Diagonal.CountIn(Width, Height); index++)
        {
            var diagonal = Diagonal.At(index, Width, Height);
            int* gaps = Gaps?.Aim(diagonal) == true ? Gaps.Flags + diagonal.First : null;
            new Span<uint>(numbers, diagonal.Count).Clear();
            if (bitsOfLevel is not null && gaps is null)
            {
                samples.Write(samples.Along(diagonal), bitsOfLevel, (int*)numbers);
            }
            else
            {
                Store(diagonal, gaps);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void LoadByMap<T>(Diagonal diagonal, float* levels)
        where T : struct, IFloats<T>
    {
        samples.Read(samples.Along(diagonal), numbers);
        map.ToNumbers(new(numbers, diagonal.Count));
        for (nint lane = 0; lane < diagonal.Count; lane += T.Count)
        {
            T.LoadField((int*)numbers + lane, (byte)shift, (1 << ValueMap.LevelBits) - 1).Store(levels + diagonal.First + lane);
        }
    }

    private void CodeLowBits(int count, int* gaps, ILaneCoder coder)
    {
        new Span<int>(counts, count).Fill(shift);
        new Span<uint>(numbers, count).CopyTo(new(raw, count));
        CodeRaw(raw, count, gaps, coder);
        for (int lane = 0, bits = shift, end = samples.IsWritable ? count : 0; lane < end; lane++)
        {
            numbers[lane] = Math.Min((numbers[lane] << bits) + raw[lane], map.Last);
        }
    }

    private void CodeExtras(Diagonal diagonal, int* gaps, ILaneCoder coder)
    {
        map.CountExtras(new(numbers, diagonal.Count), new(counts, diagonal.Count));
        if (!samples.IsWritable)
        {
            samples.Read(samples.Along(diagonal), extras);
            map.ToExtras(new(extras, diagonal.Count));
        }

        CodeRaw(extras, diagonal.Count, gaps, coder);
    }

    private void CodeRaw(uint* values, int count, int* gaps, ILaneCoder coder)
    {
        for (int lane = 0; gaps is not null && lane < count; lane++)
        {
            counts[lane] &= gaps[lane] - 1;
        }

        coder.Words(counts, values, count);
    }

    [MethodImpl(Kernel.Hot)]
    private void Store(Diagonal diagonal, int* gaps)
    {
        map.ToKeys(new(numbers, diagonal.Count), new(extras, diagonal.Count));
        if (gaps is not null)
        {
            samples.Read(samples.Along(diagonal), raw);
            for (int lane = 0; lane < diagonal.Count; lane++)
            {
                numbers[lane] ^= (numbers[lane] ^ raw[lane]) & (uint)-gaps[lane];
            }
        }

        samples.Write(samples.Along(diagonal), numbers);
    }
}
