using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace WaveletCodec.Training.Looks;

/// <summary>A second opinion on how a picture looks, from libjxl's <c>butteraugli_main</c>. A fit to one metric alone finds its blind spots.</summary>
internal static class Butteraugli
{
    /// <summary>The 3-norm of the distance between two pictures of packed 8-bit RGB or grey.</summary>
    public static double Distance(PixelView reference, PixelView test)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("wavelet-looks-");
        try
        {
            var start = new ProcessStartInfo("butteraugli_main", [Write(reference, "reference.ppm"), Write(test, "test.ppm")]);
            start.RedirectStandardOutput = start.RedirectStandardError = true;
            using var process = Process.Start(start)!;
            string said = process.StandardOutput.ReadToEnd().Trim();
            process.WaitForExit();
            return process.ExitCode == 0
                ? double.Parse(said.Split(' ')[^1], CultureInfo.InvariantCulture)
                : throw new IOException($"butteraugli_main failed: {process.StandardError.ReadToEnd()}");
        }
        catch (Win32Exception failure)
        {
            throw new IOException("butteraugli_main cannot be started. It comes in the package libjxl-devtools.", failure);
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string Write(PixelView picture, string name)
        {
            string path = Path.Combine(folder.FullName, name), kind = picture.Layout.Channels == 1 ? "P5" : "P6";
            File.WriteAllBytes(path, [.. Encoding.ASCII.GetBytes($"{kind}\n{picture.Width} {picture.Height}\n255\n"), .. picture.Pixels.Span]);
            return path;
        }
    }
}
