using WaveletCodec.Lab.Metrics;

namespace WaveletCodec.Lab.Codecs;

/// <summary>An image and a private temporary folder to code it in. Commands see only fixed names there, never the user's.</summary>
internal sealed class Workbench(Planes image, IImageFiles files, CancellationToken cancellation) : IDisposable
{
    public Planes Image => image;

    public IImageFiles Files => files;

    public CancellationToken Cancellation => cancellation;

    public string Folder { get; } = Directory.CreateTempSubdirectory("wavelet-rd-").FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
