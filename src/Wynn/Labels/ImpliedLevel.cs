using Wynn.Data;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Labels;

/// <summary>The level of a column that was given none: a few whole numbers are ordinal, and others numeric.</summary>
internal static class ImpliedLevel
{
    public const int MostOrdinalValues = 20;

    public static Level Of(Column column)
    {
        if (SmallIntegers.TryGetRange(column, out int least, out int greatest) && greatest - least < MostOrdinalValues)
        {
            return Level.Ordinal;
        }

        HashSet<double> seen = [];
        Span<double> scratch = stackalloc double[Table.ChunkRows];
        for (int start = 0; start < column.Length; start += Table.ChunkRows)
        {
            Cancellation.Check(column.Length);
            if (!StaysFew(column.Read(start, scratch[..Math.Min(Table.ChunkRows, column.Length - start)]), seen))
            {
                return Level.Numeric;
            }
        }

        return Level.Ordinal;
    }

    public static Level Of(LabelKind kind, double[]? numbers) =>
        kind == LabelKind.Ordered ? Level.Ordinal
        : kind >= LabelKind.Factor || numbers is null ? Level.Nominal
        : StaysFew(numbers, []) ? Level.Ordinal
        : Level.Numeric;

    private static bool StaysFew(ReadOnlySpan<double> cells, HashSet<double> seen)
    {
        foreach (double cell in cells)
        {
            if (!double.IsNaN(cell) && seen.Add(cell) && (seen.Count > MostOrdinalValues || Math.Floor(cell) != cell))
            {
                return false;
            }
        }

        return true;
    }
}
