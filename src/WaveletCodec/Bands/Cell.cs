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
/// <param name="planes">For each of the three rows of the matrix, where the first place's columns start.</param>
/// <param name="rows">How far from there each row of a cell lies.</param>
/// <param name="wanted">The first row of a cell to write, and the one after the last.</param>
/// <typeparam name="TTarget">Floats, or 16-bit integers.</typeparam>
internal readonly unsafe struct UnpackCells<TTarget>(Cell* cells, int count, int channels, float* matrix, TTarget** planes, nint* rows, (int First, int End) wanted) : IKernel
    where TTarget : unmanaged
{
    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        Cell* cell = cells;
        for (nint x = 0; x < count * Cell.Width; x += Cell.Width, cell += channels)
        {
            TTarget* first = planes[0] + x, second = planes[1] + x, third = planes[2] + x;
            if (channels == 3 && ((nint)cell[1].Values | (nint)cell[2].Values) != 0)
            {
                Mix<T>(cell, first, second, third);
            }
            else if (cell->Values is null)
            {
                Clear(first, second, third);
            }
            else if (cell->IsNarrow)
            {
                Spread<T, short>(cell, first, second, third);
            }
            else
            {
                Spread<T, float>(cell, first, second, third);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Value<T>(Cell* cell, nint index)
        where T : struct, IFloats<T> =>
        cell->Values is null ? default : (cell->IsNarrow ? T.Load((short*)cell->Values + index) : T.Load((float*)cell->Values + index)) * cell->Factor;

    [MethodImpl(Kernel.Hot)]
    private void Mix<T>(Cell* cell, TTarget* first, TTarget* second, TTarget* third)
        where T : struct, IFloats<T>
    {
        T m0 = matrix[0], m1 = matrix[1], m2 = matrix[2], m3 = matrix[3], m4 = matrix[4], m5 = matrix[5], m6 = matrix[6], m7 = matrix[7], m8 = matrix[8];
        nint index = wanted.First * Cell.Width;
        for (nint* row = rows + wanted.First, end = rows + wanted.End; row < end; row++)
        {
            for (nint place = *row, stop = place + Cell.Width; place < stop; place += T.Count, index += T.Count)
            {
                T one = Value<T>(cell, index), two = Value<T>(cell + 1, index), three = Value<T>(cell + 2, index);
                Narrow.Store((one * m0) + (two * m1) + (three * m2), first + place);
                Narrow.Store((one * m3) + (two * m4) + (three * m5), second + place);
                Narrow.Store((one * m6) + (two * m7) + (three * m8), third + place);
            }
        }
    }

    // Most places that hold anything hold only the first channel.
    [MethodImpl(Kernel.Inline)]
    private void Spread<T, TValue>(Cell* cell, TTarget* first, TTarget* second, TTarget* third)
        where T : struct, IFloats<T>
        where TValue : unmanaged
    {
        T factor = cell->Factor, toFirst = matrix[0], toSecond = matrix[3], toThird = matrix[6];
        TValue* values = (TValue*)cell->Values + (wanted.First * Cell.Width);
        for (nint* row = rows + wanted.First, end = rows + wanted.End; row < end; row++)
        {
            nint place = *row;
            for (int column = 0; column < Cell.Width / T.Count; column++, place += T.Count, values += T.Count)
            {
                T value = Narrow.Load<T, TValue>(values) * factor;
                Narrow.Store(value * toFirst, first + place);
                Narrow.Store(value * toSecond, second + place);
                Narrow.Store(value * toThird, third + place);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private void Clear(TTarget* first, TTarget* second, TTarget* third)
    {
        for (nint* row = rows + wanted.First, end = rows + wanted.End; row < end; row++)
        {
            nint place = *row;
            Unsafe.InitBlockUnaligned(first + place, 0, (uint)(Cell.Width * sizeof(TTarget)));
            Unsafe.InitBlockUnaligned(second + place, 0, (uint)(Cell.Width * sizeof(TTarget)));
            Unsafe.InitBlockUnaligned(third + place, 0, (uint)(Cell.Width * sizeof(TTarget)));
        }
    }
}
