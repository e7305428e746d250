namespace WaveletCodec.Lab.Codecs;

/// <summary>Another codec's command is missing or failed.</summary>
internal sealed class CodecException(string message) : Exception(message);
