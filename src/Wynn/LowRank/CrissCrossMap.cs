using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// Criss-cross regression (Gabriel and Zamir 1979) over the observed cells. A point is B alone: A is its exact
/// regression, and the image is the regression of the columns on A. The columns' normal equations are the curvature.
/// </summary>
internal sealed class CrissCrossMap : FactorMap, IFixedPointMap
{
    private readonly SideSolver rows;
    private readonly LinePass columns;
    private readonly Panel systems;
    private readonly Panel next;
    private readonly Panel pull;

    public CrissCrossMap(ObservedCells cells, FactorShape shape, Arena arena, Job job)
        : base(cells, shape, arena)
    {
        int count = cells.ByColumn.Count;
        rows = SideSolver.OfRows(cells, shape, job);
        columns = new LinePass(count, job, RegressColumns);
        systems = Panel.Allocate(arena, checked(count * shape.Lanes), shape.Lanes);
        next = Panel.Allocate(arena, count, shape.Lanes);
        pull = Panel.Allocate(arena, count, shape.Lanes);
    }

    public override int Length => ColumnFactors.Span.Length;

    public override void GetCurvature(Span<double> curvature) { }

    public void GetGradient(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> image,
        ReadOnlySpan<double> curvature,
        Span<double> gradient
    ) => Vectors.Scale(-2, pull.Span, gradient);

    public void Precondition(ReadOnlySpan<double> curvature, Span<double> vector)
    {
        Vectors.Scale(0.5, vector, vector);
        for (int j = 0; j < next.Rows; j++)
        {
            SmallCholesky.Solve(SystemOf(j), vector[(j * next.Width)..]);
        }
    }

    protected override double Sweep(ReadOnlySpan<double> point, Span<double> image)
    {
        // a_i = (B' W_i B + ridge I)^-1 B' W_i x_i, where the diagonal W_i holds row i's weights.
        rows.Solve(ColumnFactors, RowFactors);
        double squares = columns.Run((double)Cells.Count * Shape.Lanes * Shape.Lanes / 4);
        next.Span.CopyTo(image);
        return squares;
    }

    private Panel SystemOf(int column) => systems.Slice(column * Shape.Lanes, Shape.Lanes);

    private double RegressColumns(int from, int to)
    {
        double squares = 0;
        for (int j = from; j < to; j++)
        {
            // b_j = (A' W_j A + ridge I)^-1 A' W_j x_j. The pull, minus half the gradient, is
            // A' W_j (x_j - A b_j) - ridge b_j at the old b_j.
            Regression.SolveColumn(Cells.ByColumn[j], RowFactors, Shape, SystemOf(j), next[j]);
            squares += Regression.Residuals(Cells.ByColumn[j], RowFactors, ColumnFactors[j], pull[j]);
            Shape.AddPenaltyPull(ColumnFactors[j], pull[j]);
        }

        return squares;
    }
}
