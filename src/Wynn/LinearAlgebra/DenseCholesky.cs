using System.Numerics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// A = L L^H for a large Hermitian matrix, without LAPACK. Nearly all of the work is matrix products.
/// </summary>
internal static class DenseCholesky
{
    private const int LeafColumns = 12;
    private const int Strip = 128;

    /// <summary>Reads the upper triangle and overwrites it by L^H; false if A is not positive definite.</summary>
    public static bool TryFactor<T>(Block<T> matrix, Job job)
        where T : unmanaged, INumberBase<T>
    {
        // The columns of L are long and contiguous, where those of L^H are short.
        matrix.MirrorUpperTriangle();
        if (!TryFactorLower<T>(matrix, job))
        {
            return false;
        }

        for (int j = 0; j < matrix.Columns; j++)
        {
            Cancellation.CheckAt(j);
            for (int i = 0; i < j; i++)
            {
                matrix[i, j] = Scalar.Conjugate(matrix[j, i]);
            }
        }

        return true;
    }

    /// <summary>
    /// Reads the lower triangle and overwrites it by L: it factors the left half of the columns, takes their part out
    /// of the right half, and factors that.
    /// </summary>
    public static bool TryFactorLower<T>(Window<T> columns, Job job)
        where T : unmanaged, INumberBase<T>
    {
        if (columns.Columns <= LeafColumns)
        {
            return TryFactorLeaf(columns);
        }

        int half = ((columns.Columns / 2) + LeafColumns - 1) / LeafColumns * LeafColumns;
        if (!TryFactorLower(columns.Part((0, columns.Rows), (0, half)), job))
        {
            return false;
        }

        Window<T> done = columns.Part((half, columns.Rows - half), (0, half));
        Window<T> rest = columns.Part((half, done.Rows), (half, columns.Columns - half));
        job.For((rest.Rows + Strip - 1) / Strip, (double)rest.Rows * rest.Columns * half / 8, strip =>
        {
            (int First, int Count) rows = (strip * Strip, Math.Min(Strip, rest.Rows - (strip * Strip)));
            (int, int) reached = (0, Math.Min(rest.Columns, rows.First + rows.Count));
            DenseProduct.Multiply(
                done.Part(rows, (0, half)),
                done.Part(reached, (0, half)),
                rest.Part(rows, reached),
                Adjoint.Right,
                factor: -1,
                keep: 1
            );
        });
        return TryFactorLower(rest, job);
    }

    private static bool TryFactorLeaf<T>(Window<T> columns)
        where T : unmanaged, INumberBase<T>
    {
        for (int j = 0; j < columns.Columns; j++)
        {
            Span<T> column = columns.Column(j)[j..];
            for (int k = 0; k < j; k++)
            {
                Scalar.AddScaled(-Scalar.Conjugate(columns[j, k]), columns.Column(k)[j..], column);
            }

            double pivot = Scalar.Real(column[0]);
            if (!(pivot > 0))
            {
                return false;
            }

            column[0] = Scalar.From<T>(pivot);
            Vectors.Scale(1 / Math.Sqrt(pivot), Scalar.Reals(column), Scalar.Reals(column));
        }

        return true;
    }
}
