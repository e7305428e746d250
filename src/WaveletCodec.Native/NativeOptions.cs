namespace WaveletCodec.Native;

/// <summary><c>wavelet_limits</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct NativeLimits
{
    public nuint StructSize;
    public long MaxPixels, MaxMemory;
    public int MaxSide, MaxChannels, MaxPages, MaxMetadataBytes;

    public readonly Limits ToLimits() => new()
    {
        MaxPixels = Or(MaxPixels, Limits.Default.MaxPixels),
        MaxMemory = Or(MaxMemory, Limits.Default.MaxMemory),
        MaxSide = (int)Or(MaxSide, Limits.Default.MaxSide),
        MaxChannels = (int)Or(MaxChannels, Limits.Default.MaxChannels),
        MaxPages = (int)Or(MaxPages, Limits.Default.MaxPages),
        MaxMetadataBytes = (int)Or(MaxMetadataBytes, Limits.Default.MaxMetadataBytes),
    };

    private static long Or(long limit, long usual) => Argument.InRange(limit, 0, long.MaxValue, "A limit") == 0 ? usual : limit;
}

/// <summary><c>wavelet_encode_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeEncodeOptions
{
    public nuint StructSize;
    public NativeLimits* Limits;
    public int* Cancel;
    public double Value;
    public TargetCode Aim;
    public int Effort, Tune;
    public Format Format;
    public int Layers, Threads;

    public readonly EncodeOptions ToOptions()
    {
        var usual = new EncodeOptions();
        return new()
        {
            Target = Aim switch
            {
                TargetCode.Default => Value == 0 ? usual.Target : throw new ArgumentException("The options have a value but no target."),
                TargetCode.Quality => Target.Quality(Value),
                TargetCode.Bytes => Target.Bytes(long.CreateSaturating(Value)),
                TargetCode.BitsPerPixel => Target.BitsPerPixel(Value),
                TargetCode.Psnr => Target.Psnr(Value),
                TargetCode.Score => Target.Score(Value),
                TargetCode.MaxError => Target.MaxError(Value),
                TargetCode.Lossless => Target.Lossless,
                _ => throw new ArgumentException($"{Aim} is not a known target."),
            },
            Effort = Argument.InRange(Effort, 0, 3, "effort") == 0 ? usual.Effort : (Effort)(Effort - 1),
            Tune = Argument.InRange(Tune, 0, 2, "tune") == 0 ? usual.Tune : (Tune)(Tune - 1),
            Threads = Threads,
            Limits = Growing.Read(Limits).ToLimits(),
        };
    }
}

/// <summary><c>wavelet_decode_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeDecodeOptions
{
    public nuint StructSize;
    public NativeLimits* Limits;
    public int* Cancel;
    public int X, Y, Width, Height, Clip, Reduce, Page, Layers, AllowPartial, Threads;

    public readonly DecodeOptions ToOptions() => new()
    {
        Region = (X, Y, Width, Height) == default ? null : new(X, Y, Width, Height),
        ClipRegion = Clip != 0,
        Reduce = Reduce,
        Page = Page,
        AllowPartial = AllowPartial != 0,
        Threads = Threads,
        Limits = Growing.Read(Limits).ToLimits(),
    };
}
