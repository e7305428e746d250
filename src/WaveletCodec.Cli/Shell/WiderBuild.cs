using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace WaveletCodec.Cli.Shell;

/// <summary>
/// Native AOT fixes the instruction set when it compiles, and cannot choose AVX-512 at run time. So Linux x64 gets a second
/// build beside the first, which takes over the process where the processor can run it. Both give the same bytes.
/// </summary>
internal static partial class WiderBuild
{
    /// <summary>Returns only if this build is the one to run.</summary>
    public static void TakeOver(string[] arguments)
    {
        if (OperatingSystem.IsLinux() && Avx2.IsSupported && !Avx512F.IsSupported && !RuntimeFeature.IsDynamicCodeSupported
            && Environment.GetEnvironmentVariable("DOTNET_EnableAVX512") != "0" && CanUseAvx512())
        {
            string path = Environment.ProcessPath!;
            _ = Execute(Path.Join(Path.GetDirectoryName(path), "avx512", "wavelet"), [path, .. arguments, null]);
        }
    }

    // The C library knows what the system allows, which CPUID alone does not tell.
    private static unsafe bool CanUseAvx512()
    {
        const uint Leaf7 = 1, UsableEbx = 5;
        const uint FoundationAndDqCdBwVl = (1u << 16) | (1u << 17) | (1u << 28) | (1u << 30) | (1u << 31);
        try
        {
            return (FeatureLeaf(Leaf7)[UsableEbx] & FoundationAndDqCdBwVl) == FoundationAndDqCdBwVl;
        }
        catch (EntryPointNotFoundException)
        {
            return false;
        }
    }

    [LibraryImport("libc", EntryPoint = "__x86_get_cpuid_feature_leaf")]
    private static unsafe partial uint* FeatureLeaf(uint leaf);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string path, string?[] arguments);
}
