namespace WaveletCodec.Native;

// The constants of wavelet.h. Its sample types are those of SampleType.
internal enum Status
{
    Ok = 0,
    Partial = 1,
    BadArgument = -1,
    Unsupported = -2,
    Damaged = -3,
    Truncated = -4,
    OverLimit = -5,
    TargetTooSmall = -6,
    OutOfMemory = -7,
    Cancelled = -8,
    Failed = -9,
}

internal enum Format
{
    Wvl,
    Jp2,
    J2k,
    Jph,
    Jhc,
}

internal enum TargetCode
{
    Default,
    Quality,
    Bytes,
    BitsPerPixel,
    Psnr,
    Score,
    MaxError,
    Lossless,
}

internal enum MetadataKind
{
    IccProfile,
    Exif,
    Xmp,
}

[Flags]
internal enum ImageTraits : uint
{
    None = 0,
    Alpha = 1,
    NoAlpha = 2,
    Padding = 4,
    Bgr = 8,
    Premultiplied = 16,
    BottomUp = 32,
    Planar = 64,
    HasNoData = 128,
    DropChannels = 256,
    All = (2 * DropChannels) - 1,
}
