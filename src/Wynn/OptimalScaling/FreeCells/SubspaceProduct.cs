using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.FreeCells;

/// <summary>
/// The cross-product as the scores in a <see cref="RowSubspace"/> see it: C = B B' with B = Q' W F, less the constant.
/// Q is that of a small design, which has the observed coordinates of the full one and m for each column's missing
/// cells.
/// </summary>
internal sealed class SubspaceProduct : ICrossProduct
{
    private const int MostReducedColumns = 200;

    private readonly Design full;
    private readonly RowSubspace subspace;
    private readonly Job job;
    private readonly int[] active;
    private readonly MissingCells?[] missing;
    private readonly Panel targets;

    // A row for each category and one for the missing cells, and a column for each direction.
    private readonly CellTable[] tables;

    public SubspaceProduct(Design full, NonlinearPcaOptions options, RowSubspace subspace, Arena arena, Job job)
    {
        this.full = full;
        this.subspace = subspace;
        this.job = job;
        Small = new Design(full.Sample, [.. full.Variables.Select(own => Lump(own.Cells, arena))], options, arena, job);
        active = [.. Enumerable.Range(0, full.Variables.Length).Where(j => full.Variables[j].IsActive)];
        targets = Panel.Allocate(arena, Small.Coordinates, subspace.Capacity);
        LastOverlaps = Panel.Allocate(arena, subspace.Capacity, Small.PanelWidth);
        tables =
        [
            .. active.Select(j => new CellTable(
                full.Variables[j].Cells.Column.Codes,
                Panel.Allocate(arena, Small.Variables[j].Cells.Count, full.Dimensions)
            )),
        ];
        missing = new MissingCells?[full.Variables.Length];
        ForActive(full.Rows, j =>
        {
            Cells cells = full.Variables[j].Cells;
            missing[j] = cells.HasMissing ? new MissingCells(cells, full.Rows, subspace, arena) : null;
        });
    }

    public Design Small { get; }

    /// <summary>B' u for the last product. After a PCA step these are the coefficients of the scores on F.</summary>
    public Panel LastOverlaps { get; }

    /// <summary>Between designs that differ in their missing cells only. The rest of each copy becomes zero.</summary>
    public static void CopyObserved(Transformations from, Transformations to)
    {
        to.State.Span.Clear();
        for (int j = 0; j < from.Roles.Length; j++)
        {
            int observed = ObservedCoordinates(from.Design.Variables[j]);
            for (int c = 0; c < Math.Min(from.ColumnsOf(j), to.ColumnsOf(j)); c++)
            {
                from.Copy(j, c).First(observed).Span.CopyTo(to.Copy(j, c));
            }
        }
    }

    public void Multiply(Panel coordinates, Panel products)
    {
        Panel.TransposeMultiply(targets, coordinates, LastOverlaps);
        Panel.Multiply(targets, LastOverlaps, products);
    }

    public void Reduce(Transformations transformations, Panel correlations)
    {
        using var arena = new Arena();
        Panel overlaps = Panel.Allocate(arena, transformations.Columns, subspace.Capacity);
        Panel transposed = Panel.Allocate(arena, subspace.Count, correlations.Width);
        transformations.Gather(targets, overlaps);
        overlaps.TransposeTo(transposed);
        Panel.Multiply(overlaps, transposed, correlations);
    }

    public bool ShouldReduce(Transformations transformations) => transformations.Columns <= MostReducedColumns;

    public ICrossProduct Share(Arena arena, Job job) => throw new NotSupportedException("each start has its own");

    /// <summary>directions = X* weights</summary>
    public void Combine(Transformations copies, Panel weights, Panel directions)
    {
        List<(MissingCells Cells, double[] Coefficients, int Column)> terms = [];
        for (int k = 0; k < active.Length; k++)
        {
            Tabulate(copies, active[k], weights, tables[k].Values);
            for (int c = 0; c < copies.ColumnsOf(active[k]) && missing[active[k]] is { } cells; c++)
            {
                double[] coefficients = cells.Coefficients(MissingPart(copies, active[k], c));
                terms.Add((cells, coefficients, copies.ColumnStart(active[k]) + c));
            }
        }

        subspace.ForChunks(2.0 * active.Length, (start, count) =>
        {
            RowSums.Gather(tables, start, directions.Slice(start, count));
            foreach ((MissingCells cells, double[] coefficients, int column) in terms)
            {
                AddMissing(cells.RowsIn(start / RowSubspace.ChunkRows), coefficients, weights[column], directions);
            }
        });
    }

