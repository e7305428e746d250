using WaveletCodec.Lab.Codecs;
using WaveletCodec.Lab.Metrics;

namespace WaveletCodec.Lab.Tests.Support;

/// <summary>A codec with a known curve: at b bits per pixel, every sample is off by <see cref="Error"/> / b. Asked for a lossless file, it takes b = 1.</summary>
internal sealed class ToyCodec(string name) : Codec(name)
{
    private int encodes;

    /// <summary>Its files' size over the size that was asked for.</summary>
    public double Scale { get; init; } = 1;

    public double Error { get; init; } = 4;

    public string Build { get; init; } = "1";

    /// <summary>Called before each encode, with its number from 1.</summary>
    public Action<int> BeforeEncode { get; init; }

    public int Encodes => encodes;

    internal override Codec Lossless => this;

    internal override CodecIdentity Identify(IImageFiles files, CancellationToken cancellation) =>
        new(Name, $"toy {Build}", ["encode"], ["decode"], $"{Build} {Scale} {Error}", IsPeer: false);

    internal override CodedFile Encode(Workbench bench, double setting)
    {
        int number = Interlocked.Increment(ref encodes);
        BeforeEncode?.Invoke(number);
        bench.Cancellation.ThrowIfCancellationRequested();
        setting = setting == 0 ? 1 : setting;
        byte[] file = new byte[(int)Math.Round(Scale * setting * bench.Image.Width * bench.Image.Height / 8)];
        file[0] = (byte)(Error / setting);
        File.WriteAllBytes(bench.PathOf("coded"), file);
        return new(bench.PathOf("coded"), TimeSpan.FromMilliseconds(2));
    }

    internal override (Planes Image, TimeSpan Time) Decode(Workbench bench, CodedFile file)
    {
        int error = File.ReadAllBytes(file.Path)[0];
        var channels = bench.Image.Channels.Select(plane => Array.ConvertAll(plane, sample => (ushort)(sample < 128 ? sample + error : sample - error)));
        return (bench.Image with { Channels = [.. channels] }, TimeSpan.FromMilliseconds(1));
    }
}
