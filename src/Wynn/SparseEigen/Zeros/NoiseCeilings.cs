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
    public static double OfResiduals<T>(Block<T> matrix, Block<T> vectors, IReadOnlyList<double> values)
        where T : unmanaged, INumberBase<T>
    {
        const double Slack = 2;
        return Math.Min(Most, Slack * Scatter(matrix.Rows, Residual));

        T Residual(int i, int j)
        {
            T entry = matrix[i, j];
            for (int k = 0; k < vectors.Columns; k++)
            {
                entry -= Scalar.Times(values[k], vectors[i, k] * Scalar.Conjugate(vectors[j, k]));
            }

            return entry;
        }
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

        int size = matrix.Rows;
        double[] reciprocals = [.. values.Select(value => 1 / value)];
        T[] inverse = Spectral.Compose(vectors, reciprocals, new Block<T>(arena, size, size), job);
        return Slack / (size + (1 / Scatter(size, (i, j) => inverse[(j * size) + i])));
    }

    // The variance of normal noise that would have the same median squared correlation.
    private static double Scatter<T>(int order, Func<int, int, T> entry)
        where T : unmanaged, INumberBase<T>
    {
        double[] scales = [.. Enumerable.Range(0, order).Select(i => 1 / (Scalar.Magnitude(entry(i, i)) + 1e-100))];

        // Some twenty thousand pairs give the median to a few percent.
        int stride = 1 + (int)((long)order * order / 50_000);
        var squares = new List<double>();
        for (int j = 0; j < order; j++)
        {
            for (int i = j % stride; i < j; i += stride)
            {
                double size = Scalar.Magnitude(entry(i, j));
                squares.Add(size * size * scales[i] * scales[j]);
            }
        }

        double medianOfUnitNoise = Scalar.IsComplex<T>() ? Math.Log(2) : 0.4549;
        return squares.Count == 0 ? 0 : squares.Median() / medianOfUnitNoise;
    }
}
