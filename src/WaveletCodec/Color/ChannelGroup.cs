namespace WaveletCodec.Color;

/// <summary>Channels that share a colour transform and serve as each other's context: three colour channels, or any other alone.</summary>
internal readonly record struct ChannelGroup(int First, int Count)
{
    /// <summary>The channels as a kernel for three takes them. A lone one stands in all three places.</summary>
    public (int First, int Second, int Third) Triple => (First, First + (Count / 2), First + Count - 1);

    public static ChannelGroup[] Of(PixelLayout layout)
    {
        int triples = layout.ColorChannels / 3;
        var groups = new ChannelGroup[layout.Channels - (2 * triples)];
        for (int index = 0; index < groups.Length; index++)
        {
            groups[index] = index < triples ? new(3 * index, 3) : new((2 * triples) + index, 1);
        }

        return groups;
    }
}
