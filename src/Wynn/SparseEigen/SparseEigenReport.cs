using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// What is reported of the vectors U as they now stand, given the ordinary eigenpairs and the weights d.
/// </summary>
internal sealed class SparseEigenReport<T>(
    Covariance<T> covariance,
    Block<T> vectors,
    Block<T> standard,
    double[] values,
    double[] weights,
    Job job
)
    where T : unmanaged, INumberBase<T>
{
    /// <summary>rho_j = rho max(diag S) (lambda_j / lambda_1) (d_j / d_1), where max(diag S) is the unit.</summary>
    public double[] Strengths(double[] rho) =>
        [.. rho.Select((value, j) => value * values[j] / values[0] * weights[j] / weights[0])];

    public double Objective(double[] strengths, int[] nonZeros)
    {
        using var arena = new Arena();
        return Objective(ScoreCovariances(arena), strengths, nonZeros);
    }

    public SparseEigenResult<T> ToResult(Continuation<T> continuation, double[] strengths, bool eigenpairsConverged)
    {
        using var arena = new Arena();
        Block<T> gram = ScoreCovariances(arena);
        int[] nonZeros = continuation.NonZeros;
        double objective = Objective(gram, strengths, nonZeros);
        double[] adjusted = AdjustedVariances(gram);
        return new SparseEigenResult<T>
        {
            Vectors = vectors.Span.ToArray(),
            StandardVectors = standard.Span.ToArray(),
            Values = [.. values.Select(value => value * covariance.Unit)],
            ExplainedVariance = [.. adjusted.Select(value => value * covariance.Unit)],
            ExplainedShare = [.. adjusted.Select(value => value / covariance.TotalVariance)],
            NonZeros = nonZeros,
            Objective = covariance.Unit * objective,
            Means = covariance.Means,
            Evaluations = continuation.Evaluations,
            Converged = continuation.Converged && eigenpairsConverged,
        };
    }

    // U^H S U
    private Block<T> ScoreCovariances(Arena arena)
    {
        var product = new Block<T>(arena, vectors.Rows, vectors.Columns);
        var gram = new Block<T>(arena, vectors.Columns, vectors.Columns);
        covariance.Multiply(vectors, product);
        new Blas(arena, job).Multiply(vectors, product, gram, Adjoint.Left);
        return gram;
    }

    // The sum of d_j u_j^H S u_j - rho_j |u_j|_0
    private double Objective(Block<T> gram, double[] strengths, int[] nonZeros) =>
        weights.Select((weight, j) => (weight * Scalar.Real(gram[j, j])) - (strengths[j] * nonZeros[j])).Sum();

    // Scores are correlated, so each is credited with what is left after regression on the earlier ones (Zou, Hastie
    // and Tibshirani 2006). It destroys their covariance matrix.
    private static double[] AdjustedVariances(Block<T> gram)
    {
        double[] plain = [.. Enumerable.Range(0, gram.Columns).Select(j => Scalar.Real(gram[j, j]))];
        double[] adjusted = new double[gram.Columns];
        for (int j = 0; j < gram.Columns; j++)
        {
            adjusted[j] = Scalar.Real(gram[j, j]) is var left && left > 1e-12 * plain[j] ? left : 0;
            for (int k = j + 1; k < gram.Columns && adjusted[j] > 0; k++)
            {
                Scalar.AddScaled(Scalar.Times(-1 / adjusted[j], gram[j, k]), gram.Column(j), gram.Column(k));
            }
        }

        return adjusted;
    }
}
