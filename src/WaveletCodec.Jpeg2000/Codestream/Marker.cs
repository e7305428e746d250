namespace WaveletCodec.Jpeg2000.Codestream;

/// <summary>The markers of T.800 table A.2 and T.814 annex A that this codec acts on.</summary>
internal enum Marker
{
    StartOfCodestream = 0xFF4F,
    Capabilities = 0xFF50,
    Size = 0xFF51,
    CodingStyle = 0xFF52,
    ComponentStyle = 0xFF53,
    PacketLengths = 0xFF58,
    Quantization = 0xFF5C,
    ComponentQuantization = 0xFF5D,
    RegionOfInterest = 0xFF5E,
    ProgressionChange = 0xFF5F,
    MainPackedHeaders = 0xFF60,
    TilePackedHeaders = 0xFF61,
    Comment = 0xFF64,
    StartOfTilePart = 0xFF90,
    StartOfPacket = 0xFF91,
    EndOfPacketHeader = 0xFF92,
    StartOfData = 0xFF93,
    EndOfCodestream = 0xFFD9,
}
