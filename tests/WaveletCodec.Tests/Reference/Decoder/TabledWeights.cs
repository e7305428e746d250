using System.Collections.Concurrent;

namespace WaveletCodec.Tests.Reference;

/// <summary>Section 15: a weights file, which has twelve networks and the edges of each table.</summary>
internal sealed record TabledWeights(ByteNetwork[] Networks, int[][] Tables)
{
    private static readonly ConcurrentDictionary<string, TabledWeights> Files = new();

    public static TabledWeights Of(Header header) =>
        Files.GetOrAdd(header.IsLossless ? "tabled-lossless.weights" : header.Model == 5 ? "tabled-large.weights" : "tabled-small.weights", Read);

    private static TabledWeights Read(string name)
    {
        using var file = Network.Open(name);
        int depth = file.ReadInt16();
        return new(
            [.. Enumerable.Range(0, 12).Select(_ => new ByteNetwork(file, depth))],
            [.. Enumerable.Range(0, 4224).Select(_ => (int[])[0, .. ByteNetwork.Numbers(file, 14), LaneDecoder.Slots])]);
    }
}
