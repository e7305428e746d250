// A newcomer's first program, which check-packages builds against the packages.
using System;
using System.IO;
using SixLabors.ImageSharp;
using WaveletCodec;
using WaveletCodec.ImageSharp;
using WaveletCodec.Jpeg2000;

Configuration.Default.Configure(new WaveletConfigurationModule());
var info = Image.Identify(args[0]);

using var photo = Wavelet.Decode(File.ReadAllBytes(args[0]));
using var copy = Wavelet.Decode(Wavelet.Encode(photo.View, new() { Target = Target.Lossless }));
using var again = Jpeg2000Codec.Decode(Jpeg2000Codec.Encode(copy.View, Jpeg2000Format.Jph, new() { Target = Target.Lossless }));
Console.WriteLine($"{info.Width}x{info.Height}, exact: {photo.View.Pixels.Span.SequenceEqual(again.View.Pixels.Span)}");
