using System.Runtime.InteropServices;
using Wynn.Runtime;

namespace Wynn.Data;

/// <summary>
/// A stable sort of doubles in linear time. Compiled ahead of time, the library's sort calls a comparer for each
/// comparison, and it cannot be cancelled.
/// </summary>
internal static unsafe class RadixSort
{
    private const int LeastKeys = 48;
    private const int LeastKeysForLongDigits = 4096;

    /// <summary>Sorts keys that are not NaN, and the items with them.</summary>
    public static void Sort(Span<double> keys, Span<int> items)
    {
        if (keys.Length < LeastKeys)
        {
            SortByInsertion(keys, items);
            return;
        }

        using var arena = new Arena();
        Span<ulong> bits = MemoryMarshal.Cast<double, ulong>(keys);
        Span<ulong> otherBits = arena.Allocate<ulong>(keys.Length);
        Span<int> otherItems = arena.Allocate<int>(keys.Length);

        // As unsigned numbers these are in the order of the doubles.
        foreach (ref ulong key in bits)
        {
            key ^= (ulong)((long)key >> 63) | (1UL << 63);
        }

        int digitBits = keys.Length < LeastKeysForLongDigits ? 8 : 11;
        for (int shift = 0; shift < 64; shift += 2 * digitBits)
        {
            Distribute(bits, items, otherBits, otherItems, shift, digitBits);
            Distribute(otherBits, otherItems, bits, items, shift + digitBits, digitBits);
        }

        foreach (ref ulong key in bits)
        {
            key ^= (ulong)((long)~key >> 63) | (1UL << 63);
        }
    }

    private static void SortByInsertion(Span<double> keys, Span<int> items)
    {
        for (int i = 1; i < keys.Length; i++)
        {
            for (int k = i; k > 0 && keys[k] < keys[k - 1]; k--)
            {
                (keys[k], keys[k - 1]) = (keys[k - 1], keys[k]);
                (items[k], items[k - 1]) = (items[k - 1], items[k]);
            }
        }
    }

    private static void Distribute(
        ReadOnlySpan<ulong> keys,
        ReadOnlySpan<int> items,
        Span<ulong> sortedKeys,
        Span<int> sortedItems,
        int shift,
        int digitBits
    )
    {
        int* places = stackalloc int[1 << digitBits];
        ulong mask = (1UL << digitBits) - 1;
        foreach (ulong key in keys)
        {
            places[(key >> shift) & mask]++;
        }

        for (int digit = 0, start = 0; digit < 1 << digitBits; digit++)
        {
            int count = places[digit];
            places[digit] = start;
            start += count;
        }

        for (int i = 0; i < keys.Length; i++)
        {
            Cancellation.CheckAt(i);
            int place = places[(keys[i] >> shift) & mask]++;
            sortedKeys[place] = keys[i];
            sortedItems[place] = items[i];
        }
    }
}
