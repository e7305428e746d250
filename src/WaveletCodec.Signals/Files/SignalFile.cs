namespace WaveletCodec.Signals;

/// <summary>Reads a <see cref="Signal"/> from a WAV file or from a column of a CSV file, whichever the content is.</summary>
public static class SignalFile
{
    private const int MaxBytes = 2000 << 20;
    private const int MaxTableBytes = 256 << 20;

    /// <inheritdoc cref="Read"/>
    public static Signal Load(string path, SignalFileOptions? options = null)
    {
        using var input = File.OpenRead(path);
        return Read(input, options);
    }

    /// <summary>
    /// Reads WAV with 8- to 32-bit PCM or float samples in any number of channels, up to 2000 MiB, or a table as
    /// spreadsheets save it, up to 256 MiB. A column headed as time gives a table its sample rate.
    /// </summary>
    /// <exception cref="InvalidDataException">The file is neither, is cut or too large, or has a value that is no number.</exception>
    public static Signal Read(Stream input, SignalFileOptions? options = null)
    {
        options ??= new();
        byte[] file = StreamBytes.ReadAll(input, MaxBytes, "a signal");
        if (WavReader.HasSignature(file))
        {
            return options.Column is null
                ? WavReader.Read(file, options.SampleRate)
                : throw new InvalidDataException("This is a WAV file, which has channels and no columns.");
        }

        StreamBytes.CheckLength(file.Length, MaxTableBytes, "a table");
        string text = TextFile.Decode(file);
        return TextFile.IsText(text)
            ? CsvSignal.Read(text, options.Column, options.SampleRate)
            : throw new InvalidDataException("This is neither a WAV file nor text. Save a recording as WAV, or a spreadsheet as CSV.");
    }
}