    /// <summary>Appends to the subspace the directions that <paramref name="fill"/> adds to a panel of zeros.</summary>
    public void Extend(Action<Panel> fill)
    {
        int first = subspace.Count;
        subspace.Directions.Span.Clear();
        fill(subspace.Directions);
        subspace.Append();
        if (subspace.Count == first)
        {
            return;
        }

        // Each batch of columns reads F once. A column's sums do not depend on the batch that it is in.
        double work = 2.0 * full.Rows * active.Length;
        int batches = job.ThreadsFor(active.Length, work);
        job.For(batches, work, batch =>
            ExtendBatch(batch * active.Length / batches, (batch + 1) * active.Length / batches, first)
        );
    }

    /// <summary>F = F turn, with the copies projected onto what is left.</summary>
    public void Turn(Matrix turn, Transformations copies)
    {
        subspace.Turn(turn);
        ForActive(Math.Pow(subspace.Capacity, 3), j =>
        {
            Panel own = Small.CoordinatesOf(j, targets);
            Matrix turned = own.ToMatrix(own.Width).Times(turn);
            for (int k = 0; k < own.Rows; k++)
            {
                own[k].Clear();
                turned.RowRange(k, 1).Data.CopyTo(own[k]);
            }

            if (missing[j] is { } cells)
            {
                TurnMissing(cells, j, turn, copies);
            }
        });
    }

    /// <summary>Puts all the variance of the columns that are missing in a row into that row.</summary>
    public void Concentrate(Transformations copies, int row)
    {
        foreach (int j in active.Where(j => missing[j]?.Rows.Span.BinarySearch(row) >= 0))
        {
            copies.Copy(j, 0).Span.Clear();
            missing[j]!.FromOverlaps(subspace.Functions[row], MissingPart(copies, j, 0));
        }
    }

    /// <summary>From copies in the small design to those of the full one.</summary>
    public void Unfold(Transformations copies, Transformations fullCopies)
    {
        CopyObserved(copies, fullCopies);
        ForActive(full.Rows, j =>
        {
            Variable variable = full.Variables[j];
            for (int c = 0; c < variable.Copies && missing[j] is { } cells; c++)
            {
                double[] coefficients = cells.Coefficients(MissingPart(copies, j, c));
                Span<double> part = fullCopies.Copy(j, c).Span[ObservedCoordinates(variable)..];
                foreach (int row in cells.Rows.Span)
                {
                    int cell = variable.Cells.Codes[row];
                    double sum = full.Sample.Share(row) * Vectors.Dot(coefficients, subspace.Functions[row]);
                    part[cell - variable.Cells.Observed] += sum / Math.Sqrt(variable.Cells.Shares[cell]);
                }
            }

            using var arena = new Arena();
            new VariableScaler(variable, full.PanelWidth, arena).Project(fullCopies.State.Span[fullCopies.StateOf(j)]);
        });
    }

    private static int ObservedCoordinates(Variable variable) =>
        variable.Basis.Dimension - (variable.Cells.Count - variable.Cells.Observed);

    private Cells Lump(Cells cells, Arena arena)
    {
        Buffer<double> shares = arena.Doubles(cells.Observed + (cells.HasMissing ? subspace.Capacity : 0));
        cells.Shares.First(cells.Observed).Span.CopyTo(shares);
        shares.Span[cells.Observed..].Fill(cells.CategoryShare(cells.Categories) / subspace.Capacity);
        return new Cells(cells.Column, shares);
    }

    private void ForActive(double workEach, Action<int> body) =>
        job.For(active.Length, workEach * active.Length, k => body(active[k]));

