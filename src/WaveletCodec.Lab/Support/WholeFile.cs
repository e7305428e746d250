namespace WaveletCodec.Lab.Support;

/// <summary>Writes a file under another name and renames it, so that no reader ever sees half of it.</summary>
internal static class WholeFile
{
    public static void Write(string path, string text)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            File.WriteAllText(temporary, text);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
