using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>Decompositions of matrices with one row per dimension, each by the method that suits its size.</summary>
internal static unsafe class SmallMatrices
{
    // Up to this order Jacobi's method is the quicker on the nearly diagonal matrices of an iteration.
    private const int MostJacobiOrder = 12;
    private const int MostSweeps = 60;

    /// <summary>
    /// Destroys a symmetric matrix; gives decreasing values and one eigenvector per column of column-major vectors.
    /// </summary>
    public static void Decompose(Span<double> matrix, Span<double> values, Span<double> vectors)
    {
        int n = values.Length;
        if (n <= MostJacobiOrder)
        {
            Jacobi.Decompose(matrix, values, vectors);
            return;
        }

        // The solver's values increase, so it is given the negative.
        Vectors.Scale(-1, matrix, vectors[..(n * n)]);
        fixed (double* entries = vectors)
        {
            var block = new Block<double>(entries, n, n);
            new ManagedProvider().Decompose(block, values, threads: 1);
            Signs.Apply(block);
        }

        Vectors.Scale(-1, values, values);
    }

    /// <summary>Overwrites a matrix by its inverse square root, zero on its null space, and decomposes it.</summary>
    public static void InverseSquareRoot(Span<double> matrix, Span<double> values, Span<double> vectors)
    {
        int n = values.Length;
        Decompose(matrix, values, vectors);
        matrix[..(n * n)].Clear();
        for (int k = 0; k < n && values[k] > 1e-14 * values[0]; k++)
        {
            Cancellation.Check((long)n * n);
            ReadOnlySpan<double> vector = vectors.Slice(k * n, n);
            double root = Math.Sqrt(values[k]);
            for (int j = 0; j < n; j++)
            {
                Vectors.AddScaled(vector[j] / root, vector, matrix.Slice(j * n, n));
            }
        }
    }

    /// <summary>The orthogonal Q that maximises trace(Q' square): U V' from its singular value decomposition.</summary>
    public static Matrix PolarFactor(Matrix square)
    {
        (Matrix left, _, Matrix right) = SingularValues(square);
        return left.Times(right.Transpose());
    }

    /// <summary>square = Left diag(Values) Right', with decreasing values.</summary>
    public static (Matrix Left, double[] Values, Matrix Right) SingularValues(Matrix square)
    {
        int n = square.Rows;
        double largest = square.Data.Aggregate(1e-300, (most, entry) => Math.Max(most, Math.Abs(entry)));
        double scale = Math.ScaleB(1, -Math.ILogB(largest));
        var scaled = new Matrix(n, n);
        Vectors.Scale(scale, square.Data, scaled.Data);

        // The eigenvectors V of A' A make the columns of A V nearly orthogonal. Squaring has cost the small values
        // their digits, which rotations of those columns restore.
        double[] values = new double[n];
        var axes = new Matrix(n, n);
        Decompose(scaled.TransposeTimes(scaled).Data, values, axes.Data);
        Matrix images = scaled.Times(axes);
        for (int sweep = 0; sweep < MostSweeps && Jacobi.SweepColumns(images, axes); sweep++) { }

        int[] order = [.. Enumerable.Range(0, n).OrderByDescending(k => Vectors.Norm(images.Column(k)))];
        Matrix left = Matrix.Create(n, n, (i, k) => images[i, order[k]]);
        for (int k = 0; k < n; k++)
        {
            values[k] = Vectors.Norm(left.Column(k)) / scale;
        }

        GramSchmidt.Complete(left.Data, n, new SplitMix(seed: 0, stream: 0));
        return (left, values, Matrix.Create(n, n, (i, k) => axes[i, order[k]]));
    }

    public static Matrix Inverse(Matrix square)
    {
        double[] inverse = [.. square.Data];
        Invert(inverse, square.Rows);
        return new Matrix(square.Rows, square.Rows, inverse);
    }

    /// <summary>
    /// Gauss-Jordan in place, with partial pivoting. A singular matrix gives entries that are not finite.
    /// </summary>
    public static void Invert(Span<double> matrix, int n)
    {
        Span<int> pivots = n <= 256 ? stackalloc int[n] : new int[n];
        for (int k = 0; k < n; k++)
        {
            Cancellation.Check((long)n * n);
            pivots[k] = k;
            for (int j = k + 1; j < n; j++)
            {
                pivots[k] = Math.Abs(matrix[(j * n) + k]) > Math.Abs(matrix[(pivots[k] * n) + k]) ? j : pivots[k];
            }

            Swap(matrix, k * n, pivots[k] * n, step: 1, n);
            Span<double> line = matrix.Slice(k * n, n);
            double reciprocal = 1 / line[k];
            line[k] = 1;
            Vectors.Scale(reciprocal, line, line);
            for (int j = 0; j < n; j++)
            {
                if (j != k)
                {
                    double multiple = matrix[(j * n) + k];
                    matrix[(j * n) + k] = 0;
                    Vectors.AddScaled(-multiple, line, matrix.Slice(j * n, n));
                }
            }
        }

        for (int k = n - 1; k >= 0; k--)
        {
            Swap(matrix, k, pivots[k], step: n, n);
        }
    }

    private static void Swap(Span<double> entries, int first, int second, int step, int count)
    {
        for (int i = 0; i < count && first != second; i++, first += step, second += step)
        {
            (entries[first], entries[second]) = (entries[second], entries[first]);
        }
    }
}