    private Span<double> MissingPart(Transformations copies, int j, int copy) =>
        copies.Copy(j, copy).Span[^subspace.Capacity..];

    private Panel MissingTargets(int j) =>
        Small.CoordinatesOf(j, targets).Slice(ObservedCoordinates(Small.Variables[j]), subspace.Capacity);

    // What each observed category adds to the directions.
    private void Tabulate(Transformations copies, int j, Panel weights, Panel table)
    {
        using var arena = new Arena();
        Basis basis = Small.Variables[j].Basis;
        Buffer<double> values = arena.Doubles(basis.Cells.Count);
        table.Span.Clear();
        for (int c = 0; c < copies.ColumnsOf(j); c++)
        {
            basis.Expand(Panel.OfColumn(copies.Copy(j, c)), Panel.OfColumn(values));
            for (int cell = 0; cell < basis.Cells.Observed; cell++)
            {
                Vectors.AddScaled(values[cell], weights[copies.ColumnStart(j) + c], table[cell]);
            }
        }
    }

    private void AddMissing(
        ReadOnlySpan<int> rows,
        double[] coefficients,
        ReadOnlySpan<double> weights,
        Panel directions
    )
    {
        Panel functions = subspace.Functions;
        foreach (int row in rows)
        {
            Vectors.AddScaled(Vectors.Dot(coefficients, functions[row]), weights, directions[row]);
        }
    }

    private void ExtendBatch(int from, int to, int first)
    {
        using var arena = new Arena();
        Panel functions = Panel.Allocate(arena, RowSubspace.ChunkRows, subspace.Capacity);
        Panel weighted = Panel.Allocate(arena, RowSubspace.ChunkRows, subspace.Directions.Width);
        Panel part = Panel.Allocate(arena, subspace.Count - first, subspace.Capacity);
        CellTable[] own = tables[from..to];
        Array.ForEach(own, table => table.Values.Span.Clear());
        for (int chunk = 0; chunk < subspace.Chunks; chunk++)
        {
            job.Checkpoint();
            int start = chunk * RowSubspace.ChunkRows;
            int rows = Math.Min(RowSubspace.ChunkRows, full.Rows - start);
            RowSums.Scatter(subspace.Directions.Slice(start, rows), start, own);
            for (int k = from; k < to; k++)
            {
                missing[active[k]]?.AddChunk(chunk, functions, weighted, part);
            }
        }

        for (int k = from; k < to; k++)
        {
            ExtendTargets(active[k], tables[k].Values, first);
        }
    }

    // The sums have those of all missing cells in the first row after the categories.
    private void ExtendTargets(int j, Panel sums, int first)
    {
        using var arena = new Arena();
        Basis basis = Small.Variables[j].Basis;
        for (int cell = sums.Rows - 1; cell >= basis.Cells.Observed; cell--)
        {
            Vectors.Scale(1.0 / subspace.Capacity, sums[basis.Cells.Observed], sums[cell]);
        }

        Panel coordinates = Panel.Allocate(arena, basis.Dimension, sums.Width);
        basis.Collect(sums, coordinates);
        Panel own = Small.CoordinatesOf(j, targets);
        for (int k = 0; k < own.Rows; k++)
        {
            coordinates[k][..(subspace.Count - first)].CopyTo(own[k][first..]);
        }

        if (missing[j] is { } cells)
        {
            cells.Complete();
            cells.FillTargets(MissingTargets(j));
        }
    }

    private void TurnMissing(MissingCells cells, int j, Matrix turn, Transformations copies)
    {
        double[][] overlaps =
        [
            .. Enumerable.Range(0, copies.ColumnsOf(j)).Select(c => cells.Overlaps(MissingPart(copies, j, c))),
        ];
        cells.Turn(turn);
        cells.FillTargets(MissingTargets(j));
        for (int c = 0; c < overlaps.Length; c++)
        {
            cells.FromOverlaps(new Matrix(1, turn.Rows, overlaps[c]).Times(turn).Data, MissingPart(copies, j, c));
        }
    }
}
