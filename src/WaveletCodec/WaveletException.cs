namespace WaveletCodec;

/// <summary>The base of all that a file or a target can get wrong. Misuse throws <see cref="ArgumentException"/> instead.</summary>
public abstract class WaveletException : Exception
{
    private protected WaveletException(string message)
        : base(message)
    {
    }
}

/// <summary>The data is not a <c>.wvl</c> file, or needs a version, model or chunk that this library does not know.</summary>
public sealed class UnsupportedFileException : WaveletException
{
    internal UnsupportedFileException(string message)
        : base(message)
    {
    }
}

/// <summary>A checksum fails, or the file contradicts itself.</summary>
public sealed class DamagedFileException : WaveletException
{
    internal DamagedFileException(string message, bool isRecoverable = false)
        : base(message) => IsRecoverable = isRecoverable;

    /// <summary>Whether the header is sound, so that <see cref="DecodeOptions.AllowPartial"/> gives a picture.</summary>
    public bool IsRecoverable { get; }
}

/// <summary>The file ends early.</summary>
public sealed class TruncatedFileException : WaveletException
{
    internal TruncatedFileException(string message, bool isRecoverable = false)
        : base(message) => IsRecoverable = isRecoverable;

    /// <summary>Whether the header is whole, so that <see cref="DecodeOptions.AllowPartial"/> gives a picture.</summary>
    public bool IsRecoverable { get; }
}

/// <summary>An image or file is over one of the <see cref="Limits"/>.</summary>
public sealed class LimitExceededException : WaveletException
{
    internal LimitExceededException(string message, string limit)
        : base(message) => Limit = limit;

    /// <summary>The name of the property of <see cref="Limits"/> that was passed.</summary>
    public string Limit { get; }
}

/// <summary>No file of this image is as small as the target.</summary>
public sealed class TargetTooSmallException : WaveletException
{
    internal TargetTooSmallException(long target, long smallest)
        : base($"A target of {target} bytes is too small: the smallest file of this image has {smallest} bytes.") =>
        SmallestBytes = smallest;

    /// <summary>The smallest target that works with the same options.</summary>
    public long SmallestBytes { get; }
}
