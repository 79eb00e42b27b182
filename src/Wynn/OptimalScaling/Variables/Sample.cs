using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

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

    /// <summary>Whether there are codes for each row. The table may have names only, as a resample's does.</summary>
    public bool HasRows { get; init; } = Data.Rows > 0;

    /// <summary>The weights, if they are small whole numbers and the rows are sorted by them; else empty.</summary>
    public WeightRun[] Runs { get; private init; } = [];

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
        RequireRows(sample.Count, options);
        return sample with
        {
            HasPassiveCells =
                options.Missing.IsPassive
                && FindIncompleteRows(ActiveColumns(sample.Data, options), sample.Count, anyCell: true, arena)
                    .Span.Contains(true),
        };
    }

    /// <summary>
    /// A row's score is the mean over its m observed cells, so it enters the cross-product with weight share * p / m.
    /// </summary>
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

        bool listwise = options.Missing.DropsIncompleteRows;
        Buffer<bool> incomplete = options.KeepsEmptyRows
            ? arena.Allocate<bool>(data.Rows)
            : FindIncompleteRows(active, data.Rows, anyCell: listwise, arena);
        if (weights.IsEmpty && !incomplete.Span.Contains(true))
        {
            return new Sample(data, default, data.Rows, default, []);
        }

        Buffer<int> rows = arena.Allocate<int>(data.Rows);
        List<int> emptyRows = [];
        int count = 0;
        double total = 0;
        for (int i = 0; i < data.Rows; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            if (weight > 0 && !incomplete[i])
            {
                rows[count++] = i;
                total += weight;
            }
            else if (weight > 0 && !listwise)
            {
                emptyRows.Add(i);
            }
        }

        rows = rows.First(count);
        Buffer<double> shares = weights.IsEmpty ? default : SharesOf(weights, rows, total, arena);
        Table kept =
            count == data.Rows ? data : new Table([.. data.Columns.Select(column => column.Select(rows, arena))]);
        return new Sample(kept, shares, total, rows, emptyRows);
    }

    /// <summary>The rows that have a positive weight, and where each of them stands in this sample.</summary>
    /// <param name="weights">One for each row of the caller's table.</param>
    public (Sample Sample, Buffer<int> Rows) Reweighted(
        ReadOnlySpan<double> weights,
        NonlinearPcaOptions options,
        Arena arena
    )
    {
        Buffer<int> kept = arena.Allocate<int>(Count);
        int count = 0;
        double total = 0;
        for (int i = 0; i < Count; i++)
        {
            double weight = weights[SourceRow(i)];
            kept[count] = i;
            count += weight > 0 ? 1 : 0;
            total += weight;
        }

        RequireRows(count, options);
        kept = kept.First(count);
        WeightRun[] runs = TrySortByWeight(kept, weights);
        Buffer<int> sources = arena.Allocate<int>(count);
        for (int i = 0; i < count; i++)
        {
            sources[i] = SourceRow(kept[i]);
        }

        var names = new Table([
            .. Data.Columns.Select(column => new Column(column.Name, ReadOnlyMemory<double>.Empty)),
        ]);
        var sample = new Sample(names, SharesOf(weights, sources, total, arena), total, sources, [])
        {
            Count = count,
            HasRows = true,
            Runs = runs,
        };
        return (sample, kept);
    }

    // Rows of one whole weight can be counted on bit planes.
    private WeightRun[] TrySortByWeight(Span<int> rows, ReadOnlySpan<double> weights)
    {
        const int MostWeight = 32;
        using var temporary = new Arena();
        Buffer<byte> whole = temporary.Allocate<byte>(rows.Length);
        Span<int> next = stackalloc int[MostWeight + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            double weight = weights[SourceRow(rows[i])];
            whole[i] = (byte)double.ConvertToIntegerNative<int>(weight);
            if (weight > MostWeight || whole[i] != weight)
            {
                return [];
            }
        }

        List<WeightRun> runs = [];
        for (int weight = 1, start = 0; start < rows.Length; weight++)
        {
            next[weight] = start;
            start += whole.Span.Count((byte)weight);
            runs.Add(new WeightRun(next[weight], start, weight));
        }

        Buffer<int> unsorted = temporary.Allocate<int>(rows.Length);
        rows.CopyTo(unsorted);
        for (int i = 0; i < rows.Length; i++)
        {
            rows[next[whole[i]]++] = unsorted[i];
        }

        return [.. runs.Where(run => run.Length > 0)];
    }

    private static void RequireRows(int count, NonlinearPcaOptions options)
    {
        if (count <= options.Dimensions)
        {
            throw new InputException(
                $"{Named.Data} has {count} usable row(s), too few for {Named.Dimensions} = {options.Dimensions}; "
                    + "give more rows than "
                    + $"dimensions, or lower {Named.Dimensions}"
            );
        }
    }

    private static Buffer<double> SharesOf(ReadOnlySpan<double> weights, Buffer<int> rows, double total, Arena arena)
    {
        Buffer<double> shares = arena.Doubles(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            shares[i] = weights[rows[i]] / total;
            if (!(shares[i] > 1e-100 && total is > 1e-100 and < 1e100))
            {
                throw new InputException(
                    $"{Named.Weights} are too large, too small or too uneven to compute with; "
                        + "rescale them, and set negligible "
                        + "ones to 0"
                );
            }
        }

        return shares;
    }

    private static void CheckWeights(ReadOnlySpan<double> weights, int rows)
    {
        if (!weights.IsEmpty && weights.Length != rows)
        {
            throw new InputException(
                $"{Named.Weights} has {weights.Length} entries but {Named.Data} has {rows} rows; "
                    + "give one weight per row"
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
        const int FewRows = 16;
        Buffer<bool> found = arena.Allocate<bool>(rows);
        Span<double> scratch = stackalloc double[Table.ChunkRows];
        for (int start = 0; start < rows; start += Table.ChunkRows)
        {
            Span<bool> chunk = found.Span.Slice(start, Math.Min(Table.ChunkRows, rows - start));
            chunk.Fill(!anyCell);
            for (int j = 0; j < columns.Length && chunk.Contains(!anyCell); j++)
            {
                if (!anyCell && chunk.Count(true) <= FewRows)
                {
                    KeepMissing(columns[j], start, chunk);
                    continue;
                }

                ReadOnlySpan<double> cells = columns[j].Read(start, scratch[..chunk.Length]);
                for (int i = 0; i < cells.Length; i++)
                {
                    chunk[i] = anyCell ? chunk[i] | double.IsNaN(cells[i]) : chunk[i] & double.IsNaN(cells[i]);
                }
            }
        }

        return found;
    }

    // Unmarks those of the few marked rows in which the column is observed.
    private static void KeepMissing(Column column, int start, Span<bool> marked)
    {
        Span<double> cell = stackalloc double[1];
        for (int i = 0, skipped; (skipped = marked[i..].IndexOf(true)) >= 0; i++)
        {
            i += skipped;
            marked[i] = double.IsNaN(column.Read(start + i, cell)[0]);
        }
    }
}
