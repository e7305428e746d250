namespace WaveletCodec.Coders.Graphics;

/// <summary>How much the graphics model looks at. These are constants to the compiler, so each size gets code of its own.</summary>
internal interface IGraphicsModel
{
    /// <summary>How many shapes of <see cref="Surroundings{TModel}"/> have a <see cref="ColorMemory"/>.</summary>
    static abstract int Memories { get; }

    /// <summary>How many contexts a decision has. Those of the large model go through a <see cref="CounterMixer"/>.</summary>
    static abstract int Contexts { get; }

    /// <summary>The base-2 logarithm of the most entries that the table of contexts may have. A memory has an eighth as many.</summary>
    static abstract int TableBits { get; }

    static abstract bool IsSmall { get; }

    static abstract bool IsLarge { get; }
}

internal readonly struct SmallModel : IGraphicsModel
{
    public static int Memories => 2;

    public static int Contexts => 3;

    public static int TableBits => 18;

    public static bool IsSmall => true;

    public static bool IsLarge => false;
}

internal readonly struct MediumModel : IGraphicsModel
{
    public static int Memories => 3;

    public static int Contexts => 5;

    public static int TableBits => 20;

    public static bool IsSmall => false;

    public static bool IsLarge => false;
}

internal readonly struct LargeModel : IGraphicsModel
{
    public static int Memories => 6;

    public static int Contexts => CounterMixer.Inputs;

    public static int TableBits => 22;

    public static bool IsSmall => false;

    public static bool IsLarge => true;
}
