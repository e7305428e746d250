using System.Runtime.CompilerServices;
using System.Text.Unicode;

namespace WaveletCodec.Native;

/// <summary>Turns an exception into a status, and keeps its text for the calling thread. Nothing here may throw.</summary>
internal static unsafe class LastError
{
    private const int Capacity = 1024;

    // The array is pinned, and goes when its thread does.
    [ThreadStatic]
    private static byte[]? text;

    public static byte* Text => (byte*)Unsafe.AsPointer(in text is null ? ref "\0"u8[0] : ref text[0]);

    public static Status Clear()
    {
        text?[0] = 0;
        return Status.Ok;
    }

    public static Status Set(Exception failure)
    {
        try
        {
            text ??= GC.AllocateArray<byte>(Capacity, pinned: true);
            Utf8.FromUtf16(Describe(failure), text.AsSpan(..^1), out _, out int length);
            text[length] = 0;
        }
        catch (OutOfMemoryException)
        {
            Clear();
        }

        return failure switch
        {
            ArgumentException => Status.BadArgument,
            UnsupportedFileException => Status.Unsupported,
            DamagedFileException => Status.Damaged,
            TruncatedFileException => Status.Truncated,
            LimitExceededException => Status.OverLimit,
            TargetTooSmallException => Status.TargetTooSmall,
            OutOfMemoryException => Status.OutOfMemory,
            OperationCanceledException => Status.Cancelled,
            _ => Status.Failed,
        };
    }

    private static string Describe(Exception failure) => failure switch
    {
        ArgumentNullException { ParamName: { } name } => $"{name} must not be null.",
        ArgumentException { ParamName: { } name } => failure.Message.Split($" (Parameter '{name}')")[0],
        OutOfMemoryException => "There is not enough memory.",
        OperationCanceledException => "The call was cancelled.",
        _ => failure.Message,
    };
}
