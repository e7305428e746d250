namespace WaveletCodec.Signals;

/// <summary>What a <see cref="Dwt"/> takes to lie past the ends of a signal. Each is PyWavelets' mode of the same name.</summary>
public enum SignalExtension
{
    /// <summary>The signal mirrored, with the last sample repeated: 2 1 | 1 2 3 | 3 2.</summary>
    Symmetric,

    /// <summary>The signal again: 2 3 | 1 2 3 | 1 2.</summary>
    Periodic,

    /// <summary>Zeros, which makes the transform a plain linear convolution.</summary>
    Zero,
}
