namespace WaveletCodec.Networks;

/// <summary>The inputs that a layer adds up. One that is zero adds exactly nothing, so it may be left out.</summary>
internal interface IInputList
{
    nint Count { get; }

    nint this[nint item] { get; }
}

internal readonly struct AllInputs(nint count) : IInputList
{
    public nint Count => count;

    public nint this[nint item] => item;
}

internal readonly unsafe struct SomeInputs(nint* inputs, nint count) : IInputList
{
    public nint Count => count;

    public nint this[nint item] => inputs[item];
}
