using System.Runtime.CompilerServices;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// Minimises the sum of s_ij^2 / 2 subject to s_ij = a_i + b_j - log w_ij >= 0, over the positive weights, by
/// Mehrotra's interior-point method. With multipliers z, the optimum has s z = 0 and each line of s - z summing to
/// zero. A Newton step is a two-way additive fit with weights 1 + z / s. The slacks are tall: the problem is transposed
/// if need be.
/// </summary>
internal sealed class OptimalBound
{
    private const int MostSteps = 200;

    private readonly Block<double> slack;
    private readonly Block<double> dual;
    private readonly Block<double> stiffness;
    private readonly Block<double> shift;
    private readonly TwoWayFit fit;
    private readonly double[] rows;
    private readonly double[] columns;
    private readonly double[] rowSteps;
    private readonly double[] columnSteps;
    private readonly double count;

    private OptimalBound(Block<double> weights, bool transposes, Arena arena, Job job)
    {
        (int n, int m) = transposes ? (weights.Columns, weights.Rows) : (weights.Rows, weights.Columns);
        slack = new(arena, n, m);
        dual = new(arena, n, m);
        stiffness = new(arena, n, m);
        shift = new(arena, n, m);
        fit = new TwoWayFit(n, m, arena, job);
        rows = [.. Enumerable.Repeat(double.NegativeInfinity, n)];
        columns = new double[m];
        rowSteps = new double[n];
        columnSteps = new double[m];
        count = Start(weights, transposes);
    }

    /// <summary>The column part v of the optimal bound, which determines the row part.</summary>
    public static (double[] Columns, bool Converged) Solve(Block<double> weights, Job job)
    {
        using var arena = new Arena();
        bool transposes = weights.Columns > weights.Rows;
        var solver = new OptimalBound(weights, transposes, arena, job);
        bool converged = solver.Iterate(job);
        double[] logarithms = transposes ? solver.rows : solver.columns;
        double mean = logarithms.Where(double.IsFinite).Average();
        return ([.. logarithms.Select(value => double.IsFinite(value) ? Math.Exp(value - mean) : 1)], converged);
    }

    // a_i = 1 + max log w_ij, b = 0 and z = s. A cell without a constraint has z = 0 and s = 1 throughout. Returns the
    // number of constraints.
    private int Start(Block<double> weights, bool transposes)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                slack[i, j] = Math.Log(transposes ? weights[j, i] : weights[i, j]);
                rows[i] = Math.Max(rows[i], 1 + slack[i, j]);
            }
        }

        int constraints = 0;
        for (int k = 0; k < slack.Span.Length; k++)
        {
            bool isConstrained = double.IsFinite(slack.Span[k]);
            slack.Span[k] = isConstrained ? rows[k % rows.Length] - slack.Span[k] : 1;
            dual.Span[k] = isConstrained ? slack.Span[k] : 0;
            constraints += isConstrained ? 1 : 0;
        }

        return constraints;
    }

    // The start z = s satisfies the equations, and every step keeps them, so the gap s'z alone measures the error.
    private bool Iterate(Job job)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            job.Report("bounding", step, MostSteps);
            Span<double> s = slack.Span;
            Span<double> z = dual.Span;
            Span<double> d = stiffness.Span;
            double gap = 0;
            double objective = 0;
            for (int k = 0; k < s.Length; k++)
            {
                d[k] = 0;
                if (z[k] > 0)
                {
                    d[k] = 1 + (z[k] / s[k]);
                    gap += s[k] * z[k];
                    objective += s[k] * s[k];
                }
            }

            if (gap <= (1e-13 * objective) + (1e-22 * count))
            {
                return true;
            }

            fit.Factor(stiffness);
            shift.Span.Clear();
            double reach = Direction();
            Centre(gap, reach);
            Move(Math.Min(1, 0.995 * Direction()));
        }

        return false;
    }

    // Solves for the step toward s z = shift, and returns the longest that keeps s and z positive.
    private double Direction()
    {
        Array.Clear(rowSteps);
        Array.Clear(columnSteps);
        for (int j = 0; j < columns.Length; j++)
        {
            Cancellation.Check(slack.Span.Length);
            ReadOnlySpan<double> s = slack.Column(j);
            ReadOnlySpan<double> z = dual.Column(j);
            ReadOnlySpan<double> target = shift.Column(j);
            for (int i = 0; i < s.Length; i++)
            {
                double force = z[i] > 0 ? (target[i] / s[i]) - s[i] : 0;
                rowSteps[i] += force;
                columnSteps[j] += force;
            }
        }

        fit.Solve(stiffness, rowSteps, columnSteps);
        double steepest = 1e-3;
        for (int j = 0; j < columns.Length; j++)
        {
            Cancellation.Check(slack.Span.Length);
            for (int i = 0; i < rows.Length; i++)
            {
                (double ds, double dz) = Change(i, j);
                steepest = -ds > steepest * slack[i, j] ? -ds / slack[i, j] : steepest;
                steepest = -dz > steepest * dual[i, j] ? -dz / dual[i, j] : steepest;
            }
        }

        return 1 / steepest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Slack, double Dual) Change(int i, int j)
    {
        double ds = rowSteps[i] + columnSteps[j];
        double z = dual[i, j];
        return z > 0 ? (ds, ((shift[i, j] - (z * ds)) / slack[i, j]) - z) : (0, 0);
    }

    // Aims for a gap that is the smaller the further the plain step could go, and allows for that step's second-order
    // term.
    private void Centre(double gap, double reach)
    {
        reach = Math.Min(reach, 1);
        double target = Math.Max(Math.Pow(1 - reach, 2), 1e-3) * gap / count;
        for (int j = 0; j < columns.Length; j++)
        {
            Cancellation.Check(slack.Span.Length);
            for (int i = 0; i < rows.Length; i++)
            {
                (double ds, double dz) = Change(i, j);
                shift[i, j] = target - (reach * ds * dz);
            }
        }
    }

    private void Move(double length)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            Cancellation.Check(slack.Span.Length);
            for (int i = 0; i < rows.Length; i++)
            {
                (double ds, double dz) = Change(i, j);
                slack[i, j] += length * ds;
                dual[i, j] += length * dz;
            }
        }

        Vectors.AddScaled(length, rowSteps, rows);
        Vectors.AddScaled(length, columnSteps, columns);
    }
}
