using SixLabors.ImageSharp.PixelFormats;
using WaveletCodec.Files.Formats.Tiff;
using WaveletCodec.Files.Rows;
using WaveletCodec.Files.Support;

namespace WaveletCodec.Files.Tests;

public sealed class StreamingTests
{
    [Theory]
    [InlineData("png")]
    [InlineData("tiff")]
    public void Many_blocks_give_the_same_file_on_any_number_of_threads_and_another_reader_agrees(string name)
    {
        var image = Waves(PixelLayout.Rgb8, 700, 600);
        var coded = new Trip(Wavelet.Encode(image, Exact with { WaveletOnly = true }), []);
        byte[] file = coded.To(FileFormat.Named(name), new() { Threads = 1 }).File;
        Assert.True(file.AsSpan().SequenceEqual(coded.To(FileFormat.Named(name), new() { Threads = 3 }).File));
        Assert.True(image.Pixels.Span.SequenceEqual(Seen<Rgb24>(file)));
    }

    [Theory]
    [InlineData("png")]
    [InlineData("tiff")]
    public void A_tall_picture_is_written_and_read_in_a_small_part_of_its_size(string name)
    {
        var work = new FileWork(Limits.Default, threads: 1, default);
        using var tall = new Stripes();
        using var file = new MemoryStream();
        long before = GC.GetAllocatedBytesForCurrentThread(), rows = 0;
        Pipeline.Adaptation.Write([tall], file, FileFormat.Named(name), strips: false, work);
        file.Position = 0;
        using var input = new ByteReader(file);
        using var source = Pipeline.Readers.Open(input, work).Open(0);
        source.ForEachBatch(
            batch =>
            {
                for (; !batch.IsEmpty; batch = batch[source.RowBytes..])
                {
                    Assert.False(batch.Span[..source.RowBytes].ContainsAnyExcept((byte)rows++));
                }
            },
            default);
        Assert.Equal(tall.Image.Height, rows);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, tall.Image.Width * tall.Image.Height / 4);
    }

    [Fact]
    public void A_tiff_that_passes_what_32_bits_can_address_is_bigtiff()
    {
        var image = Noise(PixelLayout.Rgb16);
        using var file = new MemoryStream();
        OutputPage Page() => new(new WholeImageSource(image), new(ImageMetadata.None));
        TiffWriter.Write([Page(), Page()], file, mostClassicBytes: 2000, new(Limits.Default, threads: 1, default));
        Assert.Equal("II+\0"u8, file.ToArray().AsSpan(..4));
        AssertSame(image, new Trip(file.ToArray(), []).Picture(1));
    }

    [Fact]
    public void Every_format_goes_through_streams_that_cannot_seek() => Assert.All(FileFormat.All.Where(format => format.Name is not ("PBM" or "PGX")), format =>
    {
        byte[] file = Waves(PixelLayout.Gray8).Written(format);
        using var coded = new MemoryStream();
        using var back = new OneWay();
        ImageFile.Encode(new Pipe(file), coded, Exact);
        ImageFile.Decode(new Pipe(coded.ToArray()), back, format);
        Assert.Equal(Encode(file).To(format).File, back.ToArray());
    });

    [Fact]
    public void A_picture_that_must_be_held_whole_counts_against_the_memory_limit()
    {
        var image = Waves(PixelLayout.Rgb8, 100, 100);
        Assert.All([FileFormat.Jpeg, FileFormat.Webp, FileFormat.Bmp], format => Assert.Equal(
            nameof(Limits.MaxMemory), Assert.Throws<LimitExceededException>(() => ImageFile.Read(new MemoryStream(image.Written(format)), new() { MaxMemory = 50_000 })).Limit));
    }

    private sealed class OneWay : MemoryStream
    {
        public override bool CanSeek => false;
    }

    /// <summary>Each row holds its own number.</summary>
    private sealed class Stripes : ImageSource
    {
        public override ImageInfo Image { get; } = new(2048, 16384, PixelLayout.Gray8);

        public override void ReadRows(int firstRow, Span<byte> destination)
        {
            for (; !destination.IsEmpty; destination = destination[RowBytes..])
            {
                destination[..RowBytes].Fill((byte)firstRow++);
            }
        }
    }
}
