using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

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

    /// <summary>Part of the stored format: a change would orphan the keys in stored models.</summary>
    public static ulong Extend(ulong key, double value) =>
        SplitMix.Mix(
            SplitMix.Mix(key + 1)
                ^ (double.IsNaN(value) ? ulong.MaxValue : BitConverter.DoubleToUInt64Bits(value + 0.0))
        );
}
