using System.Numerics;

namespace WaveletCodec.Support;

/// <summary>Checks that return their value, for use in <c>init</c> accessors.</summary>
internal static class Argument
{
    public static T InRange<T>(T value, T least, T most, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : INumber<T> =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(name, FormattableString.Invariant($"{name} must be from {least} to {most}, but is {value}."));

    public static T Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(name, $"{value} is not a known {typeof(T).Name}.");

    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class =>
        value ?? throw new ArgumentNullException(name);

    public static Stream Writable(Stream? stream, [CallerArgumentExpression(nameof(stream))] string name = "") =>
        NotNull(stream, name).CanWrite ? stream! : throw new ArgumentException("The stream cannot be written.", name);
}
