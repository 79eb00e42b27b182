using System.Numerics;
using Wynn.Runtime;

namespace Wynn.Data;

/// <summary>
/// Numbers a bounded set of doubles as they come, without the garbage of a dictionary for each column.
/// </summary>
internal sealed class DistinctValues(int capacity, Arena arena)
{
    // A value's number plus one, or 0 if the slot is free.
    private readonly Buffer<short> slots = arena.Allocate<short>(
        BitOperations.RoundUpToPowerOf2(4 * (uint)capacity + 1)
    );
    private readonly Buffer<double> values = arena.Doubles(capacity);

    public int Count { get; private set; }

    public ReadOnlySpan<double> Values => values.First(Count);

    /// <param name="value">Neither NaN nor -0.</param>
    public int NumberOf(double value)
    {
        int mask = slots.Length - 1;
        int slot = (int)SplitMix.Mix(BitConverter.DoubleToUInt64Bits(value)) & mask;
        while (slots[slot] != 0 && values[slots[slot] - 1] != value)
        {
            slot = (slot + 1) & mask;
        }

        if (slots[slot] == 0)
        {
            values[Count++] = value;
            slots[slot] = (short)Count;
        }

        return slots[slot] - 1;
    }
}
