using System.Text;

namespace WaveletCodec.Signals.Tests;

/// <summary>Makes WAV files chunk by chunk.</summary>
internal static class WavBuilder
{
    public static byte[] File(params byte[][] chunks) => Chunk("RIFF", [.. "WAVE"u8, .. chunks.SelectMany(chunk => chunk)]);

    public static byte[] Chunk(string name, byte[] body, uint? size = null) =>
        [.. Encoding.ASCII.GetBytes(name), .. BitConverter.GetBytes(size ?? (uint)body.Length), .. body, .. new byte[body.Length % 2]];

    public static byte[] Format(int coding, int channels, int bits, bool extensible = false, int rate = 8000)
    {
        int frame = channels * ((bits + 7) / 8);
        int[] words = [extensible ? 0xFFFE : coding, channels, rate, rate >> 16, rate * frame, (rate * frame) >> 16, frame, bits];
        int[] extension = extensible ? [22, bits, 0, 0, coding, 0, 0, 0x10, 0x80, 0xAA00, 0x3800, 0x719B] : [];
        return Chunk("fmt ", [.. words.Concat(extension).SelectMany(word => BitConverter.GetBytes((ushort)word))]);
    }
}
