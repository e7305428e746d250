using System.Buffers;
using System.Runtime.InteropServices;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Png;
using WaveletCodec.TestImages;

if (args is not [var folder])
{
    Console.Error.WriteLine("usage: dotnet run -c Release --project testimages/generator -- FOLDER");
    return 2;
}

Directory.CreateDirectory(folder);
Save("landscape.png", Landscape.Width, Landscape.Height, PixelFormat.Rgb24, Landscape.Photograph());
Save("zone-plate.png", Patterns.Side, Patterns.Side, PixelFormat.Gray8, Patterns.ZonePlate());
Save("elevation-16bit.png", Patterns.Side, Patterns.Side, PixelFormat.Gray16, MemoryMarshal.AsBytes<ushort>(Patterns.Elevation()));
Save("discs-alpha.png", Patterns.Side, Patterns.Side, PixelFormat.Rgba32, Patterns.Discs());
Save("chart.png", Patterns.Side, Patterns.Side, PixelFormat.Rgb24, Patterns.Chart());
return 0;

void Save(string name, int width, int height, PixelFormat format, ReadOnlySpan<byte> pixels)
{
    var file = new ArrayBufferWriter<byte>();
    using var session = PngImageEncoder.Create(file, null);
    session.AddFrame(width, height, format, null, null).WriteRows(pixels, height);
    session.Commit();
    File.WriteAllBytes(Path.Join(folder, name), file.WrittenSpan);
}
