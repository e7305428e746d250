using WaveletCodec.Lab.Codecs;

namespace WaveletCodec.Lab.Running;

/// <summary>One measurement: choose the setting, write a file, decode that file, and compare.</summary>
internal static class Trial
{
    /// <summary>Part of every journal key. Raise it when a metric, the crop or the search changes, so that old points are measured again.</summary>
    public const string Revision = "2";

    public static Measurement Measure(Codec codec, Aim aim, Workbench bench, Region cropWindow)
    {
        var image = bench.Image;
        double setting =
            aim.Kind is AimKind.Setting or AimKind.Lossless ? aim.Value
            : codec.QualityScale is { } scale ? scale.Nearest(aim.Value * image.Width * image.Height / 8, tried => codec.Encode(bench, tried).Bytes)
            : codec.SettingFor(aim.Value, image);

        var file = codec.Encode(bench, setting);
        var (decoded, decodeTime) = codec.Decode(bench, file);
        var quality = Quality.Measure(image, decoded);
        if (aim.Kind == AimKind.Lossless && quality.MaxError > 0)
        {
            throw new CodecException(Invariant($"a sample came back off by {quality.MaxError}."));
        }

        byte[]? crop = aim.Kind == AimKind.Crop ? Crop.Png(decoded, cropWindow, bench) : null;
        return new(setting, file.Bytes, quality, file.Time.TotalMilliseconds, decodeTime.TotalMilliseconds, file.Redundancy, crop);
    }
}
