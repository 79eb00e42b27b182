using Wynn.BinomialGlm;
using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// A partition of the units. Levels are numbered as they first appear, so every coding of a factor gives the same one.
/// </summary>
/// <param name="Levels">Each unit's level.</param>
/// <param name="FirstRows">Where each level first appears.</param>
internal sealed record Factor(int[] Levels, int[] FirstRows)
{
    public int Count => FirstRows.Length;

    public static Factor Constant(int rows) => new(new int[rows], [0]);

    /// <summary>How many leading columns code one factor, by dummies or any contrasts; 0 if none do.</summary>
    public static int Recognise(ReadOnlySpan<Column> columns, Span<double> scratch, out Factor? factor)
    {
        factor = null;
        int width = 0;
        int most = Math.Max(2, Math.Min(columns.Length + 1, scratch.Length / 2));
        Factor? cells = Constant(scratch.Length);
        for (int used = 1; used <= columns.Length; used++)
        {
            cells = cells.Split(columns[used - 1].Read(0, scratch), most);
            if (cells is null)
            {
                break;
            }

            if (cells.Count <= used + 1 && cells.IsSpannedBy(columns[..used].ToArray()))
            {
                factor = cells;
                width = used;
            }
        }

        return width;
    }

    /// <summary>The levels crossed with the distinct values; null if that makes more than the most.</summary>
    public Factor? Split(ReadOnlySpan<double> values, int most = int.MaxValue)
    {
        var numbers = new Dictionary<(int, double), int>();
        var firstRows = new List<int>();
        int[] levels = GC.AllocateUninitializedArray<int>(Levels.Length);
        for (int unit = 0; unit < levels.Length; unit++)
        {
            Cancellation.CheckAt(unit);
            if (!numbers.TryGetValue((Levels[unit], values[unit]), out levels[unit]))
            {
                if (firstRows.Count == most)
                {
                    return null;
                }

                levels[unit] = firstRows.Count;
                numbers.Add((Levels[unit], values[unit]), firstRows.Count);
                firstRows.Add(unit);
            }
        }

        return new Factor(levels, [.. firstRows]);
    }

    /// <summary>The sum of a number over each level's units.</summary>
    public double[] Sums(Func<int, double> value)
    {
        double[] sums = new double[Count];
        for (int unit = 0; unit < Levels.Length; unit++)
        {
            Cancellation.CheckAt(unit);
            sums[Levels[unit]] += value(unit);
        }

        return sums;
    }

    // Whether the columns and an intercept can give each level a value of its own.
    private bool IsSpannedBy(Column[] columns)
    {
        using var arena = new Arena();
        double[] cell = new double[1];
        double Entry(int level, int j) => j == 0 ? 1 : columns[j - 1].Read(FirstRows[level], cell)[0];
        return GlmDesign.Of(Count, columns.Length + 1, Entry, arena).Rank == Count;
    }
}
