using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// Majorization with a rank-one bound on the weights, where one sweep from the present factors replaces the singular
/// value decomposition. A point is B, then A. A cell costs the rank instead of its square, but uneven weights shorten
/// the step.
/// </summary>
internal sealed class MajorizationMap : FactorMap
{
    private readonly WeightProfile bound;
    private readonly Job job;
    private readonly LinePass rows;
    private readonly LinePass columns;
    private readonly Panel pull;
    private readonly Panel curvature;

    public MajorizationMap(ObservedCells cells, WeightProfile bound, FactorShape shape, Arena arena, Job job)
        : base(cells, shape, arena)
    {
        this.bound = bound;
        this.job = job;
        pull = Panel.Allocate(arena, RowFactors.Rows + ColumnFactors.Rows, shape.Lanes);
        curvature = Panel.Allocate(arena, RowFactors.Rows + ColumnFactors.Rows, shape.Lanes);
        rows = new LinePass(RowFactors.Rows, job, (from, to) =>
            Pull(cells.ByRow, RowFactors, ColumnFactors, ColumnFactors.Rows, from, to)
        );
        columns = new LinePass(ColumnFactors.Rows, job, (from, to) =>
            Pull(cells.ByColumn, ColumnFactors, RowFactors, 0, from, to)
        );
    }

    public override int Length => pull.Span.Length;

    public override void Start(Span<double> point)
    {
        point[..ColumnFactors.Span.Length].CopyTo(ColumnFactors.Span);
        SideSolver.OfRows(Cells, Shape, job).Solve(ColumnFactors, RowFactors);
        RowFactors.Span.CopyTo(point[ColumnFactors.Span.Length..]);
    }

    public override void GetCurvature(Span<double> curvature) => this.curvature.Span.CopyTo(curvature);

    protected override double Sweep(ReadOnlySpan<double> point, Span<double> image)
    {
        point[ColumnFactors.Span.Length..].CopyTo(RowFactors.Span);
        double squares = rows.Run((double)Cells.Count * Shape.Lanes);
        columns.Run((double)Cells.Count * Shape.Lanes);
        for (int i = 0; Shape.HasMeans && i < RowFactors.Rows; i++)
        {
            // The t_i stay as they are.
            pull[ColumnFactors.Rows + i, Shape.Rank] = 0;
        }

        SetCurvature(RowFactors, bound.Rows, bound.Columns, curvature.Slice(0, ColumnFactors.Rows));
        SetCurvature(ColumnFactors, bound.Columns, bound.Rows, curvature.Slice(ColumnFactors.Rows, RowFactors.Rows));
        ReadOnlySpan<double> pulls = pull.Span;
        ReadOnlySpan<double> curvatures = curvature.Span;

        // a_is += (sum_j w_ij (x_ij - a_i' b_j) b_js - ridge a_is) / (2 (u_i sum_j v_j b_js^2 + ridge)), and B alike.
        for (int k = 0; k < image.Length; k++)
        {
            image[k] = point[k] + (2 * pulls[k] / curvatures[k]);
        }

        return squares;
    }

    // The diagonal of the majorizer's Hessian, which is all of it for factors on principal axes; doubled, since both
    // sides move at once.
    private void SetCurvature(Panel other, double[] otherBound, double[] ownBound, Panel destination)
    {
        Span<double> squares = stackalloc double[other.Width];
        for (int k = 0; k < other.Rows; k++)
        {
            for (int s = 0; s < Shape.Lanes; s++)
            {
                squares[s] += otherBound[k] * other[k, s] * other[k, s];
            }
        }

        for (int s = 1; s < Shape.Rank; s++)
        {
            squares[s] = Math.Max(squares[s], 1e-8 * squares[0]);
        }

        for (int k = 0; k < destination.Rows; k++)
        {
            for (int s = 0; s < squares.Length; s++)
            {
                destination[k, s] = (4 * ((ownBound[k] * squares[s]) + (s < Shape.Rank ? Shape.Ridge : 0))) + 1e-100;
            }
        }
    }

    private double Pull(Lines lines, Panel own, Panel other, int offset, int from, int to)
    {
        double squares = 0;
        for (int line = from; line < to; line++)
        {
            squares += Regression.Residuals(lines[line], other, own[line], pull[offset + line]);
            Shape.AddPenaltyPull(own[line], pull[offset + line]);
        }

        return squares;
    }
}
