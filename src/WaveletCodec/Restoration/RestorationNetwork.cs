using WaveletCodec.Networks;

namespace WaveletCodec.Restoration;

/// <summary>
/// The restoration filter's layers. The first needs 16 bits, as faint detail matters as much as strong edges. The first filter has only
/// such layers; the second goes on in 8 bits, at twice the speed (format, sections 9 and 15).
/// </summary>
/// <param name="Wide">The layers in 16 bits.</param>
/// <param name="Gains">What turns each of their last outputs into a byte, in 32768ths.</param>
/// <param name="Narrow">The layers in 8 bits.</param>
internal sealed record RestorationNetwork(NetworkLayer[] Wide, short[] Gains, ByteLayer[] Narrow)
{
    public const string Name = "restoration-2";

    /// <summary>The filter of models 0 to 3.</summary>
    public static RestorationNetwork First => field ??= new(WeightsFile.Embedded("restoration")[0], [], []);

    /// <summary>The filter of models 4 and 5.</summary>
    public static RestorationNetwork Second => field ??= Read(WeightsFile.Open(Name));

    /// <summary>Reads the first layer as a weights file has it, the gains, and the other layers.</summary>
    public static RestorationNetwork Read(Stream stream)
    {
        using var file = new BinaryReader(stream);
        int inputs = file.ReadInt16(), outputs = file.ReadInt16();
        var first = new NetworkLayer(inputs, outputs, WeightsFile.ReadNumbers(stream, (inputs + 1) * outputs));
        return new([first], WeightsFile.ReadNumbers(stream, outputs), [.. Enumerable.Range(1, Restorer.Depth - 1).Select(_ => ByteLayer.Read(file))]);
    }
}
