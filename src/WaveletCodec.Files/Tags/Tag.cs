namespace WaveletCodec.Files.Tags;

/// <summary>The numbers of the TIFF and EXIF tags that are understood here. The ImageSharp plug-in compiles this file too.</summary>
internal static class Tag
{
    public const int SubfileType = 254, OldSubfileType = 255, Width = 256, Height = 257, BitsPerSample = 258, Compression = 259, Photometric = 262;
    public const int FillOrder = 266, Description = 270, StripOffsets = 273, Orientation = 274, SamplesPerPixel = 277, RowsPerStrip = 278;
    public const int StripLengths = 279, XResolution = 282, YResolution = 283, Planar = 284, XPosition = 286, YPosition = 287;
    public const int Fax3Options = 292, Fax4Options = 293, ResolutionUnit = 296, PageNumber = 297, Predictor = 317, ColorMap = 320;
    public const int TileWidth = 322, TileHeight = 323, TileOffsets = 324, TileLengths = 325, SubDirectories = 330, InkSet = 332;
    public const int ExtraSamples = 338, SampleFormat = 339, JpegTables = 347, ThumbnailOffset = 513, ThumbnailLength = 514;
    public const int LumaWeights = 529, Subsampling = 530, ChromaPosition = 531, BlackAndWhite = 532, Xmp = 700, Depth = 32997, TileDepth = 32998;
    public const int PixelScale = 33550, MetaMorphPlanes = 33629, Iptc = 33723, IntergraphMatrix = 33920, TiePoints = 33922, Transformation = 34264;
    public const int Photoshop = 34377, Exif = 34665, IccProfile = 34675, GeoKeys = 34735, Gps = 34853, SubjectArea = 37396;
    public const int MakerNote = 37500, PhotoshopLayers = 37724;
    public const int ExifWidth = 40962, ExifHeight = 40963, Interoperability = 40965, FocalXResolution = 41486, FocalYResolution = 41487;
    public const int SubjectLocation = 41492, GdalMetadata = 42112, NoData = 42113, DngVersion = 50706;
    public const int ImageJLengths = 50838, ImageJMetadata = 50839, RationalPolynomials = 50844;

    /// <summary>Whether a tag says how the samples are stored. A reader uses it up, and a writer gives its own.</summary>
    public static bool IsStorage(int tag) => tag is OldSubfileType or (>= Width and <= Compression) or Photometric or FillOrder or StripOffsets
        or (>= SamplesPerPixel and <= StripLengths) or Planar or Fax3Options or Fax4Options or Predictor or (>= TileWidth and <= TileLengths)
        or SubDirectories or ExtraSamples or SampleFormat or JpegTables or (>= LumaWeights and <= BlackAndWhite) or Depth or TileDepth;

    /// <summary>Whether a tag is known to hold offsets, which mean nothing in another file: free space, old JPEG, MetaMorph's and Zeiss's.</summary>
    public static bool PointsElsewhere(int tag) => tag is 288 or 289 or 400 or (>= 512 and <= 521) or (>= 33628 and <= 33631) or 34412;
}
