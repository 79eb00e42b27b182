using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>How the weights are bounded above by u_i v_j.</summary>
public enum BoundKind
{
    /// <summary>Least squares on the logarithms of the positive weights.</summary>
    Optimal,

    /// <summary>The largest weight.</summary>
    All,

    /// <summary>The largest weight in each row.</summary>
    Row,

    /// <summary>The largest weight in each column.</summary>
    Column,
}

/// <summary>Positive u and v with u_i v_j >= w_ij in floating point.</summary>
/// <param name="Objective">The sum of log(u_i v_j / w_ij)^2 over the positive weights.</param>
/// <param name="Converged">False if an optimal bound fell short of its tolerance. It is a bound all the same.</param>
public sealed record RankOneBound(
    IReadOnlyList<double> Rows,
    IReadOnlyList<double> Columns,
    double Objective,
    bool Converged
)
{
    internal static RankOneBound Find(DenseProblem problem, BoundKind kind, Job job)
    {
        Block<double> weights = problem.Weights;
        double[] rows = [.. Enumerable.Repeat(1.0, weights.Rows)];
        double[] columns = [.. Enumerable.Repeat(1.0, weights.Columns)];
        bool converged = true;
        if (kind == BoundKind.Optimal)
        {
            (columns, converged) = OptimalBound.Solve(weights, job);
        }

        if (kind is BoundKind.Optimal or BoundKind.Row)
        {
            Tighten(weights, rows, columns, ofRows: true);
        }
        else
        {
            Tighten(weights, rows, columns, ofRows: false);
            columns = kind == BoundKind.All ? [.. Enumerable.Repeat(columns.Max(), columns.Length)] : columns;
        }

        if (problem.IsSymmetric)
        {
            // The geometric mean of a bound and its transpose is a bound, and no worse.
            rows = columns = [.. rows.Zip(columns, (row, column) => Math.Sqrt(row * column) * (1 + 1e-15))];
        }

        double objective = 0;
        for (int k = 0; k < weights.Span.Length; k++)
        {
            objective +=
                weights.Span[k] > 0
                    ? Math.Pow(Math.Log(rows[k % weights.Rows] * columns[k / weights.Rows] / weights.Span[k]), 2)
                    : 0;
        }

        return new RankOneBound(rows, columns, objective, converged);
    }

    // Makes one side as small as the other allows. A line without weights may have any positive bound.
    private static void Tighten(Block<double> weights, double[] rows, double[] columns, bool ofRows)
    {
        double[] own = ofRows ? rows : columns;
        Array.Clear(own);
        for (int j = 0; j < weights.Columns; j++)
        {
            for (int i = 0; i < weights.Rows; i++)
            {
                double other = ofRows ? columns[j] : rows[i];
                double needed = weights[i, j] / other;
                ref double bound = ref own[ofRows ? i : j];
                bound = Math.Max(bound, needed * other < weights[i, j] ? Math.BitIncrement(needed) : needed);
            }
        }

        own.AsSpan().Replace(0, own.Where(bound => bound > 0).Min());
    }
}
