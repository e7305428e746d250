using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace WaveletCodec.Files.Formats.Png;

/// <summary>PNG's five predictors (section 9.2), sixteen bytes at a time. Rows are padded so that no loop has a tail.</summary>
internal static class PngFilters
{
    public const int None = 0, Left = 1, Above = 2, Average = 3, Paeth = 4;

    /// <summary>The zeros before a row that is to be filtered, which stand for the pixel left of its first.</summary>
    public const int Margin = 8;

    private const int Lanes = 16;

    public static int Padded(int length) => length + Lanes;

    /// <summary>The definition, for one byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Predict(int filter, int left, int above, int corner)
    {
        int toLeft = Math.Abs(above - corner), toAbove = Math.Abs(left - corner), toCorner = Math.Abs(left + above - corner - corner);
        return filter switch
        {
            None => 0,
            Left => left,
            Above => above,
            Average => (left + above) / 2,
            _ => toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner,
        };
    }

    /// <summary>Restores a row. Each pixel needs the one before it, so a vector holds one pixel.</summary>
    public static void Undo(int filter, ReadOnlySpan<byte> filtered, ReadOnlySpan<byte> above, Span<byte> row, int length, int step)
    {
        if (filter > Paeth)
        {
            throw new InvalidDataException($"The PNG file is damaged: a row has the unknown filter {filter}.");
        }

        if (!Vector128.IsHardwareAccelerated)
        {
            for (int at = 0; at < length; at++)
            {
                row[at] = (byte)(filtered[at] + Predict(filter, at < step ? 0 : row[at - step], above[at], at < step ? 0 : above[at - step]));
            }

            return;
        }

        Vector128<byte> left = default, corner = default;
        for (int at = 0, advance = filter is None or Above ? Lanes : step; at < length; at += advance)
        {
            var up = Vector128.Create(above.Slice(at, Lanes));
            left = Vector128.Create(filtered.Slice(at, Lanes)) + Predict(filter, left, up, corner);
            left.CopyTo(row.Slice(at, Lanes));
            corner = up;
        }
    }

    /// <summary>Writes a filter's number and then the filtered row. Both rows start with the <see cref="Margin"/>.</summary>
    public static void Apply(int filter, ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, int length, int step, Span<byte> filtered)
    {
        filtered[0] = (byte)filter;
        for (int at = 0; at < length; at += Lanes)
        {
            Residuals(filter, row, above, Margin + at, step).CopyTo(filtered.Slice(1 + at, Lanes));
        }
    }

    /// <summary>The filter whose residuals are smallest over a sample of the row.</summary>
    public static int Choose(ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, int length, int step)
    {
        var (best, least) = (Paeth, long.MaxValue);
        foreach (int filter in (ReadOnlySpan<int>)[Paeth, Above, Left, Average])
        {
            var sums = Vector128<uint>.Zero;
            for (int at = 0; at + Lanes <= length; at += length > 64 * Lanes ? 5 * Lanes : Lanes)
            {
                var (low, high) = Vector128.Widen(Vector128.Abs(Residuals(filter, row, above, Margin + at, step).AsSByte()).AsByte());
                sums += Vector128.WidenLower(low + high) + Vector128.WidenUpper(low + high);
            }

            (best, least) = Vector128.Sum(sums) < least ? (filter, Vector128.Sum(sums)) : (best, least);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Residuals(int filter, ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, int at, int step) =>
        Vector128.Create(row.Slice(at, Lanes))
        - Predict(filter, Vector128.Create(row.Slice(at - step, Lanes)), Vector128.Create(above.Slice(at, Lanes)), Vector128.Create(above.Slice(at - step, Lanes)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Predict(int filter, Vector128<byte> left, Vector128<byte> above, Vector128<byte> corner)
    {
        if (filter != Paeth)
        {
            return filter == Above ? above : filter == Left ? left : filter == Average ? (left & above) + ((left ^ above) >>> 1) : default;
        }

        // The corner can only win when it lies between the two, and its distance is then the difference of theirs.
        Vector128<byte> toLeft = Distance(above, corner), toAbove = Distance(left, corner), nearer = Vector128.Min(toLeft, toAbove);
        var isOutside = Vector128.Equals(Vector128.Min(left, corner), corner) ^ Vector128.Equals(Vector128.Min(above, corner), corner) ^ Vector128<byte>.AllBitsSet;
        var toCorner = Distance(toLeft, toAbove) | isOutside;
        var side = Vector128.ConditionalSelect(Vector128.Equals(nearer, toLeft), left, above);
        return Vector128.ConditionalSelect(Vector128.Equals(Vector128.Min(nearer, toCorner), nearer), side, corner);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Distance(Vector128<byte> first, Vector128<byte> second) => Vector128.Max(first, second) - Vector128.Min(first, second);
}
