namespace WaveletCodec.Lab;

/// <summary>Reads and writes ordinary image files for the lab, which knows no such format itself. Called from many threads at once.</summary>
public interface IImageFiles
{
    /// <summary>Reads an image with its samples as stored. Other codecs need PNG and Netpbm at least.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is not a usable image.</exception>
    PixelView Read(string path);

    /// <summary>Writes an image without loss.</summary>
    /// <param name="image">Interleaved pixels.</param>
    /// <param name="path">The file, which ends in <c>.png</c>, <c>.pgm</c> or <c>.ppm</c>.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    void Write(PixelView image, string path);
}
