using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>Rows that are not cases: empty ones, totals, repeated headers, and those that outweigh the rest.</summary>
internal static class StrayRows
{
    private const int LeastRows = 8;
    private const int LeastRowsToWeigh = 40;
    private const double HeavyShare = 0.25;

    // A header may have been repeated once more, where files were joined.
    private const int LonelyRows = 2;

    public static Finding? Empty(Sample sample)
    {
        IReadOnlyList<int> rows = sample.EmptyRows;
        double count = rows.Count + sample.UnkeptEmptyRows;
        return count == 0
            ? null
            : new Finding(
                "empty_row",
                $"{count} row(s) are missing in every active column"
                    + $"{(rows.Count > 0 ? $" ({Positions.List(rows)})" : "")}",
                rows.Count > 0 ? "they were left out of the fit and score 0" : "they were left out of the fit",
                [.. rows.Select(row => new Subject(Row: row)).DefaultIfEmpty()]
            );
    }

    /// <summary>
    /// A row with much of the weight, where weights are not counts. Its answers become categories of their own.
    /// </summary>
    public static Finding? Heavy(Sample sample)
    {
        if (sample.CountsCases || sample.Shares.Length < LeastRowsToWeigh)
        {
            return null;
        }

        int row = TensorPrimitives.IndexOfMax<double>(sample.Shares);
        return sample.Shares[row] < HeavyShare
            ? null
            : new Finding(
                "heavy_row",
                $"{Name([sample.SourceRow(row)])} has {Finding.Percent(sample.Shares[row])} of all the weight",
                "check its weight, or trim the weights",
                [new Subject(Row: sample.SourceRow(row), Share: sample.Shares[row])]
            );
    }

    /// <summary>A row that, in half of the columns of numbers, is the sum of all the others.</summary>
    public static Finding? Total(Design design)
    {
        Variable[] numbers = [.. design.Variables.Where(variable => variable.IsActive && !variable.IsUnordered)];
        Variable[] summed = [.. numbers.Where(EndsInItsSum)];
        int needed = Math.Max(2, (numbers.Length + 1) / 2);
        if (design.Rows < LeastRows || summed.Length < needed)
        {
            return null;
        }

        int[] rows = design.HasRows
            ? SharedRows(design, summed.SelectMany(variable => RowsOf(design, variable, Greatest(variable))), needed)
            : [];
        return design.HasRows && rows.Length == 0
            ? null
            : new Finding(
                "total_row",
                $"{Name(rows)} looks like a total: in {summed.Length} columns it is the sum of the other rows",
                "drop it",
                [.. rows.Select(row => new Subject(Row: row)).DefaultIfEmpty()]
            );
    }

    /// <summary>A row that has a value of its own in most of the columns where the other rows share theirs.</summary>
    public static Finding? Foreign(Design design)
    {
        Variable[] coarse = [.. design.Variables.Where(variable => variable.IsActive && IsCoarse(design, variable))];
        Variable[] lonely = [.. coarse.Where(variable => LonelyCategories(variable).Any())];
        int needed = Math.Max(3, (int)Math.Ceiling(0.7 * coarse.Length));
        if (lonely.Length < needed || !design.HasRows)
        {
            return null;
        }

        int[] rows = SharedRows(
            design,
            lonely.SelectMany(variable => LonelyCategories(variable).SelectMany(k => RowsOf(design, variable, k))),
            needed
        );
        return rows.Length == 0
            ? null
            : new Finding(
                "foreign_row",
                $"{Name(rows)} looks like a second header or a summary: in most columns it has a value of its own",
                "drop it if it is not a case",
                [.. rows.Select(row => new Subject(Row: row))]
            );
    }

    private static string Name(int[] rows) =>
        rows.Length == 0 ? "one row" : $"row {Finding.Listed(rows.Select(row => $"{row + 1}"))} (counting from 1)";

    private static bool IsCoarse(Design design, Variable variable) =>
        variable.Cells.Column.IsSorted && variable.Cells.Categories <= Math.Min(design.Rows / 4, 100);

    private static IEnumerable<int> LonelyCategories(Variable variable) =>
        Enumerable.Range(0, variable.Cells.Categories).Where(k => variable.Cells.Column.Counts[k] <= LonelyRows);

    private static int Greatest(Variable variable) => variable.Cells.Column.Values.Span.IndexOf(variable.Range.High);

    private static bool EndsInItsSum(Variable variable)
    {
        CodedColumn column = variable.Cells.Column;
        double high = variable.Range.High;
        if (high <= 0 || (column.IsSorted && column.Counts[column.Values.Length - 1] != 1))
        {
            return false;
        }

        double sum = column.IsSorted ? 0 : TensorPrimitives.Sum<double>(column.Values);
        for (int k = 0; k < column.Values.Length && column.IsSorted; k++)
        {
            sum += column.Counts[k] * column.Values[k];
        }

        // A published total is often rounded.
        return Math.Abs(sum - (2 * high)) <= 0.005 * high;
    }

    private static IEnumerable<int> RowsOf(Design design, Variable variable, int category)
    {
        CodedColumn column = variable.Cells.Column;
        for (int row = -1, left = column.Counts[category]; left > 0; left--)
        {
            yield return row = column.Codes.IndexOf(category, row + 1, design.Rows);
        }
    }

    private static int[] SharedRows(Design design, IEnumerable<int> rows, int times) =>
        [
            .. rows.CountBy(row => row)
                .Where(row => row.Value >= times)
                .Select(row => design.Sample.SourceRow(row.Key))
                .Order(),
        ];
}
