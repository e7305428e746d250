using System.Buffers.Binary;
using WaveletCodec.Container;

namespace WaveletCodec.Tests.Reference;

/// <summary>
/// Writes a valid file that no encoder made: a header drawn by lot from what the format allows, and random payloads.
/// These reach what the library's encoder never chooses, such as small tiles, any colour axes, and chunks of later versions.
/// </summary>
internal static class InventedFile
{
    /// <summary>Draws a file of version 1, or one of version 2 with a given model from 3 on.</summary>
    public static byte[] Create(int seed, int? laneModel = null)
    {
        var random = new Random(seed);

        // Payloads that are mostly one extreme byte drive values into their clamps.
        int? usualByte = random.Next(8) switch { 0 => 0, 1 => 255, _ => null };
        bool isLossless = random.Next(3) == 0;
        int transform = isLossless ? 2 : random.GetItems<int>(laneModel is null ? [0, 2, 3, 4, 6, 7, 9, 12] : [laneModel == 3 ? 0 : 6, 4, 4, 5, 5, 6, 12], 1)[0];
        int model = laneModel ?? (transform == 0 ? 0 : random.Next(3)), channels = random.Next(1, 5);
        int levels = random.Next(8) == 0 ? random.Next(7, 17) : random.Next(7), tile = Math.Max(levels, 6);
        int longSide = random.Next(1, 90), shortSide = random.Next(1, 12);
        var (width, height) = random.Next(9) switch { 0 when model is not (2 or 5) => (67, 70), < 5 => (longSide, shortSide), _ => (shortSide, longSide) };
        int flags = (channels > 1 ? random.Next(2) : 0) + (isLossless ? 0 : 2 * random.Next(2));
        int s = laneModel is null ? 3 : random.Next(9), tileHeight = s == 3 || tile > 9 ? tile : tile + random.Next(2);
        int pixelChunks = Arithmetic.Up(width, tile) * Arithmetic.Up(height, tileHeight) * (Math.Min(s > 3 ? tile : levels, s) + 1);
        byte[][] payloads = [.. Enumerable.Range(0, pixelChunks + 2).Select(_ => Noise(random.Next(12) == 0 ? 0 : random.Next(300)))];
        byte[] offsets = [.. Noise(isLossless ? 0 : random.Next(3 * levels + 4)).Select(offset => (byte)(offset % 64 - 32))];
        int strength = isLossless || random.Next(4) > 0 || height * width > 500 ? 0 : random.Next(128);
        int[] samples = laneModel is not null && random.Next(3) > 0 ? [0, 255] : [3, random.Next(2) == 0 ? 32767 : 2000];

        // A chunk's first byte gives its count of lanes, and most bytes give the largest.
        foreach (byte[] payload in payloads.Where(payload => laneModel is not null && payload.Length > 0))
        {
            payload[0] %= 7;
        }

        byte[] header =
        [
            .. Numbers([flags + (s == 3 ? 0 : 4), width, height, channels, .. samples, model, transform, levels, tile]),
            .. s == 3 ? [] : Numbers(tileHeight, s),
            .. LittleEndian(BitConverter.SingleToUInt32Bits(isLossless ? 0 : 1 + 40 * random.NextSingle())),
            .. Numbers(strength, offsets.Length), .. offsets,
            .. Numbers(1, 100, payloads[0].Length),
            .. Numbers([.. payloads[1..^1].Select(payload => payload.Length)]),
            .. Numbers(1, 102, payloads[^1].Length),
            .. Noise(random.Next(3)),
        ];
        return [.. WithChecksum([0x89, .. "WVL"u8, (byte)(laneModel is null ? 1 : 2), .. Numbers(header.Length), .. header]), .. payloads.SelectMany(WithChecksum)];

        byte[] Noise(int length) =>
            [.. Enumerable.Range(0, length).Select(_ => (byte)(random.Next(4) > 0 && usualByte is int usual ? usual : random.Next(256)))];
    }

    private static byte[] Numbers(params int[] values) =>
        [.. values.SelectMany(value => value < 128 ? [(byte)value] : Numbers(value >> 7).Prepend((byte)(value | 128)))];

    private static byte[] WithChecksum(byte[] bytes) => bytes.Length == 0 ? [] : [.. bytes, .. LittleEndian(FieldReader.Crc32(bytes))];

    private static byte[] LittleEndian(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes, value);
        return bytes;
    }
}
