using System.Numerics;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// Finds sorted <see cref="RowKeys"/> in constant time. Hashes are spread evenly, so their leading bits say where to
/// look, and a mask of the next bits turns away most absent keys before the keys themselves are read.
/// </summary>
internal sealed class KeyIndex
{
    private const int MaskBits = 5;

    private readonly ulong[] keys;
    private readonly Buffer<Bucket> buckets;
    private readonly int shift;

    public KeyIndex(ulong[] keys, Arena arena)
    {
        this.keys = keys;
        int bits = BitOperations.Log2(((uint)keys.Length / 2) + 2);
        shift = 64 - bits;
        buckets = arena.Allocate<Bucket>((1L << bits) + 1);
        foreach (ulong key in keys)
        {
            buckets[(int)(key >> shift)].Mask |= BitOf(key);
            buckets[(int)(key >> shift) + 1].Start++;
        }

        for (int bucket = 1; bucket < buckets.Length; bucket++)
        {
            buckets[bucket].Start += buckets[bucket - 1].Start;
        }
    }

    /// <summary>Gives each cell that has a key its own value.</summary>
    /// <param name="keyedValues">One for each key.</param>
    public void Overlay(
        ReadOnlySpan<ulong> rowKeys,
        ReadOnlySpan<double> cells,
        ReadOnlySpan<double> keyedValues,
        Span<double> values
    )
    {
        // The candidates are listed first, without a branch, so that their waits for memory overlap.
        Span<(int Row, int Place, ulong Key)> candidates = stackalloc (int, int, ulong)[cells.Length];
        int count = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            ulong key = RowKeys.Extend(rowKeys[i], cells[i]);
            Bucket bucket = buckets[(int)(key >> shift)];
            candidates[count] = (i, bucket.Start, key);
            count += (bucket.Mask & BitOf(key)) != 0 ? 1 : 0;
        }

        foreach (ref (int Row, int Place, ulong Key) candidate in candidates[..count])
        {
            candidate.Place += keys[candidate.Place] < candidate.Key ? 1 : 0;
        }

        foreach ((int row, int first, ulong key) in candidates[..count])
        {
            int end = buckets[(int)(key >> shift) + 1].Start;
            int found = keys.AsSpan(first, Math.Max(0, end - first)).IndexOf(key);
            values[row] = found >= 0 ? keyedValues[first + found] : values[row];
        }
    }

    private uint BitOf(ulong key) => 1U << (int)((key >> (shift - MaskBits)) & ((1 << MaskBits) - 1));

    private struct Bucket
    {
        public int Start;
        public uint Mask;
    }
}
