using System.Numerics;
using MathNet.Numerics.Statistics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// S does not say how many rows n it came from, but it bounds the noise 1 / n: sample correlations scatter by that much
/// even where all the true ones are zero, and otherwise by more.
/// </summary>
internal static class NoiseCeilings
{
    // No matrix is taken to come from fewer than 20 rows.
    private const double Most = 0.05;

    /// <summary>From the correlations that the leading eigenpairs leave, those of S - V diag(values) V^H.</summary>
    public static double OfResiduals<T>(Block<T> matrix, Block<T> vectors, IReadOnlyList<double> values, Job job)
        where T : unmanaged, INumberBase<T>
    {
        const double Slack = 2;
        using var arena = new Arena();
        Block<T> residual = Spectral.Compose(vectors, [.. values], arena, job);
        Vectors.AddScaled(-1, matrix.Reals, residual.Reals);
        return Math.Min(Most, Slack * Scatter(residual));
    }

    /// <summary>
    /// From the partial correlations, whose noise is 1 / (n - m). Most are small in real tables, so this is the lower
    /// ceiling. But it needs the inverse, and it does not hold for a singular matrix that was shrunk, which shows in a
    /// repeated least eigenvalue.
    /// </summary>
    public static double OfPartials<T>(Block<T> matrix, Job job)
        where T : unmanaged, INumberBase<T>
    {
        const double Slack = 1.3;
        using var arena = new Arena();
        Block<T> vectors = matrix.Clone(arena);
        double[] values = new Blas(arena, job).Decompose(vectors);
        if (values.Length < 2 || values[1] - values[0] < 1e-6 * values[0])
        {
            return Most;
        }

        Block<T> inverse = Spectral.Compose(vectors, [.. values.Select(value => 1 / value)], arena, job);
        return Slack / (matrix.Rows + (1 / Scatter(inverse)));
    }

    // The variance of normal noise that would have the same median squared correlation.
    private static double Scatter<T>(Block<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        double[] scales =
        [
            .. Enumerable.Range(0, matrix.Rows).Select(i => 1 / (Scalar.Magnitude(matrix[i, i]) + 1e-100)),
        ];

        // Some twenty thousand pairs give the median to a few percent.
        int stride = 1 + (int)((long)matrix.Rows * matrix.Rows / 50_000);
        var squares = new List<double>();
        for (int j = 0; j < matrix.Rows; j++)
        {
            for (int i = j % stride; i < j; i += stride)
            {
                double size = Scalar.Magnitude(matrix[i, j]);
                squares.Add(size * size * scales[i] * scales[j]);
            }
        }

        double medianOfUnitNoise = Scalar.IsComplex<T>() ? Math.Log(2) : 0.4549;
        return squares.Count == 0 ? 0 : squares.Median() / medianOfUnitNoise;
    }
}
