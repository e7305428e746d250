namespace WaveletCodec.Native;

/// <summary>Hands a caller's pixels to the encoder of the format that was asked for.</summary>
internal static unsafe class OutputFile
{
    public static void Write(Bitmap[] pages, NativeEncodeOptions given, Stream output)
    {
        EncodeOptions options = given.ToOptions();
        using var flag = new CancelFlag(given.Cancel);
        if (Argument.Defined(given.Format) != Format.Wvl)
        {
            Bitmap image = pages is [var only] ? only : throw new ArgumentException($"JPEG 2000 holds one picture, but there are {pages.Length} pages.");
            var (format, layers) = ((Jpeg2000Format)(given.Format - 1), given.Layers == 0 ? 1 : given.Layers);
            _ = image.FitsOneView
                ? Jpeg2000Codec.Encode(image.View, output, format, options, layers, flag.Token)
                : Jpeg2000Codec.Encode(image.Copied, image.CopyRows, output, format, options, layers, flag.Token);
        }
        else if (given.Layers is not (0 or 1))
        {
            throw new ArgumentException("Only JPEG 2000 has quality layers.");
        }
        else if (pages is [var image])
        {
            _ = image.FitsOneView ? Wavelet.Encode(image.View, output, options, flag.Token) : Wavelet.Encode(image.Copied, image.CopyRows, output, options, flag.Token);
        }
        else
        {
            WaveletPages.Encode(pages.Select(page => page.FitsOneView ? new PageSource(page.View) : new PageSource(page.Copied, page.CopyRows)), output, options, flag.Token);
        }
    }
}
