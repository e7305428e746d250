namespace WaveletCodec.Tests.Reference;

/// <summary>Sections 9 and 15: the network that corrects a synthesized picture.</summary>
internal static class Restoration
{
    private const int Depth = 6;

    private static readonly Lazy<Func<int[], int, int[]>> SecondFilter = new(ReadSecondFilter);

    public static void Apply(Header header, Plane[] picture)
    {
        Plane[] channels = picture[..(header.ColourChannels >= 3 ? 3 : 1)];
        var runLayer = header.Model >= 4 ? SecondFilter.Value : Network.Load("restoration.weights")[0].RunLayer;

        // Each layer needs one more ring of cells than it gives.
        int margin = Depth, columns = Arithmetic.Up(header.Width, 1), rows = Arithmetic.Up(header.Height, 1);
        Plane[] colours = Colours(channels);
        int[][][] cells = Cells(columns + 2 * margin, rows + 2 * margin, (x, y) => Inputs(header, colours, x - margin, y - margin));
        for (int layer = 0; layer < Depth; layer++)
        {
            int[][][] before = cells;
            cells = Cells(before[0].Length - 2, before.Length - 2, (x, y) => runLayer(Window(before, x, y), layer));
        }

        float amount = header.Step * (header.Strength / (float)(1 << 18));
        for (int channel = 0; channel < channels.Length; channel++)
        {
            channels[channel].Set(0, 0, header.Width, header.Height, (x, y) =>
            {
                int[] outputs = cells[y / 2][x / 2];
                float[] corrections = Haar(Part(0), Part(1), Part(2), Part(3));
                return channels[channel][x, y] + corrections[y % 2 * 2 + x % 2] * amount;

                float Part(int part) => channels.Length == 1 ? outputs[part] : Channel(channel, outputs[part], outputs[4 + part], outputs[8 + part]);
            });
        }
    }

    private static Func<int[], int, int[]> ReadSecondFilter()
    {
        using var file = Network.Open("restoration-2.weights");
        var first = Network.ReadLayer(file);
        var (wide, gains, narrow) = (new Network([first]), ByteNetwork.Numbers(file, first.Biases.Length), new ByteNetwork(file, Depth - 1));
        return (inputs, layer) => layer > 0
            ? narrow.RunLayer(inputs, layer - 1)
            : [.. wide.Run(inputs).Zip(gains, (sum, gain) => ByteNetwork.Byte(ByteNetwork.Product(Network.Rectify(sum), gain)))];
    }

    private static Plane[] Colours(Plane[] channels)
    {
        if (channels is not [var r, var g, var b])
        {
            return [channels[0], new(1, 1), new(1, 1)];
        }

        return
        [
            Plane.Of(r.Width, r.Height, (x, y) => (r[x, y] + g[x, y] + b[x, y]) * 0.57735026f),
            Plane.Of(r.Width, r.Height, (x, y) => (r[x, y] - b[x, y]) * 0.70710677f),
            Plane.Of(r.Width, r.Height, (x, y) => (g[x, y] + g[x, y] - r[x, y] - b[x, y]) * 0.4082483f),
        ];
    }

    private static float Channel(int channel, float y, float u, float v) => channel switch
    {
        0 => y * 0.57735026f + u * 0.70710677f + v * -0.4082483f,
        1 => y * 0.57735026f + v * 0.8164966f,
        _ => y * 0.57735026f + u * -0.70710677f + v * -0.4082483f,
    };

    private static float[] Haar(float p, float q, float r, float s) =>
        [(p + q + (r + s)) * 0.5f, (p - q + (r - s)) * 0.5f, (p + q - (r + s)) * 0.5f, (p - q - (r - s)) * 0.5f];

    private static int[] Inputs(Header header, Plane[] colours, int column, int row)
    {
        float k = 4096 / (2 * header.Step);
        List<float> inputs = [];
        foreach (var colour in colours)
        {
            float[] cell = Cell(colour, 2 * column, 2 * row);
            inputs.AddRange(cell[1] * k, cell[2] * k, cell[3] * k);
            inputs.Add((Cell(colour, 2 * column + 2, 2 * row)[0] - cell[0]) * (k * 0.5f));
            inputs.Add((Cell(colour, 2 * column, 2 * row + 2)[0] - cell[0]) * (k * 0.5f));
        }

        inputs.Add(Network.StepInput(header) * 4096);
        return [.. inputs.Select(Network.Put)];
    }

    private static float[] Cell(Plane colour, int x, int y) =>
        Haar(colour.Nearest(x, y), colour.Nearest(x + 1, y), colour.Nearest(x, y + 1), colour.Nearest(x + 1, y + 1));

    private static int[] Window(int[][][] cells, int left, int top) => [.. Enumerable.Range(0, 9).SelectMany(i => cells[top + i / 3][left + i % 3])];

    private static int[][][] Cells(int columns, int rows, Func<int, int, int[]> cell) =>
        [.. Enumerable.Range(0, rows).Select(y => Enumerable.Range(0, columns).Select(x => cell(x, y)).ToArray())];
}
