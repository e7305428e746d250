using System.Buffers;
using System.Numerics;

namespace WaveletCodec.Lab.Metrics;

/// <summary>
/// Two planes x and y, scaled to a range of 1, as x + y - 1 and x - y. Centring the sum keeps its variance accurate in bright areas.
/// </summary>
internal sealed class SumAndDifference : IDisposable
{
    private readonly float[] sums;
    private readonly float[] differences;

    public SumAndDifference(ReadOnlySpan<ushort> first, ReadOnlySpan<ushort> second, int width, int height, int range)
    {
        (Width, Height) = (width, height);
        (sums, differences) = (ArrayPool<float>.Shared.Rent(first.Length), ArrayPool<float>.Shared.Rent(first.Length));
        float scale = 1f / range;
        int index = 0;
        for (; index <= first.Length - Vector<ushort>.Count; index += Vector<ushort>.Count)
        {
            Vector<ushort> x = new(first[index..]), y = new(second[index..]);
            Store(Vector.WidenLower(x), Vector.WidenLower(y), index);
            Store(Vector.WidenUpper(x), Vector.WidenUpper(y), index + Vector<float>.Count);
        }

        for (; index < first.Length; index++)
        {
            sums[index] = (first[index] + second[index] - range) * scale;
            differences[index] = (first[index] - second[index]) * scale;
        }

        void Store(Vector<uint> x, Vector<uint> y, int at)
        {
            (Vector.ConvertToSingle((x + y).As<uint, int>() - new Vector<int>(range)) * scale).CopyTo(sums, at);
            (Vector.ConvertToSingle((x - y).As<uint, int>()) * scale).CopyTo(differences, at);
        }
    }

    public int Width { get; private set; }

    public int Height { get; private set; }

    public ReadOnlySpan<float> SumRow(int y) => sums.AsSpan(y * Width, Width);

    public ReadOnlySpan<float> DifferenceRow(int y) => differences.AsSpan(y * Width, Width);

    /// <summary>Goes to the next scale, in place, by means of 2x2 pixels. An odd side repeats its last pixel.</summary>
    public void Halve()
    {
        Halve(sums);
        Halve(differences);
        (Width, Height) = ((Width + 1) / 2, (Height + 1) / 2);
    }

    public void Dispose()
    {
        ArrayPool<float>.Shared.Return(sums);
        ArrayPool<float>.Shared.Return(differences);
    }

    private void Halve(float[] plane)
    {
        int next = 0;
        for (int y = 0; y < Height; y += 2)
        {
            ReadOnlySpan<float> upper = plane.AsSpan(y * Width, Width), lower = plane.AsSpan(Math.Min(y + 1, Height - 1) * Width, Width);
            for (int left = 0; left < upper.Length; left += 2)
            {
                int right = Math.Min(left + 1, upper.Length - 1);
                plane[next++] = (upper[left] + upper[right] + (lower[left] + lower[right])) * 0.25f;
            }
        }
    }
}
