using static WaveletCodec.Signals.Tests.WavBuilder;

namespace WaveletCodec.Signals.Tests;

public sealed class WavTests
{
    private static readonly byte[] Mono16 = Format(coding: 1, channels: 1, bits: 16);
    private static readonly byte[] Samples16 = [0x00, 0x80, 0x00, 0x40];

    public static TheoryData<byte[], string> Faults => new()
    {
        { [], "empty" },
        { [0x89, .. "PNG\r\n\x1A\n\0\0\0\rIHDR"u8], "neither a WAV file nor text" },
        { "RIFF\0\0"u8.ToArray(), "cut" },
        { "RIFF\0\0\0\0WEBP"u8.ToArray(), "not WAV" },
        { File(Mono16), "before its data chunk" },
        { File(Mono16, Chunk("data", Samples16, size: 100)), "should have 100 bytes, but 4 are left" },
        { File(Mono16, Chunk("data", []), Chunk("LIST", [1, 2, 3, 4])), "no samples" },
        { File(Format(7, 1, 8), Chunk("data", Samples16)), "µ-law" },
        { File(Format(1, 0, 16), Chunk("data", Samples16)), "0 channels" },
        { File(Format(3, 1, 16), Chunk("data", Samples16)), "16-bit float" },
        { File(Format(3, 1, 32), Chunk("data", BitConverter.GetBytes(float.NaN))), "Sample 1 of channel 1" },
    };

    [Theory]
    [InlineData(1, 8, "00C0")]
    [InlineData(1, 12, "00800040")]
    [InlineData(1, 16, "00800040")]
    [InlineData(1, 24, "000080000040")]
    [InlineData(1, 32, "0000008000000040")]
    [InlineData(3, 32, "000080BF0000003F")]
    [InlineData(3, 64, "000000000000F0BF000000000000E03F")]
    public void Each_kind_of_sample_has_its_value(int coding, int bits, string bytes)
    {
        foreach (bool extensible in new[] { false, true })
        {
            var signal = Read(File(Format(coding, 1, bits, extensible, rate: 96000), Chunk("data", Convert.FromHexString(bytes))));
            Assert.Equal([-1, 0.5], signal.GetSamples());
            Assert.Equal(96000, signal.SampleRate);
        }
    }

    [Fact]
    public void Channels_are_kept_apart()
    {
        var signal = Read(File(Format(1, 3, 8), Chunk("data", [0, 64, 128, 192, 160, 96])));
        Assert.Equal((2, 3), (signal.Length, signal.Channels));
        Assert.Equal([-0.5, 0.25], signal.GetSamples(1));
    }

    [Fact]
    public void Other_chunks_of_odd_size_may_stand_anywhere() =>
        Assert.Equal([-1, 0.5], Read(File(Chunk("JUNK", [1, 2, 3]), Chunk("data", Samples16), Chunk("LIST", [1]), Mono16, [1, 2])).GetSamples());

    [Theory]
    [InlineData(0)]
    [InlineData(0x7FFFF000)]
    [InlineData(uint.MaxValue)]
    public void A_file_written_to_a_pipe_is_read_to_its_end(uint size) => Assert.Equal([-1, 0.5], Read(File(Mono16, Chunk("data", Samples16, size))).GetSamples());

    [Fact]
    public void RF64_takes_its_size_from_the_ds64_chunk()
    {
        byte[] file = File(Chunk("ds64", [.. new byte[8], .. BitConverter.GetBytes(4L), .. new byte[12]]), Mono16, Chunk("data", Samples16, uint.MaxValue), Chunk("LIST", [1, 2]));
        "RF64"u8.CopyTo(file);
        Assert.Equal([-1, 0.5], Read(file).GetSamples());
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_refusal_names_the_cause(byte[] file, string cause) => Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Read(file)).Message);

    private static Signal Read(byte[] file) => SignalFile.Read(new MemoryStream(file));
}
