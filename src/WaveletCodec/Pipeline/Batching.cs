using WaveletCodec.Coders.Wavelets;

namespace WaveletCodec.Pipeline;

/// <summary>How much goes through the pipeline at once: enough to keep the threads busy, and little enough to stay in the caches.</summary>
internal static class Batching
{
    /// <summary>The most that an encoder lets a row of pixel tiles take.</summary>
    public const long MostPixelBytes = 40 << 20;

    private const long MostCoefficientBytes = 64 << 20;

    public static int Rows(Workers workers) => 32 * Math.Min(workers.Count, 8);

    /// <summary>The rows of pixels in as many rows of pixel tiles as give each thread a few.</summary>
    public static int PixelRows(int tileShift, int width, PixelLayout layout, Workers workers)
    {
        long wanted = workers.Count == 1 ? 1 : Integers.DivideUp(4 * workers.Count, Integers.ShiftUp(width, tileShift));
        return (int)Math.Max(1, Math.Min(wanted, MostPixelBytes / (((long)width * layout.BytesPerPixel) << tileShift))) << tileShift;
    }

    /// <summary>The rows of tiles that are in work at once. Tiles differ in cost, so each thread should find several.</summary>
    public static int TileRows(WaveletCoding coding, int columns, Workers workers, bool isMeasured = false)
    {
        long bytesPerRow = ((long)columns * coding.Layout.Channels * sizeof(float)) << Math.Min(coding.TileShift + coding.Tiles.HeightShift, 40);

        // The rows of the restoration filter or of a measurement need the other half.
        long budget = isMeasured || coding.MayBeRestored ? MostCoefficientBytes / 2 : MostCoefficientBytes;
        return workers.Count == 1 ? 1 : (int)Math.Max(1, Math.Min(1 + Integers.DivideUp(2 * workers.Count, columns), budget / bytesPerRow));
    }
}
