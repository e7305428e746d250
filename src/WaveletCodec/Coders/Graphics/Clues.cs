using System.Runtime.Intrinsics;

namespace WaveletCodec.Coders.Graphics;

/// <summary>What the scan knows of a pixel that no candidate gave.</summary>
/// <param name="Neighbours">Left, above, above left, above right, two to the left, two above, right of that, and two right of above.</param>
/// <param name="Candidates">The colours that could be offered.</param>
/// <param name="Offered">One bit for each candidate that was there.</param>
/// <param name="Near">A hash of the four nearest pixels.</param>
/// <param name="Corner">A hash of left and above.</param>
/// <param name="Left">A hash of the two pixels to the left.</param>
/// <param name="Recent">The outcomes of left, above and above right, two bits each.</param>
internal readonly record struct Clues(Vector256<uint> Neighbours, Vector256<uint> Candidates, uint Offered, uint Near, uint Corner, uint Left, uint Recent);
