using System.Numerics;

namespace WaveletCodec.Pixels;

/// <summary>
/// Makes a smaller picture, each of whose samples is the mean of the real samples in a square. A square that has none gives the
/// first of its missing ones (format, section 11).
/// </summary>
/// <param name="layout">The pixels, in a file's order.</param>
/// <param name="width">Pixels per row of the larger picture.</param>
/// <param name="halvings">A square's side is two to this power.</param>
internal sealed class BoxReducer(PixelLayout layout, int width, int halvings)
{
    // Bytes of this many rows add up within 16 bits.
    private const int MostByteRows = 256;

    private readonly RealSamples real = new(layout);
    private readonly int channels = layout.Channels;
    private readonly double[] values = new double[width * layout.Channels], sums = new double[Integers.ShiftUp(width, halvings) * layout.Channels];
    private readonly double[] counts = new double[Integers.ShiftUp(width, halvings) * layout.Channels], firsts = new double[Integers.ShiftUp(width, halvings) * layout.Channels];

    // Plain bytes are first added down their columns, which vectors can do.
    private readonly ushort[]? columns = layout is { SampleType: SampleType.Unsigned8, NoData: null } ? new ushort[width * layout.Channels] : null;
    private int rowsInColumns;

    /// <summary>How many rows were added since the last one was taken.</summary>
    public int RowsAdded { get; private set; }

    public void Add(ReadOnlySpan<byte> row)
    {
        if (columns is null)
        {
            SampleValues.Read(row, layout.SampleType, values);
            AddValues();
        }
        else
        {
            AddBytes(row, columns);
            if (++rowsInColumns == MostByteRows)
            {
                AddColumns(columns);
            }
        }

        RowsAdded++;
    }

    /// <summary>Gives the row of the smaller picture that the rows so far make, and starts the next.</summary>
    public void Take(Span<byte> row)
    {
        if (columns is not null)
        {
            AddColumns(columns);
        }

        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] = counts[index] > 0 ? real.Nearest(sums[index] / counts[index]) : firsts[index];
        }

        SampleValues.Write(sums, layout.SampleType, row);
        Array.Clear(sums);
        Array.Clear(counts);
        RowsAdded = 0;
    }

    [MethodImpl(Kernel.Hot)]
    private static void AddBytes(ReadOnlySpan<byte> row, Span<ushort> totals)
    {
        int x = 0;
        for (; x + Vector<byte>.Count <= row.Length; x += Vector<byte>.Count)
        {
            Vector.Widen(new Vector<byte>(row[x..]), out Vector<ushort> low, out Vector<ushort> high);
            Span<ushort> first = totals[x..], second = totals[(x + Vector<ushort>.Count)..];
            (new Vector<ushort>(first) + low).CopyTo(first);
            (new Vector<ushort>(second) + high).CopyTo(second);
        }

        for (; x < row.Length; x++)
        {
            totals[x] += row[x];
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void AddColumns(Span<ushort> totals)
    {
        for (int x = 0, place = 0; place < sums.Length; x += 1 << halvings)
        {
            int count = Math.Min(1 << halvings, width - x);
            for (int channel = 0; channel < channels; channel++, place++)
            {
                long sum = 0;
                for (int index = (x * channels) + channel; index < (x + count) * channels; index += channels)
                {
                    sum += totals[index];
                }

                (sums[place], counts[place]) = (sums[place] + sum, counts[place] + ((double)count * rowsInColumns));
            }
        }

        totals.Clear();
        rowsInColumns = 0;
    }

    [MethodImpl(Kernel.Hot)]
    private void AddValues()
    {
        RealSamples test = real;
        for (int x = 0, place = 0, step = channels; place < sums.Length; x += 1 << halvings)
        {
            ReadOnlySpan<double> square = values.AsSpan(x * step, Math.Min(1 << halvings, width - x) * step);
            for (int channel = 0; channel < step; channel++, place++)
            {
                (double sum, int count) = (sums[place], 0);
                for (int index = channel; (uint)index < (uint)square.Length; index += step)
                {
                    if (test.Contains(square[index]))
                    {
                        (sum, count) = (sum + square[index], count + 1);
                    }
                }

                (sums[place], counts[place], firsts[place]) = (sum, counts[place] + count, RowsAdded == 0 ? square[channel] : firsts[place]);
            }
        }
    }
}
