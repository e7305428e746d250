using WaveletCodec.Color;

namespace WaveletCodec.Bands;

/// <summary>Does for one packed block of each channel what <see cref="MixChannels"/> does for a row on its way out of a tile.</summary>
internal readonly unsafe struct UnpackBlock(RowTriple blocks, RowTriple natural, nint stride, float* matrix) : IKernel
{
    /// <summary>A packed block is each row's even columns and then its odd ones, without gaps.</summary>
    public const int Size = BlockMap.Width * BlockMap.Height;

    [MethodImpl(Kernel.Hot)]
    public void Run<T>()
        where T : struct, IFloats<T>
    {
        var mixer = new Mixer<T>(matrix);
        RowTriple split = blocks, row = natural;
        for (int y = 0; y < BlockMap.Height; y++, split += BlockMap.Width, row += stride)
        {
            for (nint x = 0; x < Kernel.Lanes; x += T.Count)
            {
                mixer.MixOutward(split + x, Kernel.Lanes, row + (2 * x));
            }
        }
    }
}
