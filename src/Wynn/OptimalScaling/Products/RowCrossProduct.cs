using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>
/// The cross-product applied through the rows, in memory linear in their number. Threads take blocks of rows to gather
/// and whole variables to scatter, so no sum is split between them.
/// </summary>
internal sealed class RowCrossProduct : ICrossProduct
{
    private readonly Design design;
    private readonly Job job;
    private readonly Panel cellValues;
    private readonly Panel rowValues;
    private readonly Panel trendOverlap;
    private readonly CellTable[] tables;
    private readonly ParallelLoop expand;
    private readonly ParallelLoop gather;
    private readonly ParallelLoop scatter;
    private readonly RowGram gram;
    private readonly ICorrelator? counted;
    private readonly int chunkRows;
    private Panel input;
    private Panel output;

    /// <param name="counted">Gives the correlations of single copies, if that is cheaper than the rows.</param>
    public RowCrossProduct(Design design, Arena arena, Job job, ICorrelator? counted = null)
    {
        this.design = design;
        this.job = job;
        this.counted = counted;
        gram = new RowGram(design, arena, job);
        cellValues = Panel.Allocate(arena, design.TotalCells, design.PanelWidth);
        rowValues = Panel.Allocate(arena, design.Rows, design.PanelWidth);
        trendOverlap = Panel.Allocate(arena, 1, design.PanelWidth);
        tables =
        [
            .. design.Variables.Select((own, j) => new CellTable(own.Cells.Codes, design.CellsOf(j, cellValues))),
        ];
        expand = new ParallelLoop(job, Expand);
        gather = new ParallelLoop(job, GatherChunk);
        scatter = new ParallelLoop(job, ScatterBatch);

        // A chunk stays in the first-level cache, and a short table still has one for each thread.
        chunkRows = Math.Clamp(Math.Min(design.Rows / 4, 4096 / design.PanelWidth), 64, Table.ChunkRows);
    }

    /// <summary>The product for a wide table of few categories, whose correlations come from its counts.</summary>
    public static RowCrossProduct WithCounts(Design design, Arena arena, Job job)
    {
        using var temporary = new Arena();
        Cells[] cells = [.. design.Variables.Select(variable => variable.Cells)];
        (Panel counts, double unit) = CellCounts.CountLower(
            design.Rows,
            design.RowWeights,
            cells,
            temporary,
            job,
            design.Runs
        );
        ICorrelator counted =
            design.RowWeights.Length == 0 && design.Rows <= ushort.MaxValue
                ? new PackedCounts<ushort>(design, counts, unit, arena, job)
                : new PackedCounts<double>(design, counts, unit, arena, job);
        return new RowCrossProduct(design, arena, job, counted);
    }

    /// <summary>Adds to each row, from <paramref name="start"/> on, the values of its cell.</summary>
    public static void AddCellValues(Codes codes, int start, Panel cells, Panel rows) =>
        RowSums.Gather([new CellTable(codes, cells)], start, rows);

    /// <summary>Adds to each cell the values of its rows.</summary>
    public static void AddRowValues(Codes codes, Panel rows, Panel cells) =>
        RowSums.Scatter(rows, 0, [new CellTable(codes, cells)]);

    // C u = Q' V (Q u) - t (t' u)
    public void Multiply(Panel coordinates, Panel products)
    {
        job.Checkpoint();
        input = coordinates;
        output = products;
        double work = (double)design.Rows * tables.Length * design.PanelWidth / Vectors.Lanes;
        expand.Run(tables.Length, 4.0 * cellValues.Span.Length / Vectors.Lanes);
        gather.Run((design.Rows + chunkRows - 1) / chunkRows, work);
        scatter.Run((tables.Length + BatchSize - 1) / BatchSize, work);
        SubtractTrend(coordinates, products);
    }

    public void Reduce(Transformations transformations, Panel correlations)
    {
        if (counted is not null && transformations.HasSingleCopies)
        {
            counted.Reduce(transformations, correlations);
        }
        else
        {
            gram.OfColumns(transformations, correlations);
        }
    }

    public bool ShouldReduce(Transformations transformations) =>
        (counted is not null && transformations.HasSingleCopies) || Costs.ShouldReduceRows(design, transformations);

    public ICrossProduct Share(Arena arena, Job job) =>
        new RowCrossProduct(design, arena, job, counted?.Share(arena, job));

    // A few variables are better shared among the threads one by one.
    private int BatchSize => tables.Length >= 4 * RowSums.ColumnsAtOnce ? RowSums.ColumnsAtOnce : 1;

    private void Expand(int j)
    {
        Basis basis = design.Variables[j].Basis;
        basis.Restrict(design.CoordinatesOf(j, input));
        basis.Expand(design.CoordinatesOf(j, input), tables[j].Values);
    }

    private void GatherChunk(int chunk)
    {
        int start = chunk * chunkRows;
        Panel rows = rowValues.Slice(start, Math.Min(chunkRows, design.Rows - start));
        rows.Span.Clear();
        RowSums.Gather(tables, start, rows);
        for (int i = 0; i < rows.Rows; i++)
        {
            Vectors.Scale(design.RowWeight(start + i), rows[i], rows[i]);
        }
    }

    private void ScatterBatch(int batch)
    {
        int first = batch * BatchSize;
        ReadOnlySpan<CellTable> own = tables.AsSpan(first, Math.Min(BatchSize, tables.Length - first));
        foreach (CellTable table in own)
        {
            table.Values.Span.Clear();
        }

        for (int start = 0; start < design.Rows; start += Table.ChunkRows)
        {
            RowSums.Scatter(rowValues.Slice(start, Math.Min(Table.ChunkRows, design.Rows - start)), start, own);
        }

        for (int j = first; j < first + own.Length; j++)
        {
            design.Variables[j].Basis.Collect(tables[j].Values, design.CoordinatesOf(j, output));
        }
    }

    private void SubtractTrend(Panel coordinates, Panel products)
    {
        Buffer<double> trend = design.Trend;
        trendOverlap.Span.Clear();
        for (int k = 0; k < trend.Length; k++)
        {
            Vectors.AddScaled(trend[k], coordinates[k], trendOverlap[0]);
        }

        for (int k = 0; k < trend.Length; k++)
        {
            Vectors.AddScaled(-trend[k], trendOverlap[0], products[k]);
        }
    }
}
