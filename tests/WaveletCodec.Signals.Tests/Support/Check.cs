using System.Text;

namespace WaveletCodec.Signals.Tests;

/// <summary>What most tests need.</summary>
internal static class Check
{
    public static TheoryData<string> BankNames => [.. FilterBank.BuiltIn.Select(bank => bank.Name)];

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        double[] wanted = [.. expected], found = [.. actual];
        Assert.Equal(wanted.Length, found.Length);
        Assert.InRange(Taps.Distance(wanted, found), 0, tolerance);
    }

    public static double[] Noise(int length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => (2 * random.NextDouble()) - 1)];
    }

    public static MemoryStream Utf8(string text) => new(Encoding.UTF8.GetBytes(text));

    public static byte[] Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
