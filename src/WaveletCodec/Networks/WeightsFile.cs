using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace WaveletCodec.Networks;

/// <summary>
/// A list of networks as little-endian 16-bit numbers: their count; for each its count of layers; for each layer its inputs,
/// its outputs and its values as <see cref="NetworkLayer"/> takes them.
/// </summary>
internal static class WeightsFile
{
    public static Stream Open(string name) =>
        typeof(WeightsFile).Assembly.GetManifestResourceStream(name + ".weights") ?? throw new InvalidOperationException($"This build lacks the weights '{name}'.");

    public static NetworkLayer[][] Embedded(string name)
    {
        using Stream stream = Open(name);
        return Read(stream);
    }

    public static short[] ReadNumbers(Stream stream, long count)
    {
        short[] numbers = new short[count];
        stream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        if (!BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(numbers, numbers);
        }

        return numbers;
    }

    public static NetworkLayer[][] Read(Stream stream)
    {
        short[] numbers = ReadNumbers(stream, stream.Length / sizeof(short));
        int next = 0;
        var networks = new NetworkLayer[numbers[next++]][];
        foreach (ref NetworkLayer[] network in networks.AsSpan())
        {
            network = new NetworkLayer[numbers[next++]];
            foreach (ref NetworkLayer layer in network.AsSpan())
            {
                int inputs = numbers[next++], outputs = numbers[next++];
                layer = new NetworkLayer(inputs, outputs, numbers.AsSpan(next, (inputs + 1) * outputs));
                next += (inputs + 1) * outputs;
            }
        }

        return networks;
    }
}
