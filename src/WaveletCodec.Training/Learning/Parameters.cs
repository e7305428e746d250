using System.Runtime.Intrinsics;

namespace WaveletCodec.Training.Learning;

/// <summary>A matrix of learnt values, with its gradient and the optimizer's memory.</summary>
internal sealed unsafe class Parameters(Arena arena, int rows, int columns)
{
    // What the codec's fixed point can hold.
    private const float Largest = 7.99f;

    private const float Momentum = 0.9f, SquareMomentum = 0.995f;

    private readonly float* mean = arena.Allocate<float>(rows * columns), square = arena.Allocate<float>(rows * columns);
    private readonly float* direction = arena.Allocate<float>(rows * columns), product = arena.Allocate<float>(rows * columns);
    private readonly float* gram = arena.Allocate<float>(columns * columns), polynomial = arena.Allocate<float>(columns * columns);
    private float squareWeight;

    public float* Values { get; } = arena.Allocate<float>(rows * columns);

    public float* Gradients { get; } = arena.Allocate<float>(rows * columns);

    private int Count => rows * columns;

    public float this[int index] => Values[index];

    /// <summary>A step of Adam (Kingma and Ba), which also clears the gradient.</summary>
    public void AdamStep(float rate)
    {
        squareWeight += (1 - squareWeight) * (1 - SquareMomentum);
        for (int index = 0; index < Count; index += Matrix.ColumnGroup)
        {
            Vector512<float> gradient = Vector512.Load(Gradients + index);
            Vector512<float> first = Blend(mean + index, gradient, Momentum), second = Blend(square + index, gradient * gradient, SquareMomentum);
            Move(index, first / (Vector512.Sqrt(second / squareWeight) + Vector512.Create(1e-8f)) * rate, 0);
        }
    }

    /// <summary>
    /// A step of Muon (Jordan and others), which also clears the gradient: the momentum, with its singular values evened out by
    /// Newton-Schulz iterations. Hidden layers learn from far fewer examples this way than with Adam.
    /// </summary>
    public void MuonStep(float rate, float decay)
    {
        const float Inertia = 0.95f, Linear = 3.4445f, Cubic = -4.775f, Quintic = 2.0315f;
        Vector512<float> energy = default;
        for (int index = 0; index < Count; index += Matrix.ColumnGroup)
        {
            Vector512<float> gradient = Vector512.Load(Gradients + index), ahead = (Blend(mean + index, gradient, Inertia) * Inertia) + (gradient * (1 - Inertia));
            ahead.Store(direction + index);
            energy += ahead * ahead;
        }

        Scale(direction, 1 / (MathF.Sqrt(LaneSums.Total((float*)&energy)) + 1e-12f), direction, Count);
        for (int iteration = 0; iteration < 5; iteration++)
        {
            new Span<float>(gram, columns * columns).Clear();
            Matrix.MultiplyAdd(direction, 1, columns, direction, gram, columns, rows, columns);
            Scale(gram, Cubic / Quintic, polynomial, columns * columns);
            Matrix.MultiplyAdd(gram, columns, 1, gram, polynomial, columns, columns, columns);
            Scale(direction, Linear / Quintic, product, Count);
            Matrix.MultiplyAdd(direction, columns, 1, polynomial, product, rows, columns, columns);
            Scale(product, Quintic, direction, Count);
        }

        // Sized like a step of Adam, so that one rate serves both.
        float size = rate * 0.2f * MathF.Sqrt(Math.Max(rows, columns));
        for (int index = 0; index < Count; index += Matrix.ColumnGroup)
        {
            Move(index, Vector512.Load(direction + index) * size, rate * decay);
        }
    }

    private static void Scale(float* source, float factor, float* target, int count) => Kernel.Run(new BlendRows(source, factor, source, 0, target, count));

    private static Vector512<float> Blend(float* average, Vector512<float> value, float inertia)
    {
        Vector512<float> blended = (Vector512.Load(average) * inertia) + (value * (1 - inertia));

        // Subnormal numbers, which a unit that no longer fires would decay into, are slow.
        blended &= Vector512.GreaterThan(Vector512.Abs(blended), Vector512.Create(1e-20f));
        blended.Store(average);
        return blended;
    }

    private void Move(int index, Vector512<float> step, float shrink)
    {
        Vector512.ClampNative((Vector512.Load(Values + index) * (1 - shrink)) - step, Vector512.Create(-Largest), Vector512.Create(Largest)).Store(Values + index);
        Vector512<float>.Zero.Store(Gradients + index);
    }
}
