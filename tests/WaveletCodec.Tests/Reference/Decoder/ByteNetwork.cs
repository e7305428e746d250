namespace WaveletCodec.Tests.Reference;

/// <summary>Section 15: layers whose inputs and weights are bytes.</summary>
internal sealed class ByteNetwork(BinaryReader file, int depth)
{
    private readonly (int[] Biases, int[] Gains, int[][] Weights)[] layers = [.. Enumerable.Range(0, depth).Select(_ => ReadLayer(file))];

    public static int Product(int a, int b) => (a * b + (1 << 14)) >> 15;

    public static int Byte(int x) => Math.Clamp(x, 0, 255);

    public static int[] Numbers(BinaryReader file, int count) => [.. Enumerable.Range(0, count).Select(_ => file.ReadInt16())];

    public int[] Run(int[] inputs) => Enumerable.Range(0, depth).Aggregate(inputs, RunLayer);

    public int[] RunLayer(int[] inputs, int layer)
    {
        var (biases, gains, weights) = layers[layer];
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
                sums[output] += input * row[output];
            }
        }

        for (int output = 0; output < sums.Length; output++)
        {
            int value = Product((short)sums[output], gains[output]);
            sums[output] = layer == depth - 1 ? value : Byte(value);
        }

        return sums;
    }

    private static (int[], int[], int[][]) ReadLayer(BinaryReader file)
    {
        int inputs = file.ReadInt16(), outputs = file.ReadInt16();
        return (Numbers(file, outputs), Numbers(file, outputs), [.. Enumerable.Range(0, inputs).Select(_ => Array.ConvertAll(file.ReadBytes(outputs), weight => (int)(sbyte)weight))]);
    }
}
