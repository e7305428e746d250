using WaveletCodec.Files.Formats.Jpeg;
using WaveletCodec.Files.Formats.Jpeg2000;
using WaveletCodec.Files.Formats.Netpbm;
using WaveletCodec.Files.Formats.Numpy;
using WaveletCodec.Files.Formats.Png;
using WaveletCodec.Files.Formats.Tiff;
using WaveletCodec.Files.Formats.Whole;

namespace WaveletCodec.Files.Pipeline;

/// <summary>Chooses a file's reader by its content.</summary>
internal static class Readers
{
    private delegate bool Signature(ReadOnlySpan<byte> start);

    // The first that knows a file's start reads it.
    private static readonly (Signature Knows, Func<ByteReader, FileWork, Pages> Open)[] All =
    [
        (NetpbmHeader.HasSignature, (input, work) => Pages.One(new NetpbmReader(input, work))),
        (PfmFile.HasSignature, (input, work) => Pages.One(PfmFile.Open(input.Whole(), work))),
        (NumpyFile.HasSignature, (input, work) => NumpyFile.Open(input.Whole(), work)),
        (PngReader.HasSignature, (input, work) => Pages.One(new PngReader(input.Whole(), work).Open())),
        (JpegReader.HasSignature, (input, work) => Pages.One(JpegReader.Open(input.Whole(), work))),
        (Jpeg2000Codec.HasSignature, (input, work) => Pages.One(Jpeg2000File.Open(input.Whole(), work))),
        (CameraRaw.HasSignature, (_, _) => throw CameraRaw.Refusal),
        (TagReader.HasSignature, (input, work) => new TiffReader(input.Whole(), work).Open()),
        (Library.HasSignature, (input, work) => Pages.One(Library.Open(input, work))),
    ];

    public static bool HasSignature(ReadOnlySpan<byte> start) => ReaderOf(start) is not null;

    /// <summary>Reads at least the header. The input must stay open while the pages are used.</summary>
    public static Pages Open(ByteReader input, FileWork work)
    {
        var start = input.Peek(ImageFile.SignatureLength);
        var open = start.IsEmpty ? throw new InvalidDataException("The file is empty.")
            : Wavelet.HasSignature(start) ? OpenOurs
            : ReaderOf(start) ?? throw Library.Unreadable("It is not an image of a known format");
        var pages = open(input, work);
        return pages with { Open = index => Gathered(pages.Open(index), work) };
    }

    private static ImageSource Gathered(ImageSource page, FileWork work) => page.With(Exif.Gather(page.Image.Metadata, work.Limits));

    private static Pages OpenOurs(ByteReader input, FileWork work)
    {
        var file = input.Whole();
        Stream From(long offset) => file.Slice(offset, file.Length - offset);
        long[] offsets = Wavelet.Identify(From(0), work.Limits).HasNextPage
            ? [.. WaveletPages.Identify(From(0), work.Limits, work.Cancellation).Select(page => page.Offset)]
            : [0];
        return new(offsets.Length, index => new ReopenedSource(() =>
        {
            var reader = new WaveletReader(From(offsets[index]), new() { Limits = work.Limits, Threads = work.Threads }, work.Cancellation);
            return new DecodedSource(reader, reader.Image, work.Cancellation);
        }));
    }

    private static Func<ByteReader, FileWork, Pages>? ReaderOf(ReadOnlySpan<byte> start)
    {
        foreach (var (knows, open) in All)
        {
            if (knows(start))
            {
                return open;
            }
        }

        return null;
    }
}
