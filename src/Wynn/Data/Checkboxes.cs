using Wynn.Runtime;

namespace Wynn.Data;

/// <summary>Survey tools export a checkbox as one value where it is ticked and nothing where it is not.</summary>
internal static class Checkboxes
{
    /// <summary>
    /// The table with the blanks of each such column as a value below the tick, which is 0 if it can be.
    /// </summary>
    public static Table Fill(Table data) =>
        data.With([.. data.Columns.Select(column => new CellRule([], Unticked(column)))]);

    /// <summary>For a replay of another program's steps, which would not fill them.</summary>
    public static Table Unfill(Table filled) =>
        new([.. filled.Columns.Select(column => column.AsStored().With(column.Rule with { Blank = null }))]);

    /// <summary>For a user who asked that missing cells be something other than a category.</summary>
    public static IEnumerable<string> Warnings(Table filled) =>
        filled
            .Columns.Where(column => column.Rule.Blank is not null)
            .Select(column =>
                $"column '{column.Name}' has one value and blanks, so it was read as a checkbox, with the blanks as "
                + "a second value; drop it if they are missing answers"
            );

    private static double? Unticked(Column column)
    {
        double tick = double.NaN;
        bool hasBlank = false;
        Span<double> scratch = stackalloc double[64];
        Column stored = column.AsStored();
        for (int start = 0; start < column.Length; start += scratch.Length)
        {
            Cancellation.CheckAt(start / scratch.Length);
            foreach (double cell in stored.Read(start, scratch[..Math.Min(scratch.Length, column.Length - start)]))
            {
                hasBlank |= double.IsNaN(cell);
                if (cell != tick && !double.IsNaN(cell) && !column.Rule.NaValues.Contains(cell))
                {
                    if (!double.IsNaN(tick))
                    {
                        return null;
                    }

                    tick = cell;
                }
            }
        }

        double below = tick > 0 ? 0 : tick - 1;
        return hasBlank && double.IsFinite(tick) && below < tick && !column.Rule.NaValues.Contains(below)
            ? below
            : null;
    }
}
