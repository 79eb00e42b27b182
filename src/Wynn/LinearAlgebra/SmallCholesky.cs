namespace Wynn.LinearAlgebra;

/// <summary>
/// Cholesky for the many tiny systems of a regression per row, where a LAPACK call costs more than the work.
/// </summary>
internal static class SmallCholesky
{
    /// <summary>
    /// Overwrites the lower triangle by L, with reciprocals on the diagonal. A dependent row gets 0 there, and solves
    /// to 0.
    /// </summary>
    /// <param name="tolerance">A row is dependent if less than this share of its diagonal is left.</param>
    public static void Factor(Panel matrix, double tolerance)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            Span<double> row = matrix[i];
            for (int j = 0; j < i; j++)
            {
                row[j] = (row[j] - Vectors.Dot(row[..j], matrix[j])) * matrix[j, j];
            }

            double pivot = row[i] - Vectors.Dot(row[..i], row);
            row[i] = pivot > tolerance * row[i] && pivot > 0 ? 1 / Math.Sqrt(pivot) : 0;
        }
    }

    /// <summary>vector = L^-1 vector</summary>
    public static void Whiten(Panel factor, Span<double> vector)
    {
        for (int i = 0; i < factor.Rows; i++)
        {
            vector[i] = (vector[i] - Vectors.Dot(vector[..i], factor[i])) * factor[i, i];
        }
    }

    /// <summary>vector = (L L')^-1 vector</summary>
    public static void Solve(Panel factor, Span<double> vector)
    {
        Whiten(factor, vector);
        Unwhiten(factor, vector);
    }

    /// <summary>vector = L'^-1 vector</summary>
    public static void Unwhiten(Panel factor, Span<double> vector)
    {
        for (int i = factor.Rows - 1; i >= 0; i--)
        {
            Vectors.AddScaled(-(vector[i] *= factor[i, i]), factor[i], vector[..i]);
        }
    }
}
