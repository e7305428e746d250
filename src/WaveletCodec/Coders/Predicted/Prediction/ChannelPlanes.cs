namespace WaveletCodec.Coders.Predicted.Prediction;

/// <summary>What is remembered of a channel's places, for their neighbours and for later channels.</summary>
internal sealed unsafe class ChannelPlanes(Arena arena, int height)
{
    /// <summary>The least scale, in steps.</summary>
    public const float LeastScale = 0.1875f;

    /// <summary>The levels as they are decoded.</summary>
    public DiagonalPlane Levels { get; } = new(arena, height);

    /// <summary>Each level less its linear prediction.</summary>
    public DiagonalPlane Errors { get; } = new(arena, height);

    /// <summary>The mean size of the nearest errors before each place.</summary>
    public DiagonalPlane Scales { get; } = new(arena, height);

    /// <summary>The scales, averaged over a wide cone of earlier places.</summary>
    public DiagonalPlane WideScales { get; } = new(arena, height);

    /// <summary>Fills a diagonal of both kinds of scales.</summary>
    [MethodImpl(Kernel.Hot)]
    public void MeasureScales<T>(Diagonal diagonal, float step)
        where T : struct, IFloats<T>
    {
        int index = diagonal.Index;
        float* left = Errors[index, Offset.Left], above = Errors[index, Offset.Above], farLeft = Errors[index, new(-2, 0)];
        float* aboveLeft = Errors[index, Offset.AboveLeft], aboveRight = Errors[index, Offset.AboveRight], farAbove = Errors[index, new(0, -2)];
        float* scales = Scales[index], wide = WideScales[index], wideLeft = WideScales[index, Offset.Left], wideRight = WideScales[index, Offset.AboveRight];
        T least = LeastScale * step;
        for (nint row = diagonal.First; row < diagonal.End; row += T.Count)
        {
            T sides = Size<T>(left + row) + Size<T>(above + row);
            T others = Size<T>(aboveLeft + row) + Size<T>(aboveRight + row) + (Size<T>(farLeft + row) + Size<T>(farAbove + row));
            T scale = ((sides + sides + others) * 0.125f) + least;
            scale.Store(scales + row);
            ((scale * 0.25f) + ((T.Load(wideLeft + row) + T.Load(wideRight + row)) * 0.375f)).Store(wide + row);
        }

        WideScales.Extend(diagonal);
    }

    [MethodImpl(Kernel.Inline)]
    private static T Size<T>(float* error)
        where T : struct, IFloats<T> => T.Abs(T.Load(error));
}
