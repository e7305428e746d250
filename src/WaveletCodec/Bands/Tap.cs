namespace WaveletCodec.Bands;

/// <summary>A sample near the coefficient being coded, in its own plane or another.</summary>
internal readonly record struct Tap(PlaneKind Kind, int Channel, int Index, int X = 0, int Y = 0)
{
    public static Tap Band(int channel, int band) => new(PlaneKind.Quantized, channel, band);

    public static Tap Lowpass(int channel, Difference difference) => new(PlaneKind.Lowpass, channel, (int)difference);

    public static unsafe nint* Offsets(Arena arena, ReadOnlySpan<Tap> taps, Band band, int parity)
    {
        nint* offsets = arena.Allocate<nint>(taps.Length);
        for (int index = 0; index < taps.Length; index++)
        {
            offsets[index] = taps[index].Offset(band, parity);
        }

        return offsets;
    }

    /// <summary>The taps of this plane at the given places, as x, y, x, y...</summary>
    public Tap[] At(params ReadOnlySpan<int> places)
    {
        var taps = new Tap[places.Length / 2];
        for (int index = 0; index < taps.Length; index++)
        {
            taps[index] = this with { X = places[2 * index], Y = places[(2 * index) + 1] };
        }

        return taps;
    }

    /// <summary>The distance in floats from a coefficient of the band, in a column of the given parity, to this tap.</summary>
    public unsafe nint Offset(Band band, int parity) =>
        (nint)(band.Planes[Kind, Channel, Index] - band.Quantized) + band.Planes.Offset(parity + X, Y) - band.Planes.Offset(parity, 0);
}
