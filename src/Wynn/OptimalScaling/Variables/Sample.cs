using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>The rows that take part in a fit, with their weights.</summary>
/// <param name="Shares">Weights that sum to one, or empty if all are equal.</param>
/// <param name="Rows">Where each row stands in the caller's table, or empty if all rows take part.</param>
/// <param name="EmptyRows">The caller's rows that were left out because every active cell is missing.</param>
internal sealed record Sample(
    Table Data,
    Buffer<double> Shares,
    double TotalWeight,
    Buffer<int> Rows,
    IReadOnlyList<int> EmptyRows
)
{
    /// <summary>More than the table has, if the rows were counted and not kept.</summary>
    public int Count { get; init; } = Data.Rows;

    public bool IsWeighted => Shares.Length > 0;

    /// <summary>Whether some active cell is missing and passive.</summary>
    public bool HasPassiveCells { get; init; }

    /// <summary>The empty rows, if the rows were counted and not kept.</summary>
    public double UnkeptEmptyRows { get; init; }

    /// <summary>Whether the weights, if any, may be numbers of cases.</summary>
    public bool CountsCases => double.IsInteger(TotalWeight) && TotalWeight >= Count;

    /// <summary>The size of the sample.</summary>
    public double Cases => CountsCases ? TotalWeight : Count;

    public double Share(int row) => IsWeighted ? Shares[row] : 1.0 / Count;

    public int SourceRow(int row) => Rows.Length > 0 ? Rows[row] : row;

    public static Sample Select(Table data, NonlinearPcaOptions options, Arena arena)
    {
        Sample sample = SelectRows(data, options, arena);
        InputException.ThrowUnless(
            options.Weights.IsEmpty || options.Weights.Span.ContainsAnyExcept(0),
            $"{Named.Weights} are all zero; give some rows a positive weight"
        );
        if (sample.Count <= options.Dimensions)
        {
            throw new InputException(
                $"{Named.Data} has {sample.Count} usable row(s), too few for {Named.Dimensions} = {options.Dimensions}; give more rows than dimensions, or lower {Named.Dimensions}"
            );
        }

        return sample with
        {
            HasPassiveCells =
                options.Missing == MissingRule.Passive
                && FindIncompleteRows(ActiveColumns(sample.Data, options), sample.Count, anyCell: true, arena)
                    .Span.Contains(true),
        };
    }

    /// <summary>A row's score is the mean over its m observed cells, so it enters the cross-product with weight share * p / m.</summary>
    public Buffer<double> PassiveWeights(Cells[] active, Arena arena)
    {
        Buffer<double> weights = arena.Doubles(Count);
        foreach (Cells cells in active)
        {
            for (int i = 0; i < Count; i++)
            {
                weights[i] += cells.Codes[i] < cells.Observed ? 1 : 0;
            }
        }

        for (int i = 0; i < Count; i++)
        {
            weights[i] = Share(i) * active.Length / weights[i];
        }

        return weights;
    }

    private static Column[] ActiveColumns(Table data, NonlinearPcaOptions options) =>
        [.. data.Columns.Where((_, j) => options.Variable(j).Active)];

    public static Sample SelectRows(Table data, NonlinearPcaOptions options, Arena arena)
    {
        ReadOnlySpan<double> weights = options.Weights.Span;
        CheckWeights(weights, data.Rows);
        Column[] active = ActiveColumns(data, options);
        if (active.Length < 2)
        {
            throw new InputException($"{Named.Data} has {active.Length} active column(s); give at least 2");
        }

        bool listwise = options.Missing == MissingRule.Listwise;
        Buffer<bool> incomplete = options.KeepsEmptyRows
            ? arena.Allocate<bool>(data.Rows)
            : FindIncompleteRows(active, data.Rows, anyCell: listwise, arena);
        if (weights.IsEmpty && !incomplete.Span.Contains(true))
        {
            return new Sample(data, default, data.Rows, default, []);
        }

        Buffer<int> rows = arena.Allocate<int>(data.Rows);
        Buffer<double> shares = arena.Doubles(weights.Length);
        List<int> emptyRows = [];
        int count = 0;
        double total = 0;
        for (int i = 0; i < data.Rows; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            if (weight > 0 && !incomplete[i])
            {
                (rows[count++], total) = (i, total + weight);
            }
            else if (weight > 0 && !listwise)
            {
                emptyRows.Add(i);
            }
        }

        for (int i = 0; i < count && !weights.IsEmpty; i++)
        {
            shares[i] = weights[rows[i]] / total;
            if (!(shares[i] > 1e-100 && total is > 1e-100 and < 1e100))
            {
                throw new InputException(
                    $"{Named.Weights} are too large, too small or too uneven to compute with; rescale them, and set negligible ones to 0"
                );
            }
        }

        rows = rows.First(count);
        Table kept =
            count == data.Rows ? data : new Table([.. data.Columns.Select(column => column.Select(rows, arena))]);
        return new Sample(kept, shares.First(weights.IsEmpty ? 0 : count), total, rows, emptyRows);
    }

    private static void CheckWeights(ReadOnlySpan<double> weights, int rows)
    {
        if (!weights.IsEmpty && weights.Length != rows)
        {
            throw new InputException(
                $"{Named.Weights} has {weights.Length} entries but {Named.Data} has {rows} rows; give one weight per row"
            );
        }

        for (int i = 0; i < weights.Length; i++)
        {
            if (!(double.IsFinite(weights[i]) && weights[i] >= 0))
            {
                throw new InputException(
                    $"{Named.Weights} has the value {weights[i]} in row {i + 1}; give finite weights of 0 or more"
                );
            }
        }
    }

    // Rows in which any cell, or every cell, is missing. The search for the latter mostly ends at the first column.
    private static Buffer<bool> FindIncompleteRows(Column[] columns, int rows, bool anyCell, Arena arena)
    {
        Buffer<bool> found = arena.Allocate<bool>(rows);
        Span<double> scratch = stackalloc double[Table.ChunkRows];
        for (int start = 0; start < rows; start += Table.ChunkRows)
        {
            Span<bool> chunk = found.Span.Slice(start, Math.Min(Table.ChunkRows, rows - start));
            chunk.Fill(!anyCell);
            for (int j = 0; j < columns.Length && chunk.Contains(!anyCell); j++)
            {
                ReadOnlySpan<double> cells = columns[j].Read(start, scratch[..chunk.Length]);
                for (int i = 0; i < cells.Length; i++)
                {
                    chunk[i] = anyCell ? chunk[i] | double.IsNaN(cells[i]) : chunk[i] & double.IsNaN(cells[i]);
                }
            }
        }

        return found;
    }
}
