using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

/// <summary>
/// Fits q common factors to the normal variables behind p ladders: y_j = b_j' f + noise, with unit variance.
/// It minimises sum over j &lt; l of w_jl (r_jl - h_jl(b_j' b_l))^2 for |b_j| &lt; 1, where
///   r (p x p) are the correlations of the ladders' scores over the rows that have both,
///   w (p x p) are the shares of those rows, and
///   h_jl(rho) = sum over m of a_jm a_lm rho^m is the correlation of the scores if y_j and y_l correlate rho.
/// Steps: correlate; start from the leading eigenvectors of r; take a Gauss-Newton step for each b_j in turn.
/// </summary>
internal sealed class LatentFactors
{
    private const double MostCommunality = 0.995;
    private const double Tolerance = 1e-4;
    private const int MostSweeps = 200;
    private const int MostHalvings = 8;

    private readonly Ladder[] ladders;
    private readonly int factors;
    private readonly Panel correlations;
    private readonly Panel shares;
    private readonly Panel loadings;
    private readonly Panel curvature;

    private LatentFactors(Ladder[] ladders, int factors, Arena arena)
    {
        this.ladders = ladders;
        this.factors = factors;
        correlations = Panel.Allocate(arena, ladders.Length, ladders.Length);
        shares = Panel.Allocate(arena, ladders.Length, ladders.Length);
        loadings = Panel.Allocate(arena, ladders.Length, factors);
        curvature = Panel.Allocate(arena, factors, factors);
    }

    /// <returns>The loadings b, p x q.</returns>
    public static Matrix Fit(Cases cases, Ladder[] ladders, int factors, Job job)
    {
        if (factors == 0)
        {
            return new Matrix(ladders.Length, 0);
        }

        using var arena = new Arena();
        var fit = new LatentFactors(ladders, Math.Min(factors, ladders.Length), arena);
        fit.Correlate(cases, arena, job);
        fit.Start(arena, job);
        double change = double.PositiveInfinity;
        for (int sweep = 0; sweep < MostSweeps && change > Tolerance; sweep++)
        {
            change = 0;
            for (int j = 0; j < ladders.Length; j++)
            {
                job.Checkpoint();
                change = Math.Max(change, fit.Improve(j));
            }
        }

        return fit.loadings.ToMatrix(fit.factors);
    }

    private static void Confine(Span<double> loading)
    {
        double communality = Vectors.Dot(loading, loading);
        Vectors.Scale(communality > MostCommunality ? Math.Sqrt(MostCommunality / communality) : 1, loading, loading);
    }

    private void Correlate(Cases cases, Arena arena, Job job)
    {
        var blas = new Blas(arena, job);
        Panel scores = Panel.Allocate(arena, Table.ChunkRows, ladders.Length);
        Panel present = Panel.Allocate(arena, Table.ChunkRows, ladders.Length);
        double total = 0;
        for (int start = 0; start < cases.Count; start += Table.ChunkRows)
        {
            job.Checkpoint();
            int rows = Math.Min(Table.ChunkRows, cases.Count - start);
            for (int i = 0; i < rows; i++)
            {
                double root = Math.Sqrt(cases.Weight(start + i));
                total += root * root;
                for (int j = 0; j < ladders.Length; j++)
                {
                    float score = ladders[j].Scores[start + i];
                    scores[i, j] = float.IsNaN(score) ? 0 : root * score;
                    present[i, j] = float.IsNaN(score) ? 0 : root;
                }
            }

            blas.AddGram(scores.Slice(0, rows), correlations);
            blas.AddGram(present.Slice(0, rows), shares);
        }

        correlations.MirrorLowerTriangle();
        shares.MirrorLowerTriangle();
        for (int k = 0; k < shares.Span.Length; k++)
        {
            correlations.Span[k] = shares.Span[k] > 0 ? Math.Clamp(correlations.Span[k] / shares.Span[k], -1, 1) : 0;
            shares.Span[k] /= total;
        }
    }

    private void Start(Arena arena, Job job)
    {
        int count = ladders.Length;
        Panel vectors = Panel.Allocate(arena, count, count);
        correlations.Span.CopyTo(vectors.Span);
        double[] values = new Blas(arena, job).PrepareDecomposition(vectors, wantsVectors: true)();
        for (int j = 0; j < count; j++)
        {
            for (int s = 0; s < factors; s++)
            {
                // About half a column's variance is its own, and a loading of 0 would never move.
                loadings[j, s] = vectors[count - 1 - s, j] * Math.Sqrt(Math.Max(values[count - 1 - s] - 0.5, 0.01));
            }

            Confine(loadings[j]);
        }
    }

    // Returns how far b_j moved.
    private double Improve(int j)
    {
        // step = (sum of w h'^2 b_l b_l')^-1 (sum of w h' (r - h) b_l)
        Span<double> own = loadings[j][..factors];
        double[] step = new double[factors];
        curvature.Span.Clear();
        for (int l = 0; l < ladders.Length; l++)
        {
            ReadOnlySpan<double> other = loadings[l][..factors];
            (double implied, double slope) = Implied(j, l, Vectors.Dot(own, other));
            double weight = l == j ? 0 : shares[j, l];
            Vectors.AddScaled(weight * slope * (correlations[j, l] - implied), other, step);
            for (int s = 0; s < factors; s++)
            {
                Vectors.AddScaled(weight * slope * slope * other[s], other, curvature[s][..factors]);
            }
        }

        SmallCholesky.Factor(curvature, 1e-10);
        SmallCholesky.Solve(curvature, step);

        double before = Misfit(j, own);
        double[] trial = new double[factors];
        for (int halvings = 0; halvings <= MostHalvings; halvings++)
        {
            own.CopyTo(trial);
            Vectors.AddScaled(Math.ScaleB(1, -halvings), step, trial);
            Confine(trial);
            if (Misfit(j, trial) < before)
            {
                double moved = TensorPrimitives.Distance<double>(own, trial);
                trial.CopyTo(own);
                return moved;
            }
        }

        return 0;
    }

    private double Misfit(int j, ReadOnlySpan<double> loading)
    {
        double sum = 0;
        for (int l = 0; l < ladders.Length; l++)
        {
            double residual = correlations[j, l] - Implied(j, l, Vectors.Dot(loading, loadings[l])).Value;
            sum += l == j ? 0 : shares[j, l] * residual * residual;
        }

        return sum;
    }

    // h_jl(rho) and its derivative, by Mehler's formula.
    private (double Value, double Slope) Implied(int j, int l, double rho)
    {
        double value = 0;
        double slope = 0;
        double power = 1;
        for (int m = 1; m <= Ladder.Terms && Math.Abs(power) > 1e-8; m++)
        {
            double term = ladders[j].Hermite[m - 1] * ladders[l].Hermite[m - 1] * power;
            value += term * rho;
            slope += term * m;
            power *= rho;
        }

        return (value, slope);
    }
}
