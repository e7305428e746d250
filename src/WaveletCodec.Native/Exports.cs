namespace WaveletCodec.Native;

/// <summary>The functions of <c>wavelet.h</c>. On Unix, <c>gate.c</c> has their names and passes its calls on to these.</summary>
internal static unsafe class Exports
{
#if HAS_GATE
    private const string Prefix = "wavelet_managed_";
#else
    private const string Prefix = "wavelet_";
#endif

    [UnmanagedCallersOnly(EntryPoint = Prefix + "identify")]
    public static Status Identify(byte* file, nuint size, NativeDecodeOptions* options, NativeImage* image, NativeInfo* info)
    {
        try
        {
            // Both are checked first, so that a call which fails changes neither.
            _ = (Growing.ReadSize(image), Growing.ReadSize(info));
            var (decoded, facts) = new InputFile(file, size, Growing.Read(options)).Identify();
            Growing.Write(NativeImage.Describing(decoded), image);
            Growing.Write(facts, info);
            return LastError.Clear();
        }
        catch (Exception failure)
        {
            return LastError.Set(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "decode")]
    public static Status Decode(byte* file, nuint size, NativeDecodeOptions* options, NativeImage* image)
    {
        try
        {
            bool isWhole = new InputFile(file, size, Growing.Read(options)).Decode(Bitmap.Of(image));
            LastError.Clear();
            return isWhole ? Status.Ok : Status.Partial;
        }
        catch (Exception failure)
        {
            return LastError.Set(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "metadata")]
    public static Status Metadata(byte* file, nuint size, NativeDecodeOptions* options, MetadataKind kind, NativeBytes* result)
    {
        try
        {
            using var output = new ResultStream(result);
            ImageMetadata metadata = new InputFile(file, size, Growing.Read(options)).Identify().Decoded.Metadata;
            output.Write((Argument.Defined(kind) switch { MetadataKind.IccProfile => metadata.IccProfile, MetadataKind.Exif => metadata.Exif, _ => metadata.Xmp }).Span);
            output.HandOver();
            return LastError.Clear();
        }
        catch (Exception failure)
        {
            return LastError.Set(failure);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "encode")]
    public static Status Encode(NativeImage* image, NativeEncodeOptions* options, NativeBytes* result) => EncodeAll(&image, 1, options, result);

    [UnmanagedCallersOnly(EntryPoint = Prefix + "encode_pages")]
    public static Status EncodePages(NativeImage** pages, nuint count, NativeEncodeOptions* options, NativeBytes* result) => EncodeAll(pages, count, options, result);

#if !HAS_GATE
    [UnmanagedCallersOnly(EntryPoint = Prefix + "free")]
    public static void Free(NativeBytes* result)
    {
        if (result != null)
        {
            NativeMemory.Free(result->Data);
            *result = default;
        }
    }
#endif

    [UnmanagedCallersOnly(EntryPoint = Prefix + "error")]
    public static byte* Error() => LastError.Text;

    private static Status EncodeAll(NativeImage** pages, nuint count, NativeEncodeOptions* options, NativeBytes* result)
    {
        try
        {
            using var output = new ResultStream(result);
            ArgumentNullException.ThrowIfNull(pages);
            var bitmaps = new Bitmap[Argument.InRange<nuint>(count, 1, int.MaxValue, "The page count")];
            for (int page = 0; page < bitmaps.Length; page++)
            {
                bitmaps[page] = Bitmap.Of(pages[page]);
            }

            OutputFile.Write(bitmaps, Growing.Read(options), output);
            output.HandOver();
            return LastError.Clear();
        }
        catch (Exception failure)
        {
            return LastError.Set(failure);
        }
    }
}
