namespace WaveletCodec.Signals;

/// <summary>Reads a whole stream, within a limit.</summary>
internal static class StreamBytes
{
    public static byte[] ReadAll(Stream input, int limit, string kind)
    {
        ArgumentNullException.ThrowIfNull(input);
        long expected = input.CanSeek ? Math.Max(0, input.Length - input.Position) : 0;
        CheckLength(expected, limit, kind);
        using var all = new MemoryStream((int)expected);
        var buffer = new byte[16 * 1024];
        for (int count; (count = input.Read(buffer)) > 0;)
        {
            CheckLength(all.Length + count, limit, kind);
            all.Write(buffer, 0, count);
        }

        return all.Length == all.Capacity ? all.GetBuffer() : all.ToArray();
    }

    public static void CheckLength(long length, int limit, string kind)
    {
        if (length > limit)
        {
            throw new InvalidDataException($"The file is larger than {limit >> 20} MiB, the limit for {kind}.");
        }
    }
}
