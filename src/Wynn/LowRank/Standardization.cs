namespace Wynn.LowRank;

/// <summary>What to subtract from each column, and then divide it by. Null stands for the column's own.</summary>
internal sealed record Standardization(double[]? Centre, double[]? Scales)
{
    public static Standardization Of(int columns, bool centres, bool scales) =>
        new(centres ? null : new double[columns], scales ? null : [.. Enumerable.Repeat(1.0, columns)]);

    /// <summary>The weighted mean. A row's weight is the square of its root.</summary>
    public static double MeanOf(ReadOnlySpan<Cell> column, double largestWeight, ReadOnlySpan<double> rowRoots)
    {
        double sum = 0;
        double total = 0;
        foreach (Cell cell in column)
        {
            // Measured from the first cell, a constant column is exactly zero.
            double weight = cell.Weight / largestWeight * rowRoots[cell.Index] * rowRoots[cell.Index];
            sum += weight * (cell.Value - column[0].Value);
            total += weight;
        }

        return total > 0 ? column[0].Value + (sum / total) : 0;
    }

    /// <summary>
    /// The root of N / (N - 1) times the weighted mean square about the centre, or 1 if that is 0. N is the sum of the
    /// row weights, as for repeated rows, but at least the number of cells.
    /// </summary>
    public static double SpreadOf(
        ReadOnlySpan<Cell> column,
        double largestWeight,
        ReadOnlySpan<double> rowRoots,
        double centre
    )
    {
        double extent = 0;
        foreach (Cell cell in column)
        {
            extent = Math.Max(extent, Math.Abs(cell.Value - centre));
        }

        double squares = 0;
        double total = 0;
        double rows = 0;
        foreach (Cell cell in column)
        {
            double rowWeight = rowRoots[cell.Index] * rowRoots[cell.Index];
            double weight = cell.Weight / largestWeight * rowWeight;
            double deviation = (cell.Value - centre) / extent;
            squares += weight * deviation * deviation;
            total += weight;
            rows += rowWeight;
        }

        rows = Math.Max(rows, Math.Max(column.Length, 2));

        // Differences in the last digits are rounding, which scaling would blow up into a dimension.
        return extent > 1e-14 * Math.Abs(centre) ? extent * Math.Sqrt(squares / total * rows / (rows - 1)) : 1;
    }
}
