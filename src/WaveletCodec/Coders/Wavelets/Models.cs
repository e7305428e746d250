using WaveletCodec.Modeling;

namespace WaveletCodec.Coders.Wavelets;

/// <summary>Which model an effort chooses. An effort is the encoder's choice among models, and a model is a number in the file.</summary>
internal static class Models
{
    public static Model For(Effort effort) => effort switch
    {
        Effort.Fast => Model.Quads,
        Effort.Balanced => Model.SmallTabled,
        _ => Model.LargeTabled,
    };

    /// <summary>The effort that writes a model, or once did.</summary>
    public static Effort EffortOf(Model model) => model switch
    {
        Model.Adaptive or Model.Quads => Effort.Fast,
        Model.SmallNetwork or Model.SmallTabled => Effort.Balanced,
        _ => Effort.Best,
    };

    /// <summary>The first version of the format that has a model.</summary>
    public static int VersionOf(Model model) => model <= Model.LargeNetwork ? 1 : 2;
}
