using System.Numerics;
using System.Runtime.Intrinsics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>
/// The cross-product applied through the rows, in memory linear in their number. Threads take blocks of rows to gather
/// and whole variables to scatter, so no sum is split between them.
/// </summary>
internal sealed unsafe class RowCrossProduct : ICrossProduct
{
    private readonly Design design;
    private readonly Job job;
    private readonly Panel cellValues,
        rowValues,
        trendOverlap;
    private readonly ParallelLoop expand,
        gather,
        scatter;
    private readonly RowGram gram;
    private Panel input,
        output;

    public RowCrossProduct(Design design, Arena arena, Job job)
    {
        (this.design, this.job, gram) = (design, job, new RowGram(design, arena, job));
        (cellValues, rowValues) = (
            Panel.Allocate(arena, design.TotalCells, design.PanelWidth),
            Panel.Allocate(arena, design.Rows, design.PanelWidth)
        );
        trendOverlap = Panel.Allocate(arena, 1, design.PanelWidth);
        (expand, gather, scatter) = (new(job, Expand), new(job, GatherChunk), new(job, Scatter));
    }

    public void Multiply(Panel coordinates, Panel products)
    {
        job.Checkpoint();
        (input, output) = (coordinates, products);
        double work = (double)design.Rows * design.Variables.Length * design.PanelWidth / Vectors.Lanes;
        expand.Run(design.Variables.Length, 4.0 * cellValues.Span.Length / Vectors.Lanes);
        gather.Run((design.Rows + Table.ChunkRows - 1) / Table.ChunkRows, work);
        scatter.Run(design.Variables.Length, work);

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

    public void Reduce(Transformations transformations, Panel correlations) =>
        gram.OfColumns(transformations, correlations);

    public bool ShouldReduce(Transformations transformations) => Costs.ShouldReduceRows(design, transformations);

    public ICrossProduct Share(Arena arena, Job job) => new RowCrossProduct(design, arena, job);

    /// <summary>Adds to each row, from <paramref name="start"/> on, the values of its cell.</summary>
    public static void AddCellValues(Codes codes, int start, Panel cells, Panel rows)
    {
        if (codes.IsNarrow)
        {
            AddCellValues(codes.Narrow + start, cells, rows);
        }
        else
        {
            AddCellValues(codes.Wide + start, cells, rows);
        }
    }

    /// <summary>Adds to each cell the values of its rows.</summary>
    public static void AddRowValues(Codes codes, Panel rows, Panel cells)
    {
        if (codes.IsNarrow)
        {
            AddRowValues(codes.Narrow, rows, cells);
        }
        else
        {
            AddRowValues(codes.Wide, rows, cells);
        }
    }

    private static void AddCellValues<TCode>(TCode* codes, Panel cells, Panel rows)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        nint width = rows.Width,
            count = rows.Rows;
        for (int lane = 0; lane < width; lane += Vectors.Lanes)
        {
            double* table = cells.Data + lane,
                row = rows.Data + lane;
            for (nint i = 0; i < count; i++, row += width)
            {
                (Vector256.Load(row) + Vector256.Load(table + (nint.CreateTruncating(codes[i]) * width))).Store(row);
            }
        }
    }

    private static void AddRowValues<TCode>(TCode* codes, Panel rows, Panel cells)
        where TCode : unmanaged, IBinaryInteger<TCode>
    {
        nint width = rows.Width,
            count = rows.Rows;
        for (int lane = 0; lane < width; lane += Vectors.Lanes)
        {
            double* table = cells.Data + lane,
                row = rows.Data + lane;
            for (nint i = 0; i < count; i++, row += width)
            {
                double* cell = table + (nint.CreateTruncating(codes[i]) * width);
                (Vector256.Load(cell) + Vector256.Load(row)).Store(cell);
            }
        }
    }

    private void Expand(int j)
    {
        Basis basis = design.Variables[j].Basis;
        basis.Restrict(design.CoordinatesOf(j, input));
        basis.Expand(design.CoordinatesOf(j, input), design.CellsOf(j, cellValues));
    }

    private void GatherChunk(int chunk)
    {
        int start = chunk * Table.ChunkRows;
        Panel rows = rowValues.Slice(start, Math.Min(Table.ChunkRows, design.Rows - start));
        rows.Span.Clear();
        for (int j = 0; j < design.Variables.Length; j++)
        {
            AddCellValues(design.Variables[j].Cells.Codes, start, design.CellsOf(j, cellValues), rows);
        }

        for (int i = 0; i < rows.Rows; i++)
        {
            Vectors.Scale(design.RowWeight(start + i), rows[i], rows[i]);
        }
    }

    private void Scatter(int j)
    {
        Panel sums = design.CellsOf(j, cellValues);
        sums.Span.Clear();
        AddRowValues(design.Variables[j].Cells.Codes, rowValues, sums);
        design.Variables[j].Basis.Collect(sums, design.CoordinatesOf(j, output));
    }
}
