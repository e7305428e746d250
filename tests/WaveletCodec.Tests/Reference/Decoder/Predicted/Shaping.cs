using System.Reflection;
using static WaveletCodec.Tests.Reference.Arithmetic;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 16, "The formula and the networks".</summary>
internal sealed record Shaping(float Mean, float LogWidth, float LowShape, float HighShape)
{
    private static readonly float[][] Formulas = Load("fast", (file, earlier) => Numbers(file, earlier switch { 0 => 5, 1 => 7, _ => 8 }).Select(number => number / 4096f).ToArray());

    private static readonly Dictionary<int, Layer[][]> Networks = new() { [1] = Load("balanced", Layers), [2] = Load("best", Layers), [3] = Load("bounded", Layers) };

    public static Shaping Of(PredictedChannel channel, (int X, int Y) at) => channel.Head.Model == 0 ? ByFormula(channel, at) : ByNetwork(channel, at);

    private static Shaping ByFormula(PredictedChannel own, (int X, int Y) at)
    {
        float p = own.P[at], s = B(own.S[at]), step = own.Head.Step, relief = MathF.Abs(own.L.At(at, -1, 0) - p) + MathF.Abs(own.L.At(at, 0, -1) - p) + step * 0.125f;
        List<float> terms = [MathF.Min(s - B(step), 2), MathF.Min(B(own.V[at]) - s, 3), Math.Clamp(B(relief) - s, -3, 4)];
        if (own.Chain is [_, var near, ..])
        {
            float surprise = Size(near, 0, 0) + Size(near, 0, 0) + (Size(near, 1, 0) + Size(near, 0, 1)) + (near.S[at] + near.S[at]);
            terms.AddRange(Math.Clamp(B(near.S[at]) - s, -2, 3), MathF.Min(B(surprise) - B(near.S[at]), 7));
        }

        if (own.Chain is [_, _, var far])
        {
            terms.Add(MathF.Min(B(Size(far, 0, 0) + far.S[at]) - B(far.S[at]), 7));
        }

        float[] numbers = Formulas[own.Chain.Length - 1];
        return new(p, terms.Zip(numbers[2..]).Aggregate(numbers[1] + (s - B(step)), (sum, pair) => sum + pair.First * pair.Second), numbers[0], numbers[0]);

        static float B(float x) => (float)BitConverter.SingleToInt32Bits(x) / (1 << 23);

        float Size(PredictedChannel channel, int i, int j) => MathF.Abs(channel.E.At(at, i, j));
    }

    private static Shaping ByNetwork(PredictedChannel own, (int X, int Y) at)
    {
        float p = own.P[at], perStep = 1f / own.Head.Step, logScale = Rough(own.S[at] * perStep);
        float[] x = [MathF.Min(logScale * 32, 127), p * (254f / own.Head.Top) - 127, (1 - perStep) * 64, .. own.Chain.SelectMany((_, back) => Features(own, back, at))];
        int[] values = [.. x.Concat(new float[x.Length % 2]).Select(value => 128 + (int)value)];
        Layer[] layers = Networks[own.Head.Model][own.Chain.Length - 1];
        float[] o = [.. layers[2].Run(layers[..2].Aggregate(values, (inputs, layer) => [.. layer.Run(inputs).Select(output => Math.Clamp(output, 0, 255))])).Select(output => output / 256f)];
        return new(Math.Clamp(p + o[0] * own.S[at], 0, own.Head.Top), logScale + o[1], Math.Clamp(o[2], 0, 8), Math.Clamp(o[3], 0, 8));
    }

    private static float[] Features(PredictedChannel own, int back, (int X, int Y) at)
    {
        PredictedChannel source = own.Chain[back];
        (int I, int J)[] places = back == 0 ? LinearFilter.Earlier : LinearFilter.Around;
        float s = source.S[at];
        return (own.Head.Model == 2, back) switch
        {
            (false, 0) => [Feature(own.V[at], s), Mean(Span(6, 10)), .. E(Span(0, 3)), .. L(Span(0, 5))],
            (false, 1) => [Feature(s, own.S[at]), V(10), Mean(5, 6, 9, 10), .. E(0, 1, 2), .. L(0, 2)],
            (false, _) => [Feature(s, own.S[at]), Mean(5, 6, 9, 10), .. E(0, 1, 2), .. L(0, 2)],
            (true, 0) => [Feature(own.V[at], s), V(16), Mean(Span(11, 17)), .. E(Span(0, 10)), .. L(Span(0, 12))],
            (true, _) => [Feature(s, own.S[at]), V(10), .. E([.. Span(0, 6), 9, 10]), .. L([0, .. Span(2, 6)])],
        };

        static int[] Span(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];

        static float Feature(float z, float scale) => z * 127 / (MathF.Abs(z) + 3 * scale);

        float At(SlantedPlane plane, int place) => plane.At(at, places[place].I, places[place].J);

        float V(int place) => Feature(At(source.V, place), s);

        IEnumerable<float> E(params int[] list) => list.Select(place => Feature(At(source.E, place), s));

        IEnumerable<float> L(params int[] list) => list.Select(place => Feature(At(source.L, place) - (back == 0 ? own.P[at] : source.L[at]), s));

        float Mean(params int[] list) => Feature(list[1..].Append(list[0]).Aggregate(0f, (sum, place) => sum + MathF.Abs(At(source.E, place))) * (1f / list.Length), s);
    }

    private static T[] Load<T>(string name, Func<BinaryReader, int, T> read)
    {
        using var file = new BinaryReader(Assembly.Load("WaveletCodec").GetManifestResourceStream($"pixels-{name}.weights")!);
        return [.. Enumerable.Range(0, 3).Select(earlier => read(file, earlier))];
    }

    private static int[] Numbers(BinaryReader file, int count) => [.. Enumerable.Range(0, count).Select(_ => (int)file.ReadInt16())];

    private static Layer[] Layers(BinaryReader file, int earlier) =>
        [.. Enumerable.Range(0, 3).Select(_ => Numbers(file, 2)).Select(counts => new Layer(Numbers(file, counts[1]), Numbers(file, counts[1]), file.ReadBytes(counts[0] * counts[1])))];

    private sealed record Layer(int[] Biases, int[] Gains, byte[] Weights)
    {
        public int[] Run(int[] inputs)
        {
            int[] sums = [.. Biases];
            for (int i = 0; i < inputs.Length; i++)
            {
                for (int output = 0; output < sums.Length; output++)
                {
                    sums[output] += inputs[i] * (sbyte)Weights[i * sums.Length + output];
                }
            }

            return [.. sums.Select((sum, output) => ((short)sum * Gains[output] + (1 << 14)) >> 15)];
        }
    }
}
