using System.Numerics;

namespace WaveletCodec.Files.Support;

/// <summary>What readers, writers and messages need to know of an image's shape.</summary>
internal static class Layouts
{
    extension(PixelLayout layout)
    {
        /// <summary>The channels besides alpha.</summary>
        public int ColorCount => layout.Channels - (layout.HasAlpha ? 1 : 0);

        public NumberKind Kind =>
            layout.SampleType is SampleType.Float16 or SampleType.Float32 ? NumberKind.Float : layout.MinValue < 0 ? NumberKind.Signed : NumberKind.Unsigned;

        /// <summary>Whether the samples are floats or have 32 bits. Those declare no range, so they cannot be stretched to another.</summary>
        public bool IsMeasured => layout.Kind == NumberKind.Float || layout.BytesPerSample == 4;

        /// <summary>The bits that a sample needs.</summary>
        public int Bits => layout.IsMeasured ? 8 * layout.BytesPerSample : BitOperations.Log2((uint)(layout.MaxValue - layout.MinValue)) + 1;

        /// <summary>Such as "8-bit RGB with alpha".</summary>
        public string Description =>
            $"{layout.Bits}-bit {(layout.Kind == NumberKind.Float ? "float " : "")}{layout.ColorCount switch { 1 => "grey", 3 => "RGB", var count => $"{count}-channel" }}"
            + (layout.HasAlpha ? " with alpha" : "");

        public PixelLayout WithChannels(int channels, bool hasAlpha) =>
            new(channels, layout.SampleType) { MaxValue = layout.MaxValue, HasAlpha = hasAlpha, NoData = layout.NoData };
    }

    extension(ImageInfo image)
    {
        public int RowBytes => checked(image.Width * image.Layout.BytesPerPixel);

        public long PixelBytes => (long)image.Width * image.Height * image.Layout.BytesPerPixel;

        /// <summary>How many rows fit in so many bytes: at least one, and at most all.</summary>
        public int RowsIn(int bytes) => Math.Clamp(bytes / image.RowBytes, 1, image.Height);

        public double BitsPerPixel(long bytes) => 8.0 * bytes / image.Width / image.Height;

        public byte[] AllocateWhole()
        {
            image.CheckFitsWhole();
            return GC.AllocateUninitializedArray<byte>((int)image.PixelBytes);
        }

        public void CheckFitsWhole()
        {
            if (image.PixelBytes > Array.MaxLength)
            {
                throw new NotSupportedException(
                    $"{image.Width}x{image.Height} pixels take over 2 GiB, and here they must be held whole. TIFF, plain PNG and Netpbm go by rows.");
            }
        }
    }

    /// <summary>The layout that holds a file's samples, without alpha.</summary>
    public static PixelLayout Holding(int channels, NumberKind kind, int bits) => (kind, bits) switch
    {
        (NumberKind.Unsigned, >= 1 and <= 16) =>
            new(channels, bits > 8 ? SampleType.Unsigned16 : SampleType.Unsigned8) { MaxValue = (1 << bits) - 1, HasAlpha = false },
        (NumberKind.Signed, >= 2 and <= 16) =>
            new(channels, bits > 8 ? SampleType.Signed16 : SampleType.Signed8) { MaxValue = (1 << (bits - 1)) - 1, HasAlpha = false },
        (not NumberKind.Float, > 16 and <= 32) => new(channels, kind == NumberKind.Signed ? SampleType.Signed32 : SampleType.Unsigned32) { HasAlpha = false },
        (NumberKind.Float, 16 or 32) => new(channels, bits == 16 ? SampleType.Float16 : SampleType.Float32) { HasAlpha = false },
        (NumberKind.Float, _) => throw new NotSupportedException(
            $"It has {bits}-bit floating-point samples, and .wvl holds floats of 16 or 32 bits. "
            + "Convert it to float32 first, such as with 'gdal_translate -ot Float32' or NumPy's astype('float32')."),
        _ => throw new NotSupportedException(
            $"It has {bits}-bit integer samples, and .wvl holds integers of up to 32 bits. "
            + "Convert it to int32 first, such as with 'gdal_translate -ot Int32' or NumPy's astype('int32')."),
    };
}

internal enum NumberKind
{
    Unsigned,
    Signed,
    Float,
}
