namespace WaveletCodec.Transforms;

/// <summary>Fills row <c>y</c> of the image into the first row of one plane per channel.</summary>
internal delegate void RowLoader(int y, Plane[] channels);

/// <summary>A forward transform, which takes an image a few rows at a time.</summary>
internal interface IAnalyzer
{
    Coefficients Output { get; }

    /// <summary>How many rows of the image have all their coefficients.</summary>
    int RowsReady { get; }

    /// <summary>Takes the next rows. They are loaded on the threads that filter them, while they are in those caches.</summary>
    void Push(int rowCount, RowLoader load);

    /// <summary>Gets ready to take the image again from its top.</summary>
    void Rewind();
}
