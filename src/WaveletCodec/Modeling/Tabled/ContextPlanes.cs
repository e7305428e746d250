using System.Runtime.InteropServices;
using WaveletCodec.Bands;
using WaveletCodec.Quantization;

namespace WaveletCodec.Modeling.Tabled;

/// <summary>
/// What the networks may look at in one level of a tile, as 16-bit integers (format, section 15). The planes are laid out like the
/// level's <see cref="LevelPlanes"/>, with borders of zeros, so any neighbour in any plane is one constant offset away.
/// </summary>
internal sealed unsafe class ContextPlanes
{
    /// <summary>What one step counts as, in a channel whose coarseness is 0.</summary>
    public const int Unit = 32;

    private const int RowsAbove = 4, RowsBelow = 3, Bands = 3;

    private readonly LevelPlanes layout;
    private readonly short* memory;
    private readonly nint planeSize;
    private readonly int channels;
    private readonly bool hasParents;
    private Region size;

    public ContextPlanes(Arena arena, TileLevel level, Region largestTile, bool hasParents)
    {
        (layout, channels, this.hasParents) = (level.Planes, level.Bands.GetLength(0), hasParents);
        planeSize = (layout.Stride * (Integers.RoundUp(largestTile.Shrink(level.Level).Height, BlockMap.Height) + RowsAbove + RowsBelow)) + Kernel.Lanes;
        memory = arena.Allocate<short>(planeSize * channels * PlanesPerChannel);
    }

    private int PlanesPerChannel => LevelPlanes.Differences + ((hasParents ? 4 : 3) * Bands);

    /// <summary>From a band's quantized values to its misses, and from those to what was expected.</summary>
    public nint KindStride => Bands * planeSize;

    public short* this[PlaneKind kind, int channel, int index] => memory + (RowsAbove * layout.Stride) + Kernel.Lanes + (planeSize * ((channel * PlanesPerChannel) + index + kind switch
    {
        PlaneKind.Lowpass => 0,
        PlaneKind.Quantized => LevelPlanes.Differences,
        PlaneKind.Miss => LevelPlanes.Differences + Bands,
        PlaneKind.Expected => LevelPlanes.Differences + (2 * Bands),
        _ => LevelPlanes.Differences + (3 * Bands),
    }));

    /// <summary>Stores values that are already in a plane's unit.</summary>
    [MethodImpl(Kernel.Inline)]
    public static void Put<T>(T value, short* place)
        where T : struct, IFloats<T> => PortableMath.Clamp<T>(value, -short.MaxValue, short.MaxValue).Store(place);

    public short* Values(Band band) => this[PlaneKind.Quantized, band.Channel, band.Index];

    /// <summary>The distance from a coefficient of the band, in a column of the given parity, to a tap.</summary>
    public nint Offset(Tap tap, Band band, int parity) =>
        (nint)(this[tap.Kind, tap.Channel, tap.Index] - Values(band)) + layout.Offset(parity + tap.X, tap.Y) - layout.Offset(parity, 0);

    public void MoveTo(Region lowpass)
    {
        // A smaller tile would find a larger one's values where it must see zeros.
        if (!size.IsEmpty && (lowpass.Width != size.Width || lowpass.Height != size.Height))
        {
            NativeMemory.Clear(memory, (nuint)(planeSize * channels * PlanesPerChannel) * sizeof(short));
        }

        size = lowpass;
    }

    /// <summary>Zeroes all that was noted about a band, for the next tile.</summary>
    public void Clear(Band band)
    {
        for (int row = 0; row < band.Blocks.Rows; row++)
        {
            Checkpoint.Pass();
            foreach (int column in band.Blocks.Active(row))
            {
                ClearBlock(band, column, row);
            }
        }
    }

    /// <summary>Zeroes all that was noted about the coefficients of a block.</summary>
    public void ClearBlock(Band band, int column, int row)
    {
        short* first = Values(band) + layout.Offset(column * BlockMap.Width, row * BlockMap.Height);
        for (short* block = first; block < first + (3 * KindStride); block += KindStride)
        {
            for (nint line = 0; line < 2 * BlockMap.Height; line++)
            {
                Unsafe.InitBlock(block + (line * layout.HalfStride), 0, Kernel.Lanes * sizeof(short));
            }
        }
    }

