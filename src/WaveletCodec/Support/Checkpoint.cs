namespace WaveletCodec.Support;

/// <summary>
/// Lets a loop stop for its call's cancellation without the token being handed down to it. A file chooses the size of its tiles, so
/// stopping between tiles is not enough: any loop over the rows of a tile or an image passes a checkpoint in each.
/// </summary>
internal static class Checkpoint
{
    [ThreadStatic]
    private static CancellationToken watched;

    /// <summary>Throws if the call that this thread works for has been cancelled.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Pass() => watched.ThrowIfCancellationRequested();

    /// <summary>Makes this thread's checkpoints watch a token until the result is disposed.</summary>
    public static Scope Watch(CancellationToken cancellation)
    {
        (CancellationToken outer, watched) = (watched, cancellation);
        return new(outer);
    }

    internal readonly ref struct Scope(CancellationToken outer)
    {
        public void Dispose() => watched = outer;
    }
}
