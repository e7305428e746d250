using WaveletCodec.Color;

namespace WaveletCodec.Bands;

/// <summary>16x8 decoded values of a band, row by row, as floats or as 16-bit integers and a factor. Without values they are all zero.</summary>
internal unsafe struct Cell
{
    public const int Width = 16, Height = 8, Size = Width * Height;

    public void* Values;
    public float Factor;
    public bool IsNarrow;
}

/// <summary>Writes some rows of a run of cells, with each place's channels multiplied by a matrix (format, section 5).</summary>
/// <param name="cells">For each place, one cell for each channel.</param>
/// <param name="count">How many places.</param>
/// <param name="channels">One or three. A lone channel stands in all three rows of the matrix and of the target.</param>
/// <param name="matrix">From values to coefficients.</param>
/// <param name="target">Where the first place's columns start.</param>
/// <param name="rows">How far from there each row of a cell lies.</param>
/// <param name="wanted">The first row of a cell to write, and the one after the last.</param>
internal readonly unsafe struct UnpackCells(Cell* cells, int count, int channels, float* matrix, RowTriple target, nint* rows, (int First, int End) wanted) : IKernel
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        Cell* cell = cells;
        for (nint x = 0; x < count * Cell.Width; x += Cell.Width)
        {
            bool isWritten = false;
            for (int channel = 0; channel < channels; channel++, cell++)
            {
                if (cell->Values is null)
                {
                    continue;
                }

                if (cell->IsNarrow)
                {
                    Spread<T, short>(cell, matrix + channel, x, isWritten);
                }
                else
                {
                    Spread<T, float>(cell, matrix + channel, x, isWritten);
                }

                isWritten = true;
            }

            if (!isWritten)
            {
                Clear<T>(x);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void Spread<T, TValue>(Cell* cell, float* weights, nint x, bool adds)
        where T : struct, IFloats<T>
        where TValue : unmanaged
    {
        T factor = cell->Factor, toFirst = weights[0], toSecond = weights[3], toThird = weights[6];
        float* first = target.First + x, second = target.Second + x, third = target.Third + x;
        TValue* values = (TValue*)cell->Values + (wanted.First * Cell.Width);
        for (nint* row = rows + wanted.First, end = rows + wanted.End; row < end; row++)
        {
            nint place = *row;
            for (int column = 0; column < Cell.Width / T.Count; column++, place += T.Count, values += T.Count)
            {
                T value = Narrow.Load<T, TValue>(values) * factor;
                if (adds)
                {
                    (T.Load(first + place) + (value * toFirst)).Store(first + place);
                    (T.Load(second + place) + (value * toSecond)).Store(second + place);
                    (T.Load(third + place) + (value * toThird)).Store(third + place);
                }
                else
                {
                    (value * toFirst).Store(first + place);
                    (value * toSecond).Store(second + place);
                    (value * toThird).Store(third + place);
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void Clear<T>(nint x)
        where T : struct, IFloats<T>
    {
        float* first = target.First + x, second = target.Second + x, third = target.Third + x;
        for (nint* row = rows + wanted.First, end = rows + wanted.End; row < end; row++)
        {
            nint place = *row;
            for (int column = 0; column < Cell.Width / T.Count; column++, place += T.Count)
            {
                default(T).Store(first + place);
                default(T).Store(second + place);
                default(T).Store(third + place);
            }
        }
    }
}
