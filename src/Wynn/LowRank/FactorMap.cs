using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// What both routes to min sum of w_ij (x_ij - t_i mean_j - a_i' b_j)^2 + ridge (|A|^2 + |B|^2) share. The factors are
/// laid out as <see cref="FactorShape"/> says. A point begins with B.
/// </summary>
internal abstract class FactorMap(ObservedCells cells, FactorShape shape, Arena arena) : IFixedPointMap
{
    private double leastLoss = double.PositiveInfinity;

    public abstract int Length { get; }

    public double NormScale => 1;

    public double LossResolution => (1e-14 * leastLoss) + (1e-20 * cells.TotalSquares);

    public double ToleranceUnit => leastLoss;

    protected ObservedCells Cells => cells;

    protected FactorShape Shape => shape;

    protected Panel RowFactors { get; } = Panel.Allocate(arena, cells.ByRow.Count, shape.Lanes);

    protected Panel ColumnFactors { get; } = Panel.Allocate(arena, cells.ByColumn.Count, shape.Lanes);

    /// <summary>Completes a point that holds B.</summary>
    public virtual void Start(Span<double> point) { }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> image)
    {
        point[..ColumnFactors.Span.Length].CopyTo(ColumnFactors.Span);
        double loss = Sweep(point, image) + shape.Penalty(RowFactors) + shape.Penalty(ColumnFactors);
        leastLoss = loss < leastLoss ? loss : leastLoss;
        return loss;
    }

    public void Project(Span<double> point) { }

    public abstract void GetCurvature(Span<double> curvature);

    /// <summary>Sets the row factors and the image, and returns the weighted sum of squared residuals.</summary>
    protected abstract double Sweep(ReadOnlySpan<double> point, Span<double> image);
}
