using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace WaveletCodec.Coders.Graphics;

/// <summary>
/// Names each pixel by one 32-bit colour: its own bytes where they fit, and otherwise its number in order of first appearance.
/// Samples have at most 16 bits here, so a 32-bit sample counts as two channels. Those, and half floats, may be any 16 bits.
/// </summary>
internal sealed unsafe class Palette
{
    /// <summary>In a tile with holes, this bit marks the colour of a pixel that is left to the picture underneath.</summary>
    public const uint Hole = 1u << 31;

    private readonly int pixelBytes, sampleBits, sampleMask, signBit;
    private readonly PixelDictionary? dictionary;

    public Palette(PixelLayout layout, Holes holes)
    {
        (pixelBytes, sampleBits, Holes) = (layout.BytesPerPixel, 8 * Math.Min(layout.BytesPerSample, sizeof(ushort)), holes);
        (Lowest, Highest) = layout.IsWide ? (0, ushort.MaxValue) : (layout.MinValue, layout.MaxValue);
        (Channels, sampleMask, signBit) = (8 * pixelBytes / sampleBits, (1 << sampleBits) - 1, Lowest < 0 ? 1 << (sampleBits - 1) : 0);
        FirstOfHole = holes == Holes.WithAlpha ? Channels - (Channels / layout.Channels) : Channels;
        dictionary = pixelBytes > (holes == Holes.None ? 4 : 3) ? new(pixelBytes) : null;
    }

    public Holes Holes { get; }

    public int Channels { get; }

    /// <summary>The channel that is coded first: green, if there is one.</summary>
    public int Lead => Channels >= 3 ? 1 : 0;

    /// <summary>Whether a colour is the pixel's own bytes.</summary>
    public bool IsDirect => dictionary is null;

    /// <summary>How many bytes at the start of a hole's pixel are not the tile's.</summary>
    public int HiddenBytes => FirstOfHole * sampleBits / 8;

    /// <summary>The first channel that a hole has. Those before it are zero.</summary>
    public int FirstOfHole { get; }

    public int Lowest { get; }

    public int Highest { get; }

    [MethodImpl(Kernel.Inline)]
    public bool IsHole(uint color) => Holes != Holes.None && color >= Hole;

    [MethodImpl(Kernel.Inline)]
    public int Sample(uint color, int channel) => dictionary is null ? Extend(color >> (channel * sampleBits)) : LookUp(color, channel);

    [MethodImpl(Kernel.Inline)]
    public int Sample(ReadOnlySpan<byte> pixels, int channel) =>
        Extend(sampleBits == 8 ? pixels[channel] : MemoryMarshal.Read<ushort>(pixels[(2 * channel)..]));

    [MethodImpl(Kernel.Inline)]
    public Vector256<int> Samples(Vector256<uint> colors, int channel)
    {
        if (dictionary is not null)
        {
            return LookUp(colors, channel);
        }

        var sign = Vector256.Create(signBit);
        return (((colors.AsInt32() >> (channel * sampleBits)) & Vector256.Create(sampleMask)) ^ sign) - sign;
    }

    public uint Color(int* samples)
    {
        if (dictionary is not null)
        {
            return Enter(samples);
        }

        uint color = 0;
        for (int channel = 0; channel < Channels; channel++)
        {
            color |= (uint)(samples[channel] & sampleMask) << (channel * sampleBits);
        }

        return color;
    }

    /// <summary>Names a row of pixels.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Read(ReadOnlySpan<byte> pixels, Span<uint> colors)
    {
        int x = 0;
        for (; pixelBytes == 3 && x + 6 <= colors.Length; x += 4)
        {
            var spread = Vector128.Create((byte)0, 1, 2, 255, 3, 4, 5, 255, 6, 7, 8, 255, 9, 10, 11, 255);
            Vector128.Shuffle(Vector128.Create(pixels[(3 * x)..]), spread).AsUInt32().CopyTo(colors[x..]);
        }

        for (; x < colors.Length; x++)
        {
            var pixel = pixels.Slice(x * pixelBytes, pixelBytes);
            colors[x] = dictionary?.Find(pixel) ?? pixelBytes switch
            {
                1 => pixel[0],
                2 => BinaryPrimitives.ReadUInt16LittleEndian(pixel),
                3 => BinaryPrimitives.ReadUInt16LittleEndian(pixel) | ((uint)pixel[2] << 16),
                _ => BinaryPrimitives.ReadUInt32LittleEndian(pixel),
            };
        }
    }

    /// <summary>Writes a row of pixels, but of a hole only the channels that it has.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Write(ReadOnlySpan<uint> colors, Span<byte> pixels)
    {
        for (int x = 0, count; x < colors.Length; x += count)
        {
            bool isHole = IsHole(colors[x]);
            count = Holes == Holes.None ? -1 : isHole ? colors[x..].IndexOfAnyInRange(0u, Hole - 1) : colors[x..].IndexOfAnyInRange(Hole, uint.MaxValue);
            count = count < 0 ? colors.Length - x : count;
            if (!isHole || HiddenBytes < pixelBytes)
            {
                Write(colors.Slice(x, count), pixels[(x * pixelBytes)..], isHole ? HiddenBytes : 0);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Write(ReadOnlySpan<uint> colors, Span<byte> pixels, int firstByte)
    {
        int x = 0;
        for (; pixelBytes == 3 && firstByte == 0 && x + 6 <= colors.Length; x += 4)
        {
            var gather = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 255, 255, 255, 255);
            Vector128.Shuffle(Vector128.Create(colors[x..]).AsByte(), gather).CopyTo(pixels[(3 * x)..]);
        }

        if (pixelBytes == 4 && dictionary is null)
        {
            MemoryMarshal.AsBytes(colors).CopyTo(pixels);
            return;
        }

        for (; x < colors.Length; x++)
        {
            var pixel = dictionary is null ? MemoryMarshal.AsBytes(colors.Slice(x, 1)) : dictionary[colors[x] & ~Hole];
            for (int index = firstByte; index < pixelBytes; index++)
            {
                pixels[(x * pixelBytes) + index] = pixel[index];
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private int Extend(uint bits) => (((int)bits & sampleMask) ^ signBit) - signBit;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int LookUp(uint color, int channel) => Sample(dictionary![color & ~Hole], channel);

    private Vector256<int> LookUp(Vector256<uint> colors, int channel)
    {
        Span<int> samples = stackalloc int[Vector256<int>.Count];
        for (int lane = 0; lane < samples.Length; lane++)
        {
            samples[lane] = Sample(colors[lane], channel);
        }

        return Vector256.Create<int>(samples);
    }

    private uint Enter(int* samples)
    {
        Span<byte> pixel = stackalloc byte[pixelBytes];
        for (int index = 0, size = sampleBits / 8; index < pixelBytes; index++)
        {
            pixel[index] = (byte)(samples[index >> (size - 1)] >> (8 * (index & (size - 1))));
        }

        return dictionary!.Find(pixel);
    }
}
