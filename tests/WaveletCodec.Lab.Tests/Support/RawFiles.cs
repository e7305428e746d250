using System.Runtime.InteropServices;

namespace WaveletCodec.Lab.Tests.Support;

/// <summary>A format for tests, whatever the extension: width, height, channels and maximum, then the samples.</summary>
internal sealed class RawFiles : IImageFiles
{
    private const int HeaderLength = 4 * sizeof(int);

    public PixelView Read(string path)
    {
        byte[] file = File.ReadAllBytes(path);
        return MemoryMarshal.Cast<byte, int>(file.AsSpan()) is [var width, var height, var channels, var maxValue, ..]
            ? new(file.AsMemory(HeaderLength), width, height, new(channels, maxValue > byte.MaxValue ? SampleType.Unsigned16 : SampleType.Unsigned8) { MaxValue = maxValue })
            : throw new InvalidDataException("The file is cut short.");
    }

    public void Write(PixelView image, string path) =>
        File.WriteAllBytes(path, [.. MemoryMarshal.AsBytes<int>([image.Width, image.Height, image.Layout.Channels, image.Layout.MaxValue]), .. image.Pixels.Span]);
}
