using System.Text.Json;

namespace WaveletCodec.Lab.Running;

/// <summary>
/// Every measurement ever made in a folder, a line of JSON each. A run reads all the files and appends to a new one of its own,
/// so runs can share a folder with no locks, on a network file system too.
/// </summary>
internal sealed class Journal : IDisposable
{
    private readonly Dictionary<string, Measurement> known = [];
    private readonly Lock writing = new();
    private readonly string path;
    private FileStream? file;

    public Journal(string sweepFolder)
    {
        string folder = Directory.CreateDirectory(Path.Combine(sweepFolder, "journal")).FullName;
        path = Path.Combine(folder, $"{Guid.CreateVersion7():N}.jsonl");
        foreach (string earlier in Directory.GetFiles(folder, "*.jsonl").Order(StringComparer.Ordinal))
        {
            using var reader = new StreamReader(new FileStream(earlier, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            while (reader.ReadLine() is { } line)
            {
                Recall(line);
            }
        }
    }

    /// <summary>What an earlier run measured.</summary>
    public Measurement? Find(string key) => known.GetValueOrDefault(key);

    public void Add(string key, Measurement measurement)
    {
        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(new Entry(key, measurement), ResultsJson.Default.Entry), (byte)'\n'];
        lock (writing)
        {
            file ??= new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
            file.Write(line);
        }
    }

    public void Dispose() => file?.Dispose();

    private void Recall(string line)
    {
        try
        {
            if (JsonSerializer.Deserialize(line, ResultsJson.Default.Entry) is { } entry)
            {
                known[entry.Key] = entry.Measurement;
            }
        }
        catch (JsonException)
        {
            // A run that was killed may leave half a line. That measurement is made again.
        }
    }

    internal sealed record Entry(string Key, Measurement Measurement);
}
