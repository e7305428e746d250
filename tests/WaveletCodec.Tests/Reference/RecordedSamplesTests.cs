using WaveletCodec.Tests.Golden;

namespace WaveletCodec.Tests.Reference;

/// <summary>The golden files mean what docs/format.md says. This uses no vector code, so it need not run on each instruction set.</summary>
public class RecordedSamplesTests
{
    [Theory]
    [MemberData(nameof(Manifest.Pictures), MemberType = typeof(Manifest))]
    public void The_reference_decoder_gives_the_recorded_samples(string name, int reduce)
    {
        var (width, height, samples) = ReferenceDecoder.Decode(Manifest.Read(name), reduce);

        Manifest.AssertRecorded(name, reduce, width, height, samples);
    }
}
