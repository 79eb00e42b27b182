using System.Numerics;
using System.Runtime.CompilerServices;
using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// 64-bit hashes of a row's values. Where cells are quantified one by one, equal rows share a cell under this key,
/// which makes a weight equal a repeated row and lets a stored model recognise the rows it was fitted to.
/// </summary>
internal static class RowKeys
{
    public static void Compute(IEnumerable<Column> activeColumns, int start, Span<ulong> keys)
    {
        keys.Clear();
        Span<double> scratch = stackalloc double[Table.ChunkRows];
        foreach (Column column in activeColumns)
        {
            for (int done = 0; done < keys.Length; done += Table.ChunkRows)
            {
                ReadOnlySpan<double> cells = column.Read(
                    start + done,
                    scratch[..Math.Min(Table.ChunkRows, keys.Length - done)]
                );
                for (int i = 0; i < cells.Length; i++)
                {
                    keys[done + i] = Extend(keys[done + i], cells[i]);
                }
            }
        }
    }

    /// <summary>
    /// Sorts keys with their rows. Hashes are spread evenly, so their leading bits put each nearly in its place.
    /// </summary>
    public static void Sort(Span<ulong> keys, Span<int> rows)
    {
        using var arena = new Arena();
        int bits = BitOperations.Log2((uint)keys.Length + 2);
        int shift = 64 - bits;
        Buffer<int> ends = arena.Allocate<int>((1L << bits) + 1);
        Buffer<ulong> givenKeys = arena.Allocate<ulong>(keys.Length);
        Buffer<int> givenRows = arena.Allocate<int>(rows.Length);
        keys.CopyTo(givenKeys);
        rows.CopyTo(givenRows);
        foreach (ulong key in keys)
        {
            ends[(int)(key >> shift) + 1]++;
        }

        for (int bucket = 1; bucket < ends.Length; bucket++)
        {
            ends[bucket] += ends[bucket - 1];
        }

        for (int k = 0; k < keys.Length; k++)
        {
            Cancellation.CheckAt(k);
            int place = ends[(int)(givenKeys[k] >> shift)]++;
            keys[place] = givenKeys[k];
            rows[place] = givenRows[k];
        }

        for (int bucket = 0, start = 0; bucket < ends.Length - 1; start = ends[bucket++])
        {
            Cancellation.CheckAt(bucket);
            if (ends[bucket] - start > 1)
            {
                SortBucket(keys[start..ends[bucket]], rows[start..ends[bucket]]);
            }
        }
    }

    // A bucket is short unless rows repeat.
    private static void SortBucket(Span<ulong> keys, Span<int> rows)
    {
        const int MostInserted = 16;
        if (keys.Length > MostInserted && keys.ContainsAnyExcept(keys[0]))
        {
            keys.Sort(rows);
        }

        for (int i = 1; i < keys.Length; i++)
        {
            for (int k = i; k > 0 && keys[k] < keys[k - 1]; k--)
            {
                (keys[k], keys[k - 1]) = (keys[k - 1], keys[k]);
                (rows[k], rows[k - 1]) = (rows[k - 1], rows[k]);
            }
        }
    }

    /// <summary>Part of the stored format: a change would orphan the keys in stored models.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Extend(ulong key, double value) =>
        SplitMix.Mix(
            SplitMix.Mix(key + 1)
                ^ (double.IsNaN(value) ? ulong.MaxValue : BitConverter.DoubleToUInt64Bits(value + 0.0))
        );
}
