using WaveletCodec.Networks;

namespace WaveletCodec.Training.Learning;

/// <summary>Writes what <see cref="WeightsFile"/> reads.</summary>
internal static class WeightsWriter
{
    public static void Write(string path, NetworkLayer[][] networks)
    {
        using (var file = new BinaryWriter(File.Create(path + ".part")))
        {
            file.Write((short)networks.Length);
            foreach (NetworkLayer[] network in networks)
            {
                file.Write((short)network.Length);
                Array.ForEach(network, layer => Write(file, layer));
            }
        }

        File.Move(path + ".part", path, overwrite: true);
    }

    public static void Write(BinaryWriter file, NetworkLayer layer)
    {
        file.Write((short)layer.Inputs);
        file.Write((short)layer.Outputs);
        for (int index = 0; index < (layer.Inputs + 1) * layer.Outputs; index++)
        {
            file.Write(layer[(index / layer.Outputs) - 1, index % layer.Outputs]);
        }
    }
}
