using System.Numerics.Tensors;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// The iteration of De Leeuw (2017), section 2.4. A point is the whole fitted matrix, so it serves the plain sequence
/// only.
/// </summary>
internal sealed class TruncationMap : IFixedPointMap
{
    private readonly DenseProblem problem;
    private readonly double[] rowRoots;
    private readonly double[] columnRoots;
    private readonly Block<double> target;
    private readonly Block<double> nearest;
    private readonly Truncation truncation;
    private double lastLoss;

    public TruncationMap(DenseProblem problem, RankOneBound bound, int rank, Arena arena, Job job)
    {
        this.problem = problem;
        rowRoots = [.. bound.Rows.Select(Math.Sqrt)];
        columnRoots = [.. bound.Columns.Select(Math.Sqrt)];
        target = problem.Values.Clone(arena);
        nearest = new Block<double>(arena, rowRoots.Length, columnRoots.Length);
        truncation = new Truncation(target, rank, problem.IsSymmetric, arena, job);
    }

    public int Length => target.Span.Length;

    public double NormScale => 1;

    public double LossResolution => 1e-14 * lastLoss;

    /// <summary>The unweighted fit.</summary>
    public void Start(Span<double> point)
    {
        truncation.Apply(nearest);
        nearest.Span.CopyTo(point);
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> image)
    {
        // A(Z) = S(Gamma_p(G(Z))), where Gamma_p truncates to rank p and S divides cell ij by sqrt(u_i v_j).
        problem.GetTarget(point, rowRoots, columnRoots, target);
        truncation.Apply(nearest);
        for (int j = 0; j < nearest.Columns; j++)
        {
            Cancellation.Check(Length);
            Span<double> column = image.Slice(j * nearest.Rows, nearest.Rows);
            TensorPrimitives.Divide(nearest.Column(j), rowRoots, column);
            Vectors.Scale(1 / columnRoots[j], column, column);
        }

        return lastLoss = problem.Loss(point);
    }

    public void Project(Span<double> point) => throw new NotSupportedException();

    public void GetCurvature(Span<double> curvature) => throw new NotSupportedException();
}
