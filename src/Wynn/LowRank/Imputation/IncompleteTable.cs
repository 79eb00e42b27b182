using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>A column-major table with NaN in its missing cells, read in place: its way to samples and back.</summary>
internal sealed class IncompleteTable(ReadOnlyMemory<double> entries, int rows, int columns)
{
    // This many rows are turned at a time, so that they stay in the cache.
    private const int Stripe = 256;

    public int Rows => rows;

    public int Columns => columns;

    /// <summary>The mean and standard deviation of a column's observed cells. That of a constant is 0.</summary>
    public (double Mean, double Deviation) Describe(int column)
    {
        Cancellation.Check(entries.Length);
        ReadOnlySpan<double> values = Column(column);
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            RequireFinite(values[i], i, column);
            low = values[i] < low ? values[i] : low;
            high = values[i] > high ? values[i] : high;
            count += double.IsNaN(values[i]) ? 0 : 1;
        }

        if (count == 0)
        {
            throw new InputException($"{Named.Data} has no observed value in column {column + 1}; drop that column");
        }

        // Differences in the last digits are rounding, which scaling would blow up into a dimension.
        double range = high - low;
        if (range <= 1e-14 * Math.Abs(high))
        {
            return (low, 0);
        }

        if (range is < 1e-290 or > 1e290)
        {
            throw new InputException(
                $"{Named.Data} spans {range} in column {column + 1}, too much or too little; rescale it"
            );
        }

        double mean = 0;
        double squares = 0;
        double perRange = 1 / range;
        foreach (double value in values)
        {
            double share = double.IsNaN(value) ? 0 : (value - low) * perRange;
            mean += share;
            squares += share * share;
        }

        mean /= count;
        return (low + (range * mean), range * Math.Sqrt((squares - (count * mean * mean)) / (count - 1)));
    }

    /// <summary>The rows that have an observed cell in one of these columns.</summary>
    public int[] RowsSeenIn(int[] chosenColumns)
    {
        bool[] isSeen = new bool[rows];
        foreach (int j in chosenColumns)
        {
            Cancellation.Check(entries.Length);
            ReadOnlySpan<double> values = Column(j);
            for (int i = 0; i < rows; i++)
            {
                isSeen[i] |= !double.IsNaN(values[i]);
            }
        }

        return [.. Enumerable.Range(0, rows).Where(i => isSeen[i])];
    }

    /// <summary>Part of the table, standardised, with its rows as the samples or else its columns.</summary>
    public Samples Standardize(
        double[] centre,
        double[] scales,
        int[] chosenRows,
        int[] chosenColumns,
        bool byColumn,
        Arena arena
    )
    {
        int length = byColumn ? chosenRows.Length : chosenColumns.Length;
        Panel values = Panel.Allocate(arena, byColumn ? chosenColumns.Length : chosenRows.Length, length);
        for (int first = 0; first < chosenRows.Length; first += Stripe)
        {
            for (int c = 0; c < chosenColumns.Length; c++)
            {
                Cancellation.CheckAt(c + (first / Stripe));
                int j = chosenColumns[c];
                ReadOnlySpan<double> column = Column(j);
                double perScale = 1 / scales[j];
                for (int r = first; r < Math.Min(first + Stripe, chosenRows.Length); r++)
                {
                    RequireFinite(column[chosenRows[r]], chosenRows[r], j);
                    values[byColumn ? c : r, byColumn ? r : c] = (column[chosenRows[r]] - centre[j]) * perScale;
                }
            }
        }

        return new Samples(values, length, arena);
    }

    /// <summary>Writes the table, with the imputations of samples that are all its rows in the missing cells.</summary>
    public void Fill(Samples samples, double[] centre, double[] scales, Span<double> completed)
    {
        entries.Span.CopyTo(completed);
        for (int i = 0; i < rows; i++)
        {
            Cancellation.CheckAt(i);
            foreach (int j in samples.MissingOf(i))
            {
                completed[(j * rows) + i] = centre[j] + (scales[j] * samples.Values[i, j]);
                if (!double.IsFinite(completed[(j * rows) + i]))
                {
                    throw new InputException(
                        $"{Named.Data} is out of all proportion to the model in row {i + 1}; "
                            + "give rows on the scale of the fit"
                    );
                }
            }
        }
    }

    private static void RequireFinite(double value, int row, int column)
    {
        if (double.IsInfinity(value))
        {
            throw Infinite(row, column);
        }
    }

    private static InputException Infinite(int row, int column) =>
        new($"{Named.Data} has an infinite value in row {row + 1}, column {column + 1}; mark it missing or correct it");

    private ReadOnlySpan<double> Column(int column) => entries.Span.Slice(column * rows, rows);
}