    /// <summary>Fills a channel's differences of the lowpass image, and its parents, in the steps that hold at each place.</summary>
    /// <param name="image">The lowpass image, with its edge samples repeated.</param>
    /// <param name="level">The level, whose bands have their parents.</param>
    /// <param name="channel">The place in the group.</param>
    /// <param name="unit">What one step counts as.</param>
    /// <param name="map">The tile's step map, if it has one.</param>
    public void Inherit<T>(Plane image, TileLevel level, int channel, float unit, StepMap? map)
        where T : struct, IFloats<T>
    {
        int pairs = (size.Width + 1) / 2;
        float scale = unit / level.Bands[channel, 0].Step;
        short* differences = this[PlaneKind.Lowpass, channel, 0];
        for (int y = 0; y < size.Height; y++)
        {
            Checkpoint.Pass();
            float* factors = level.Halvings < StepMap.CellShift && map is not null ? map.Factors(y, pairs, level.Halvings, -1) : null;
            short* row = differences + (y * layout.Stride);
            Differentiate<T>(image.Row(Math.Max(y - 1, 0)), image.Row(y), image.Row(Math.Min(y + 1, size.Height - 1)), scale, factors, row, pairs);
            Trim(row, LevelPlanes.Differences);
            if (hasParents)
            {
                row = this[PlaneKind.Parent, channel, 0] + (y * layout.Stride);
                for (int band = 0; band < Bands; band++)
                {
                    Repeat<T>(level.Bands[channel, band].Parent.Row(y >> 1), scale, factors, row + (band * planeSize), pairs);
                }

                Trim(row, Bands);
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T Scale<T>(float scale, float* factors, nint pair)
        where T : struct, IFloats<T> => factors is null ? scale : T.Load(factors + pair) * scale;

    [MethodImpl(Kernel.Inline)]
    private static (T Even, T Odd) Split<T>(float* row)
        where T : struct, IFloats<T> => T.Split(T.Load(row), T.Load(row + T.Count));

    [MethodImpl(Kernel.Inline)]
    private static void PutDifferences<T>(T centre, T left, T right, T above, T below, T belowRight, T scale, short* place, nint plane)
        where T : struct, IFloats<T>
    {
        T x = right - centre, y = below - centre;
        Put(x * scale, place + ((int)Difference.X * plane));
        Put(y * scale, place + ((int)Difference.Y * plane));
        Put((belowRight - below - x) * scale, place + ((int)Difference.XY * plane));
        Put((x - (centre - left)) * scale, place + ((int)Difference.XX * plane));
        Put((y - (centre - above)) * scale, place + ((int)Difference.YY * plane));
    }

    [MethodImpl(Kernel.Hot)]
    private void Differentiate<T>(float* above, float* row, float* below, float scale, float* factors, short* place, int pairs)
        where T : struct, IFloats<T>
    {
        for (nint pair = 0, plane = planeSize, toOdd = layout.HalfStride; pair < pairs; pair += T.Count)
        {
            nint x = 2 * pair;
            var (even, odd) = Split<T>(row + x);
            var (evenAbove, oddAbove) = Split<T>(above + x);
            var (evenBelow, oddBelow) = Split<T>(below + x);
            T factor = Scale<T>(scale, factors, pair);
            PutDifferences(even, Split<T>(row + x - 1).Even, odd, evenAbove, evenBelow, oddBelow, factor, place + pair, plane);
            PutDifferences(odd, even, Split<T>(row + x + 1).Odd, oddAbove, oddBelow, Split<T>(below + x + 1).Odd, factor, place + toOdd + pair, plane);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Repeat<T>(float* parents, float scale, float* factors, short* place, int pairs)
        where T : struct, IFloats<T>
    {
        for (nint pair = 0; pair < pairs; pair += T.Count)
        {
            T parent = T.Load(parents + pair) * Scale<T>(scale, factors, pair);
            Put(parent, place + pair);
            Put(parent, place + layout.HalfStride + pair);
        }
    }

    // Zeroes what vectors wrote past the end of a row, in some planes.
    private void Trim(short* row, int planes)
    {
        int evens = (size.Width + 1) / 2, odds = size.Width / 2, written = Integers.RoundUp(evens, Kernel.Lanes);
        for (; odds < written && planes > 0; planes--, row += planeSize)
        {
            new Span<short>(row + evens, written - evens).Clear();
            new Span<short>(row + layout.HalfStride + odds, written - odds).Clear();
        }
    }
}
