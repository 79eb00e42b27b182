using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// Criss-cross regression (Gabriel and Zamir 1979) over the observed cells. A point is B alone: A is its exact regression, and
/// the image is the regression of the columns on A. The columns' normal equations are the curvature.
/// </summary>
internal sealed class CrissCrossMap : FactorMap, IFixedPointMap
{
    private readonly SideSolver rows;
    private readonly LinePass columns;
    private readonly Panel systems,
        next,
        pull;

    public CrissCrossMap(ObservedCells cells, int rank, double ridge, Arena arena, Job job)
        : base(cells, rank, ridge, arena)
    {
        int count = cells.ByColumn.Count;
        (rows, columns) = (
            new SideSolver(cells.ByRow, cells.Count, rank, job),
            new LinePass(count, job, RegressColumns)
        );
        (systems, next, pull) = (
            Panel.Allocate(arena, checked(count * rank), rank),
            Panel.Allocate(arena, count, rank),
            Panel.Allocate(arena, count, rank)
        );
    }

    public override int Length => ColumnFactors.Span.Length;

    public override void GetCurvature(Span<double> curvature) { }

    public void GetGradient(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> image,
        ReadOnlySpan<double> curvature,
        Span<double> gradient
    )
    {
        Vectors.Scale(-2, pull.Span, gradient);
        Vectors.AddScaled(2 * Ridge, point, gradient);
    }

    public void Precondition(ReadOnlySpan<double> curvature, Span<double> vector)
    {
        Vectors.Scale(0.5, vector, vector);
        for (int j = 0; j < next.Rows; j++)
        {
            SmallCholesky.Solve(systems.Slice(j * Rank, Rank), vector[(j * next.Width)..]);
        }
    }

    protected override double Sweep(ReadOnlySpan<double> point, Span<double> image)
    {
        rows.Solve(ColumnFactors, Ridge, RowFactors);
        double squares = columns.Run((double)Cells.Count * Rank * Rank / 4);
        next.Span.CopyTo(image);
        return squares;
    }

    private double RegressColumns(int from, int to)
    {
        double squares = 0;
        for (int j = from; j < to; j++)
        {
            Regression.Solve(Cells.ByColumn[j], RowFactors, Ridge, systems.Slice(j * Rank, Rank), next[j]);
            squares += Regression.Residuals(Cells.ByColumn[j], RowFactors, ColumnFactors[j], pull[j]);
        }

        return squares;
    }
}
