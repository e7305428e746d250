
namespace WaveletCodec.Container;

/// <summary>The header's first field, which says what other fields it has (format, section 2).</summary>
[Flags]
internal enum HeaderFlags
{
    None = 0,
    Alpha = 1,
    StepMap = 2,
    Tiling = 4,
    PixelTiles = 8,
    NoData = 16,
    Ranges = 32,
    NextPage = 64,

    FirstVersion = Alpha | StepMap,
    Known = FirstVersion | Tiling | PixelTiles | NoData | Ranges | NextPage,
}
