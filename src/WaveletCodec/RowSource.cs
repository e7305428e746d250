namespace WaveletCodec;

/// <summary>
/// Supplies an image's rows on request. Requests run from top to bottom without gaps; for a size or PSNR target
/// they start again from row 0 a few times, and must then give the same samples.
/// </summary>
/// <param name="firstRow">The first row wanted.</param>
/// <param name="rowCount">How many rows are wanted.</param>
/// <param name="destination">Takes exactly those rows, without padding, in the image's layout.</param>
public delegate void RowSource(int firstRow, int rowCount, Span<byte> destination);
