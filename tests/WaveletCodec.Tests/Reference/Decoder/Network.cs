using System.Collections.Concurrent;
using System.Reflection;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 7: the weights files, and the arithmetic of their layers.</summary>
internal sealed class Network(Network.Layer[] layers)
{
    private static readonly ConcurrentDictionary<string, Network[]> Files = new();

    public int Depth => layers.Length;

    public static Network[] Load(string file) => Files.GetOrAdd(file, Read);

    public static BinaryReader Open(string file) => new(Assembly.Load("WaveletCodec").GetManifestResourceStream(file)!);

    public static int Put(float x) => (int)Math.Clamp(x, -32767, 32767);

    public static int Rectify(int sum) => Math.Clamp((int)(short)sum, 0, 4095) * 8;

    public static float StepInput(Header header) => (Math.Clamp(Arithmetic.Rough(header.Step * 255 / header.Range), 2, 7) - 4) * 0.5f;

    public static Layer ReadLayer(BinaryReader reader)
    {
        int inputs = reader.ReadInt16(), outputs = reader.ReadInt16();
        return new(ByteNetwork.Numbers(reader, outputs), Repeat(inputs, () => ByteNetwork.Numbers(reader, outputs)));
    }

    public int[] Run(int[] inputs) => Enumerable.Range(0, Depth).Aggregate(inputs, RunLayer);

    public int[] RunLayer(int[] inputs, int layer)
    {
        var (biases, weights) = layers[layer];
        if (inputs.Length != weights.Length)
        {
            throw new InvalidOperationException($"The format gives {inputs.Length} inputs to a layer that has weights for {weights.Length}.");
        }

        int[] sums = [.. biases];
        for (int i = 0; i < inputs.Length; i++)
        {
            int input = inputs[i];
            int[] row = weights[i];
            for (int output = 0; input != 0 && output < sums.Length; output++)
            {
                sums[output] += (input * row[output] + (1 << 14)) >> 15;
            }
        }

        return Array.ConvertAll(sums, sum => layer == Depth - 1 ? (short)sum : Rectify(sum));
    }

    private static Network[] Read(string file)
    {
        using var reader = Open(file);
        return Repeat(reader.ReadInt16(), () => new Network(Repeat(reader.ReadInt16(), () => ReadLayer(reader))));
    }

    private static T[] Repeat<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];

    internal sealed record Layer(int[] Biases, int[][] Weights);
}
