using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// The symmetric eigenproblem for the tiny, nearly diagonal matrices inside the iteration. It allocates nothing
/// and finishes a 4 x 4 problem in less time than LAPACK takes to set up.
/// </summary>
internal static class Jacobi
{
    private const int MostSweeps = 60;

    /// <summary>Destroys <paramref name="matrix"/>; gives decreasing values and one eigenvector per column of column-major <paramref name="vectors"/>.</summary>
    public static void Decompose(Span<double> matrix, Span<double> values, Span<double> vectors)
    {
        int n = values.Length;
        vectors[..(n * n)].Clear();
        for (int i = 0; i < n; i++)
        {
            vectors[(i * n) + i] = 1;
        }

        for (int sweep = 0; sweep < MostSweeps && Sweep(matrix, vectors, n); sweep++) { }

        for (int i = 0; i < n; i++)
        {
            values[i] = matrix[(i * n) + i];
            for (int j = i; j > 0 && values[j] > values[j - 1]; j--)
            {
                (values[j], values[j - 1]) = (values[j - 1], values[j]);
                for (int k = 0; k < n; k++)
                {
                    (vectors[(j * n) + k], vectors[((j - 1) * n) + k]) = (
                        vectors[((j - 1) * n) + k],
                        vectors[(j * n) + k]
                    );
                }
            }
        }
    }

    /// <summary>Destroys <paramref name="matrix"/> and gives its inverse square root, zero on its null space.</summary>
    public static void InverseSquareRoot(Span<double> matrix, Span<double> values, Span<double> vectors)
    {
        int n = values.Length;
        Decompose(matrix, values, vectors);
        matrix[..(n * n)].Clear();
        for (int k = 0; k < n && values[k] > 1e-14 * values[0]; k++)
        {
            ReadOnlySpan<double> vector = vectors.Slice(k * n, n);
            for (int j = 0; j < n; j++)
            {
                Vectors.AddScaled(vector[j] / Math.Sqrt(values[k]), vector, matrix.Slice(j * n, n));
            }
        }
    }

    private static bool Sweep(Span<double> a, Span<double> vectors, int n)
    {
        bool rotated = false;
        for (int p = 0; p < n - 1; p++)
        {
            Cancellation.Check((long)n * n * n);
            for (int q = p + 1; q < n; q++)
            {
                double app = a[(p * n) + p],
                    aqq = a[(q * n) + q],
                    apq = a[(p * n) + q];
                if (Math.Abs(apq) <= 1e-16 * (Math.Abs(app) + Math.Abs(aqq)))
                {
                    continue;
                }

                double theta = (aqq - app) / (2 * apq);
                double tangent = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt((theta * theta) + 1));
                double cosine = 1 / Math.Sqrt((tangent * tangent) + 1);
                Rotate(a.Slice(p * n, n), a.Slice(q * n, n), cosine, tangent * cosine);
                Rotate(vectors.Slice(p * n, n), vectors.Slice(q * n, n), cosine, tangent * cosine);
                (a[(p * n) + p], a[(q * n) + q], a[(p * n) + q], a[(q * n) + p]) = (
                    app - (tangent * apq),
                    aqq + (tangent * apq),
                    0,
                    0
                );
                for (int k = 0; k < n; k++)
                {
                    (a[(k * n) + p], a[(k * n) + q]) = (a[(p * n) + k], a[(q * n) + k]);
                }

                rotated = true;
            }
        }

        return rotated;
    }

    public static void Rotate(Span<double> x, Span<double> y, double cosine, double sine)
    {
        for (int k = 0; k < x.Length; k++)
        {
            (x[k], y[k]) = ((cosine * x[k]) - (sine * y[k]), (sine * x[k]) + (cosine * y[k]));
        }
    }
}
