using static WaveletCodec.Coders.Graphics.Hashing;

namespace WaveletCodec.Coders.Graphics;

/// <summary>The colour that followed some surroundings when they were last seen. This finds repeated letters and icons with no search.</summary>
internal unsafe struct ColorMemory
{
    /// <summary>A state is how often running the colour has come, up to this, plus <see cref="Changed"/> if another came before. It is 0 if nothing is known.</summary>
    public const uint LongestStreak = 31, Changed = 32;

    private uint color;

    // A check of the surroundings' hash, above the state.
    private uint tag;

    /// <summary>An entry as it was found.</summary>
    internal readonly struct Recalled
    {
        private readonly ColorMemory* entry;
        private readonly uint check;

        [MethodImpl(Kernel.Inline)]
        public Recalled(ColorMemory* table, int shift, uint surroundings)
        {
            uint hash = surroundings * Golden;
            entry = table + (hash >> shift);
            check = hash << 8;
            uint state = entry->tag ^ check;
            (Color, State) = (entry->color, state & (0 - Is(state < 256)));
        }

        public uint Color { get; }

        public uint State { get; }

        public uint IsKnown
        {
            [MethodImpl(Kernel.Inline)]
            get => Is(State != 0);
        }

        /// <summary>One of eight classes of how well the colour has held.</summary>
        public uint Standing
        {
            [MethodImpl(Kernel.Inline)]
            get => ((State & Changed) >> 3) + Is(State != 0) + Is((State & (LongestStreak - 1)) != 0) + Is((State & (LongestStreak - 3)) != 0);
        }

        [MethodImpl(Kernel.Inline)]
        public void Learn(uint color)
        {
            uint held = State + Is((State & LongestStreak) != LongestStreak), isReplaced = 0 - (Is(color != Color) & IsKnown);
            (entry->color, entry->tag) = (color, check + (held ^ ((held ^ (Changed + 1)) & isReplaced)));
        }
    }
}
