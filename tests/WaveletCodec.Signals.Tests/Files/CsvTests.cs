using System.Text;

namespace WaveletCodec.Signals.Tests;

public sealed class CsvTests
{
    [Theory]
    [InlineData("0.5\n-1250.25\n3", null)]
    [InlineData("0,5\r\n-1250,25\r\n3\r\n", null)]
    [InlineData("level\r0,5\r-1250,25\r3,0", null)]
    [InlineData("0,0.5\n1,-1250.25\n2,3\n", null)]
    [InlineData(",value\n0,0.5\n1,-1250.25\n2,3\n", null)]
    [InlineData("date,value\n2024-01-01,0.5\n2024-01-02,(1250.25)\n2024-01-03,3\n", null)]
    [InlineData("time,value\n0,5e-1\n0.1,\"-1,250.25\"\n0.2,+3\n", 10.0)]
    [InlineData("Time (ms);Value\n0;0,5\n2;-1.250,25\n4;3\n", 500.0)]
    [InlineData("t\tv\nµs\tV\n0\t0,5\n1\t−1\u00A0250,25\n2\t3\n", 1e6)]
    [InlineData("time,v\ndays,V\n0,0.5\n1,-1250.25\n2,3\n", null)]
    [InlineData("time,v\n-,-\n0,0.5\n1,-1250.25\n2,3\n", 1.0)]
    [InlineData(",0\n0,0.5\n1,-1250.25\n2,3\n", null)]
    [InlineData("sep=|\nvalue|time_s\n0.5|1\n-1'250.25|3\n3|5", 0.5)]
    [InlineData("Export,,\nRate,8000,\n\n,,\ntime, \"a \"\"b\"\"\nc\",note\n0, 0.5,\n,,\n1, -1250.25,\"x,y\"\n# pause\n2, 3,\n\n", 1.0)]
    [InlineData("  time   value\n  0.0    0.5\n  0.5   -1250.25\n  1.0    3\n", 2.0)]
    [InlineData("a,b\n0.5,1\n-1250.25,0\n3,4\n,2\n", null)]
    public void Tables_as_they_are_saved_give_the_same_signal(string text, double? rate)
    {
        var signal = SignalFile.Read(Utf8(text));
        Assert.Equal([0.5, -1250.25, 3], signal.GetSamples());
        Assert.Equal(rate ?? 0, signal.SampleRate ?? 0, 1e-6);
    }

    [Theory]
    [InlineData("a\n1,234\n5,678", new[] { 1.234, 5.678 })]
    [InlineData("0,7\n1,5\n2,9", new[] { 7.0, 5, 9 })]
    [InlineData("a;b\n1;1.234.567\n2;12\n3;1.000", new[] { 1234567.0, 12, 1000 })]
    public void The_whole_column_settles_what_a_mark_means(string text, double[] expected) => Assert.Equal(expected, SignalFile.Read(Utf8(text)).GetSamples());

    [Fact]
    public void A_heading_is_found_in_any_encoding()
    {
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1 })
        {
            byte[] file = [.. encoding.Preamble, .. encoding.GetBytes("Höhe,b\n1,5\n2,4\n")];
            Assert.Equal([1, 2], SignalFile.Read(new MemoryStream(file), new() { Column = "höhe" }).GetSamples());
        }
    }

    [Fact]
    public void Options_choose_the_column_and_the_rate()
    {
        var signal = SignalFile.Read(Utf8("time,a,b\n0,2,5\n1,1,4\n9,3,6\n"), new() { Column = "3", SampleRate = 50 });
        Assert.Equal([5, 4, 6], signal.GetSamples());
        Assert.Equal(("b", 50), (signal.Column, signal.SampleRate));
    }

    [Theory]
    [InlineData("just\nwords", null, "column of numbers")]
    [InlineData("a,b\r\n2,1\r\n,2\r\n1,3", null, "Line 3 of column 'a' has no value")]
    [InlineData("a\n2\nNaN\n1", null, "Line 3 of column 'a' holds 'NaN'")]
    [InlineData("NaN\n2\n1", null, "Line 1 of column '1' holds 'NaN'")]
    [InlineData("a\n#DIV/0!\n2\n1", null, "Line 2 of column 'a'")]
    [InlineData("a\nabout 0.5\n2\n1", null, "Line 2 of column 'a'")]
    [InlineData("t,a\ns,V\n0,?\n1,2\n2,1", null, "Line 3 of column 'a'")]
    [InlineData("time,a\n,5\n1,2\n2,1", null, "Line 2 of column 'time' has no value")]
    [InlineData("a;b\n1;0,5\n2;0.25\n3;0", null, "decimal mark differs")]
    [InlineData("a;b\n1;1.234\n2;999", null, "decimals or thousands")]
    [InlineData("12,53\n11,87", null, "two columns or one")]
    [InlineData("time,a\n0,2\n1,1\n9,3", null, "even steps")]
    [InlineData("a,b\n1,2", "c", "Those with numbers are 'a', 'b'")]
    [InlineData("a,a\n1,2", "a", "both headed")]
    public void A_refusal_names_the_cause(string text, string? column, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => SignalFile.Read(Utf8(text), new() { Column = column })).Message);
}
