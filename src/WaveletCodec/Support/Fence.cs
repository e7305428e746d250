using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace WaveletCodec.Support;

/// <summary>
/// The checked mode. With WAVELET_CHECKED set to "end" or "start", that end of every buffer touches a page that cannot be read or written,
/// so an access one byte too far stops the process with a stack trace. An <see cref="Arena"/> places its buffers so. Other memory reaches
/// a pointer through the methods here, which hand back what they are given unless the mode is on.
/// </summary>
/// <remarks>Each thread keeps one fenced copy per call site, so a pointer is good until its thread comes to the same call again.</remarks>
internal static unsafe class Fence
{
    private static readonly string? Setting = OperatingSystem.IsLinux() ? Environment.GetEnvironmentVariable("WAVELET_CHECKED") : null;

    [ThreadStatic]
    private static Dictionary<(string Member, int Line, string Buffer), FencedPages>? copies;

    /// <summary>A constant to the JIT. Native builds switch the feature off, which leaves no trace of it.</summary>
    [FeatureSwitchDefinition("WaveletCodec.CheckedMode")]
    public static bool IsOn { get; } = Setting is "start" or "end";

    public static bool IsAtStart { get; } = Setting is "start";

    /// <summary>For stack memory: <c>float* sums = Fence.Stack(stackalloc float[8]);</c></summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Stack<T>(
        Span<T> buffer,
        [CallerMemberName] string member = "",
        [CallerLineNumber] int line = 0,
        [CallerArgumentExpression(nameof(buffer))] string name = "")
        where T : unmanaged =>
        (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(IsOn ? Copy<T>(buffer, member, line, name) : buffer));

    /// <summary>For memory that is only read: <c>fixed (byte* bytes = Fence.Input(row))</c></summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<T> Input<T>(
        ReadOnlySpan<T> buffer,
        [CallerMemberName] string member = "",
        [CallerLineNumber] int line = 0,
        [CallerArgumentExpression(nameof(buffer))] string name = "")
        where T : unmanaged =>
        IsOn ? Copy(buffer, member, line, name) : buffer;

    /// <summary>
    /// For memory that is written: <c>using var output = Fence.Output(row); fixed (byte* bytes = output)</c>.
    /// All of it is copied back at the end, so no other thread may be writing any part of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Written<T> Output<T>(
        Span<T> buffer,
        [CallerMemberName] string member = "",
        [CallerLineNumber] int line = 0,
        [CallerArgumentExpression(nameof(buffer))] string name = "")
        where T : unmanaged =>
        new(buffer, IsOn ? Copy<T>(buffer, member, line, name) : buffer);

    /// <summary>For part of a span of literals, which lies in the program's image and so never moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* Literal<T>(ReadOnlySpan<T> literals, int start, int count)
        where T : unmanaged =>
        IsOn ? (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(literals.Slice(start, count)))
            : (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(literals)) + start;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Span<T> Copy<T>(ReadOnlySpan<T> buffer, string member, int line, string name)
        where T : unmanaged
    {
        nint bytes = (nint)buffer.Length * sizeof(T);
        ref FencedPages? pages = ref CollectionsMarshal.GetValueRefOrAddDefault(copies ??= [], (member, line, name), out _);
        if (pages is null || pages.Capacity < bytes)
        {
            pages?.Return();
            pages = FencedPages.Rent(bytes);
        }

        var copy = new Span<T>(pages.Place(bytes), buffer.Length);
        buffer.CopyTo(copy);
        return copy;
    }

    /// <summary>Memory to pin and write, which reaches its owner when this is disposed.</summary>
    internal readonly ref struct Written<T>(Span<T> owner, Span<T> fenced)
    {
        private readonly Span<T> owner = owner, fenced = fenced;

        public ref T GetPinnableReference() => ref MemoryMarshal.GetReference(fenced);

        public void Dispose()
        {
            if (IsOn)
            {
                fenced.CopyTo(owner);
            }
        }
    }
}
