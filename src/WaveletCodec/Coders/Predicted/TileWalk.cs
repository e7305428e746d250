using WaveletCodec.Coders.Predicted.Prediction;
using WaveletCodec.Entropy;

namespace WaveletCodec.Coders.Predicted;

/// <summary>
/// Takes a tile's channels through their diagonals together, each a little behind the one before. So a channel sees all around a place
/// in the earlier ones, and few diagonals need to be kept.
/// </summary>
internal sealed class TileWalk(ChannelCoder[] channels, ILaneCoder coder, PixelView tile)
{
    private int wholeRows;

    /// <summary>Returns how many rows were whole when the chunk gave out.</summary>
    public int Run(int vectorBits)
    {
        Kernel.Run(new Walk(this), vectorBits);
        return wholeRows;
    }

    private void Run<T>()
        where T : struct, IFloats<T>
    {
        int diagonals = Diagonal.CountIn(tile.Width, tile.Height), lag = Diagonal.Lead * Math.Max(channels.Length - 1, 0);
        for (int turn = 0; turn < diagonals + lag; turn++)
        {
            Checkpoint.Pass();
            for (int channel = 0, index = turn; channel < channels.Length && index >= 0; channel++, index -= Diagonal.Lead)
            {
                if (index < diagonals + (2 * Diagonal.Lead))
                {
                    channels[channel].Code<T>(index);
                }
            }

            if (coder.IsExhausted)
            {
                return;
            }

            wholeRows = Diagonal.WholeRows(turn + 1 - lag, tile.Width, tile.Height);
        }
    }

    private readonly struct Walk(TileWalk walk) : IKernel
    {
        public void Run<T>()
            where T : struct, IFloats<T> => walk.Run<T>();
    }
}
