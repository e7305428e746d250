using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Sdcb.SimdCodecs.Png;
using Codecs = Sdcb.SimdCodecs.Abstractions;

namespace WaveletCodec.Cli.Files.Formats;

/// <summary>What PNG needs beyond the library: gamma, resolution, and the chunks of colour and text.</summary>
internal static class PngFile
{
    private const int SignatureLength = 8, BitDepthOffset = 24, ColorTypeOffset = 25, EndOfHeader = 33, Palette = 3;
    private const double GammaScale = 100_000;

    // These say nothing about how samples are laid out, so they stay true in any PNG of the same picture.
    private static readonly string[] CarriedChunks = ["cHRM", "sRGB", "cICP", "mDCV", "cLLI", "tEXt", "zTXt", "iTXt"];

    /// <summary>Whether the file is too short for its pixels even at Deflate's best ratio.</summary>
    public static bool IsCut(ReadOnlySpan<byte> file, long pixels) => pixels / 8.0 * file[BitDepthOffset] > 1032.0 * file.Length;

    public static void Amend(LoadedImage image, ReadOnlySpan<byte> file)
    {
        int[] seen = new int[CarriedChunks.Length];
        for (var rest = file[SignatureLength..]; rest.Length >= 12 && !rest[4..].StartsWith("IEND"u8);)
        {
            uint length = BinaryPrimitives.ReadUInt32BigEndian(rest);
            if (length > rest.Length - 12)
            {
                break;
            }

            string type = Encoding.Latin1.GetString(rest[4..8]);
            var content = rest.Slice(8, (int)length);
            if (type == "gAMA" && length == 4 && BinaryPrimitives.ReadUInt32BigEndian(content) is > 0 and var gamma)
            {
                image.Metadata = image.Metadata with { Gamma = gamma / GammaScale };
            }
            else if (Array.IndexOf(CarriedChunks, type) is >= 0 and var kind && !content.StartsWith("XML:com.adobe.xmp\0"u8))
            {
                image.AddExtra($"png:{type}", ++seen[kind], content);
            }

            rest = rest[(12 + (int)length)..];
        }

        if (file[ColorTypeOffset] == Palette)
        {
            image.DropUnusedChannels();
        }
    }

    /// <summary>Writes samples that fill 8 or 16 bits. With <paramref name="packs"/>, they are stored in fewer bits where that is exact.</summary>
    public static void Write(PixelView image, Stream output, CancellationToken cancellation, bool packs = false)
    {
        var options = new PngWriteOptions
        {
            Gamma = image.Metadata.Gamma,
            LosslessReduction = packs,
            PhysicalDimensions = image.Metadata.Resolution?.In(ResolutionUnit.Meter) is var (across, down, unit)
                ? new((uint)Math.Round(across), (uint)Math.Round(down), unit != ResolutionUnit.None)
                : null,

            // Deflate is most of the time. The count follows the image alone, so that every machine writes the same bytes.
            ParallelFragments = Math.Clamp(image.Pixels.Length >> 20, 1, 16),
        };
        byte[] file = CommonFormats.Encode(image, Codecs.ImageFormat.Png, options, cancellation);
        output.Write(file.AsSpan(..EndOfHeader));
        foreach (string type in CarriedChunks)
        {
            foreach (var content in image.Metadata.ExtrasNamed($"png:{type}"))
            {
                output.Write(Chunk(type, content.Span));
            }
        }

        output.Write(file.AsSpan(EndOfHeader..));
    }

    internal static byte[] Chunk(string type, ReadOnlySpan<byte> content)
    {
        byte[] chunk = [0, 0, 0, 0, .. Encoding.Latin1.GetBytes(type), .. content, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk, content.Length);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), Crc32.HashToUInt32(chunk.AsSpan(4..^4)));
        return chunk;
    }
}
