using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using WaveletCodec.Support;

namespace WaveletCodec.Tests.Guards;

/// <summary>An overrun ends its process, so each is planted in a second run of this program, before the test runner starts there.</summary>
public sealed unsafe class CheckedModeTests
{
    private const string Variable = "WAVELET_PLANTED_ACCESS";
    private const int Length = 13;

    [Theory]
    [InlineData("arena", "end", Length)]
    [InlineData("arena", "start", -1)]
    [InlineData("stack", "end", Length)]
    [InlineData("stack", "start", -1)]
    [InlineData("input", "end", Length)]
    [InlineData("input", "start", -1)]
    [InlineData("output", "end", Length)]
    [InlineData("output", "start", -1)]
    public void An_access_one_byte_outside_a_buffer_stops_the_process(string memory, string side, int index)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The checked mode needs Linux.");
        var start = new ProcessStartInfo(Environment.ProcessPath, [typeof(CheckedModeTests).Assembly.Location])
        {
            RedirectStandardError = true,
            Environment = { ["WAVELET_CHECKED"] = side, [Variable] = FormattableString.Invariant($"{memory} {index}") },
        };

        using var process = Process.Start(start);
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();

        Assert.StartsWith("Inside is fine.", errors);
        Assert.Contains(nameof(AccessViolationException), errors);
        Assert.Contains(nameof(Touch), errors);
    }

    [ModuleInitializer]
    internal static void RunPlantedAccess()
    {
        if (Environment.GetEnvironmentVariable(Variable)?.Split() is [string memory, string index])
        {
            Touch(memory, 0);
            Touch(memory, Length - 1);
            Console.Error.WriteLine("Inside is fine.");
            Touch(memory, int.Parse(index, CultureInfo.InvariantCulture));
            Environment.Exit(0);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Touch(string memory, int index)
    {
        using var arena = new Arena();
        using var written = Fence.Output<byte>(new byte[Length]);
        byte* stack = Fence.Stack(stackalloc byte[Length]);
        fixed (byte* input = Fence.Input<byte>(new byte[Length]), output = written)
        {
            byte* buffer = memory switch { "arena" => arena.Allocate<byte>(Length), "stack" => stack, "input" => input, _ => output };
            Volatile.Read(ref buffer[index]);
        }
    }
}
