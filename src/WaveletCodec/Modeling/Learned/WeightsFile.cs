using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace WaveletCodec.Modeling.Learned;

/// <summary>
/// A list of networks as little-endian 16-bit numbers: their count; for each its count of layers; for each layer its inputs,
/// its outputs and its values as <see cref="Layer"/> takes them.
/// </summary>
internal static class WeightsFile
{
    public static Layer[][] Embedded(string name)
    {
        using Stream stream = typeof(WeightsFile).Assembly.GetManifestResourceStream(name + ".weights")
            ?? throw new InvalidOperationException($"This build lacks the weights '{name}'.");
        return Read(stream);
    }

    public static Layer[][] Read(Stream stream)
    {
        short[] numbers = new short[stream.Length / sizeof(short)];
        stream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        if (!BitConverter.IsLittleEndian)
        {
            BinaryPrimitives.ReverseEndianness(numbers, numbers);
        }

        int next = 0;
        var networks = new Layer[numbers[next++]][];
        foreach (ref Layer[] network in networks.AsSpan())
        {
            network = new Layer[numbers[next++]];
            foreach (ref Layer layer in network.AsSpan())
            {
                int inputs = numbers[next++], outputs = numbers[next++];
                layer = new Layer(inputs, outputs, numbers.AsSpan(next, (inputs + 1) * outputs));
                next += (inputs + 1) * outputs;
            }
        }

        return networks;
    }
}
