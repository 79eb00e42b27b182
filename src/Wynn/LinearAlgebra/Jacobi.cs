using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// The symmetric eigenproblem for the tiny, nearly diagonal matrices inside an iteration. It allocates nothing and
/// finishes a 4 x 4 problem in less time than LAPACK takes to set up. <see cref="SmallMatrices"/> takes any size.
/// </summary>
internal static class Jacobi
{
    private const int MostSweeps = 60;

    /// <summary>Destroys the matrix; gives decreasing values and the eigenvectors, column by column.</summary>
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

    /// <summary>Makes each pair of columns orthogonal in turn, and rotates axes alike; false if all were.</summary>
    public static bool SweepColumns(Matrix columns, Matrix axes)
    {
        bool rotated = false;
        double tolerance = 1e-15 * Math.Sqrt(columns.Rows);
        for (int p = 0; p < columns.Columns - 1; p++)
        {
            Cancellation.Check(columns.Data.Length);
            for (int q = p + 1; q < columns.Columns; q++)
            {
                double app = Vectors.Dot(columns.Column(p), columns.Column(p));
                double aqq = Vectors.Dot(columns.Column(q), columns.Column(q));
                double apq = Vectors.Dot(columns.Column(p), columns.Column(q));
                if (Math.Abs(apq) > (tolerance * Math.Sqrt(app * aqq)) + 1e-100)
                {
                    (double tangent, double cosine) = Angle(app, aqq, apq);
                    Vectors.Rotate(columns.Column(p), columns.Column(q), cosine, tangent * cosine);
                    Vectors.Rotate(axes.Column(p), axes.Column(q), cosine, tangent * cosine);
                    rotated = true;
                }
            }
        }

        return rotated;
    }

    // The smaller rotation that makes a 2 x 2 matrix diagonal.
    private static (double Tangent, double Cosine) Angle(double app, double aqq, double apq)
    {
        double theta = (aqq - app) / (2 * apq);
        double tangent = Math.CopySign(1, theta) / (Math.Abs(theta) + Math.Sqrt((theta * theta) + 1));
        return (tangent, 1 / Math.Sqrt((tangent * tangent) + 1));
    }

    private static bool Sweep(Span<double> a, Span<double> vectors, int n)
    {
        bool rotated = false;
        for (int p = 0; p < n - 1; p++)
        {
            Cancellation.Check((long)n * n * n);
            for (int q = p + 1; q < n; q++)
            {
                double app = a[(p * n) + p];
                double aqq = a[(q * n) + q];
                double apq = a[(p * n) + q];
                if (Math.Abs(apq) <= 1e-16 * (Math.Abs(app) + Math.Abs(aqq)))
                {
                    continue;
                }

                (double tangent, double cosine) = Angle(app, aqq, apq);
                Vectors.Rotate(a.Slice(p * n, n), a.Slice(q * n, n), cosine, tangent * cosine);
                Vectors.Rotate(vectors.Slice(p * n, n), vectors.Slice(q * n, n), cosine, tangent * cosine);
                a[(p * n) + p] = app - (tangent * apq);
                a[(q * n) + q] = aqq + (tangent * apq);
                a[(p * n) + q] = 0;
                a[(q * n) + p] = 0;
                for (int k = 0; k < n; k++)
                {
                    a[(k * n) + p] = a[(p * n) + k];
                    a[(k * n) + q] = a[(q * n) + k];
                }

                rotated = true;
            }
        }

        return rotated;
    }
}
