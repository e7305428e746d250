using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

[module: SkipLocalsInit]

namespace WaveletCodec.Simd;

/// <summary>A loop that is written once for every vector width.</summary>
internal interface IKernel
{
    void Run<T>()
        where T : struct, IFloats<T>;
}

/// <summary>The same on lanes of 16-bit integers.</summary>
internal interface IShortKernel
{
    void Run<T>()
        where T : struct, IShorts<T>;
}

/// <summary>Runs kernels on the widest vectors that the processor has.</summary>
internal static unsafe class Kernel
{
    /// <summary>The most lanes of any width. Kernels round their counts up to it, and buffers are padded to match.</summary>
    public const int Lanes = Plane.Lanes;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Gives a hot loop the compiler's whole inlining budget and all registers, from its first call on.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    public static int VectorBits
    {
        [MethodImpl(Inline)]
        get => Avx512BW.IsSupported ? 512 : Avx2.IsSupported ? 256 : Sse41.IsSupported || AdvSimd.Arm64.IsSupported ? 128 : 0;
    }

    /// <summary>Hints that a cache line will be used soon. The address need not be valid.</summary>
    [MethodImpl(Inline)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(Inline)]
    public static void Run<TKernel>(TKernel kernel)
        where TKernel : IKernel, allows ref struct => Run(kernel, VectorBits);

    [MethodImpl(Inline)]
    public static void Run<TKernel>(TKernel kernel, int vectorBits)
        where TKernel : IKernel, allows ref struct
    {
        if (vectorBits == 512)
        {
            kernel.Run<Floats512>();
        }
        else if (vectorBits == 256)
        {
            kernel.Run<Floats256>();
        }
        else if (vectorBits == 128)
        {
            kernel.Run<Floats128>();
        }
        else
        {
            kernel.Run<OneFloat>();
        }
    }

    [MethodImpl(Inline)]
    public static void RunOnShorts<TKernel>(TKernel kernel)
        where TKernel : IShortKernel => RunOnShorts(kernel, VectorBits);

    [MethodImpl(Inline)]
    public static void RunOnShorts<TKernel>(TKernel kernel, int vectorBits)
        where TKernel : IShortKernel
    {
        if (vectorBits == 512)
        {
            kernel.Run<Shorts512>();
        }
        else if (vectorBits == 256)
        {
            kernel.Run<Shorts256>();
        }
        else if (vectorBits == 128)
        {
            kernel.Run<Shorts128>();
        }
        else
        {
            kernel.Run<OneShort>();
        }
    }
}
