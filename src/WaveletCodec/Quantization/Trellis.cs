using System.Runtime.Intrinsics;

namespace WaveletCodec.Quantization;

/// <summary>
/// The state machine of trellis-coded quantization, which runs down each column. Even states quantize to the integers, and
/// odd ones to zero and the half-integers; the parity of each index chooses the next state.
/// </summary>
/// <param name="States">How many states there are, a power of two.</param>
/// <param name="IfOddState">What an odd state adds to the shifted state, modulo 2.</param>
/// <param name="IfOddIndex">What an odd index adds.</param>
internal sealed unsafe record Trellis(int States, int IfOddState, int IfOddIndex)
{
    /// <summary>The trellis reaches the dead zone's error with a step this much larger.</summary>
    public const float StepFactor = 1.4f;

    // Ungerboeck's codes for one dimension, with parity checks 13, 04; 103, 024; and 515, 362 in octal.
    public static Trellis Small { get; } = new(8, 5, 2);

    public static Trellis Large { get; } = new(64, 33, 10);

    public static Trellis Largest { get; } = new(256, 166, 121);

    /// <summary>Writes 0.5 for each of sixteen states that is odd, and 0 for the others.</summary>
    public static void HalfSteps(ReadOnlySpan<byte> states, float* halfSteps)
    {
        var (low, high) = Vector128.Widen(Vector128.Create(states) & Vector128<byte>.One);
        Store(Vector128.WidenLower(low), halfSteps);
        Store(Vector128.WidenUpper(low), halfSteps + 4);
        Store(Vector128.WidenLower(high), halfSteps + 8);
        Store(Vector128.WidenUpper(high), halfSteps + 12);

        static void Store(Vector128<uint> isOdd, float* destination) => (Vector128.ConvertToSingle(isOdd.AsInt32()) * 0.5f).Store(destination);
    }

    public int Next(int state, int index) => (state >> 1) ^ (-(state & 1) & IfOddState) ^ (-(index & 1) & IfOddIndex);

    /// <summary><see cref="Next"/> for sixteen columns.</summary>
    public void Advance(Span<byte> states, float* indices)
    {
        Vector128<byte> state = Vector128.Create<byte>(states), one = Vector128<byte>.One;
        Vector128<byte> index = Vector128.Narrow(Vector128.Narrow(Load(indices), Load(indices + 4)), Vector128.Narrow(Load(indices + 8), Load(indices + 12)));
        ((state >> 1) ^ (-(state & one) & Vector128.Create((byte)IfOddState)) ^ (-(index & one) & Vector128.Create((byte)IfOddIndex))).CopyTo(states);

        static Vector128<uint> Load(float* source) => Vector128.ConvertToInt32Native(Vector128.Load(source)).AsUInt32();
    }
}
