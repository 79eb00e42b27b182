using System.Numerics;
using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>S = factor A for a stored matrix A, or for wide data S = factor X^H X with the centred rows X.</summary>
internal sealed class DenseCovariance<T> : Covariance<T>
    where T : unmanaged, INumberBase<T>
{
    // The columns that are compared with their rows at a time.
    private const int Tile = 32;

    private readonly Blas blas;
    private readonly SkinnyProduct skinny;
    private readonly Block<T> source;
    private readonly double factor;
    private readonly bool holdsRows;
    private Block<T> scores;

    private DenseCovariance(Block<T> source, bool holdsRows, double factor, Arena arena, Job job)
        : base(arena, job)
    {
        this.source = source;
        this.holdsRows = holdsRows;
        this.factor = factor;
        blas = new Blas(arena, job);
        skinny = new SkinnyProduct(source.AsReal(), arena, job);
    }

    public override Block<T>? Stored => holdsRows ? null : source;

    /// <summary>The caller's matrix, read in place.</summary>
    public static Covariance<T> OfMatrix(Block<T> matrix, Arena arena, Job job)
    {
        // One pass finds any fault. Only then does it matter which is to be named first.
        double[] variances = Diagonal(matrix);
        if (!variances.All(double.IsFinite) || !IsHermitian(matrix, variances.Max(), job))
        {
            RequireFinite(matrix, Named.Covariance, job);
            RequireHermitian(matrix, UnitOfMatrix(variances), job);
        }

        UnitOfMatrix(variances);
        return OfChecked(matrix, unit: 1, means: [], arena, job);
    }

    /// <summary>A matrix that is known to be a covariance, in multiples of the given unit.</summary>
    public static Covariance<T> OfChecked(Block<T> matrix, double unit, T[] means, Arena arena, Job job)
    {
        double[] variances = Diagonal(matrix);
        double largest = variances.Max();
        return new DenseCovariance<T>(matrix, holdsRows: false, 1 / largest, arena, job)
        {
            Unit = unit * largest,
            Variances = Divided(variances, largest),
            Means = means,
        };
    }

    public static Covariance<T> OfData(Block<T> data, Arena arena, Job job)
    {
        RequireFinite(data, Named.Data, job);
        var centred = new Block<T>(arena, data.Rows, data.Columns);
        var means = new T[data.Columns];
        double[] squares = new double[data.Columns];
        job.For(data.Columns, data.Span.Length, j =>
        {
            // Measured from the first row, a constant column is exactly zero.
            Span<T> column = centred.Column(j);
            TensorPrimitives.Subtract(data.Column(j), data[0, j], column);
            T shift = Scalar.Times(1.0 / data.Rows, TensorPrimitives.Sum<T>(column));
            TensorPrimitives.Subtract(column, shift, column);
            means[j] = data[0, j] + shift;
            squares[j] = Vectors.Dot(Scalar.Reals(column), Scalar.Reals(column));
        });

        double largest = TensorPrimitives.Max<double>(squares);
        double unit = CheckedUnit(largest / (data.Rows - 1), Named.Data);
        bool wide = data.Columns > data.Rows;
        Block<T> source = wide ? centred : new Block<T>(arena, data.Columns, data.Columns);
        if (!wide)
        {
            new Blas(arena, job).MultiplyHermitian(centred, centred, source, Adjoint.Left);
        }

        return new DenseCovariance<T>(source, wide, 1 / largest, arena, job)
        {
            Unit = unit,
            Variances = Divided(squares, largest),
            Means = means,
        };
    }

    public override void Multiply(Block<T> vectors, Block<T> products)
    {
        if (holdsRows && scores.Columns < vectors.Columns)
        {
            scores = new Block<T>(Arena, source.Rows, vectors.Columns);
        }

        Block<T> halfway = holdsRows ? scores.Slice(0, vectors.Columns) : vectors;
        bool isSkinny = vectors.Columns <= SkinnyProduct.MostColumns;
        if (holdsRows && isSkinny && !Scalar.IsComplex<T>())
        {
            skinny.Times(vectors.AsReal(), halfway.AsReal());
        }
        else if (holdsRows)
        {
            blas.Multiply(source, vectors, halfway);
        }

        if (isSkinny)
        {
            skinny.TransposeTimes(halfway, products, factor);
        }
        else
        {
            blas.Multiply(source, halfway, products, Adjoint.Left, factor);
        }
    }

    public override void CopyPart(ReadOnlySpan<int> variables, Block<T> part)
    {
        if (variables.Length == Size && !holdsRows)
        {
            CopyWhole(part);
            return;
        }

        if (holdsRows)
        {
            using var temporary = new Arena();
            var columns = new Block<T>(temporary, source.Rows, variables.Length);
            for (int b = 0; b < variables.Length; b++)
            {
                source.Column(variables[b]).CopyTo(columns.Column(b));
            }

            blas.MultiplyHermitian(columns, columns, part, Adjoint.Left, factor);
            return;
        }

        for (int b = 0; b < variables.Length; b++)
        {
            Cancellation.Check(part.Span.Length);
            for (int a = 0; a < variables.Length; a++)
            {
                part[a, b] = Scalar.Times(factor, source[variables[a], variables[b]]);
            }
        }
    }

    public override (double[] Values, Block<T> Vectors, bool Converged) LeadingEigenpairs(int count)
    {
        // For very wide data X X^H is small, has the same eigenvalues, and costs less than an eigensolve through X.
        if (!holdsRows || Size < 10L * source.Rows || source.Rows > 2000 || count > source.Rows)
        {
            return base.LeadingEigenpairs(count);
        }

        var gram = new Block<T>(Arena, source.Rows, source.Rows);
        blas.MultiplyHermitian(source, source, gram, Adjoint.Right);
        var dual = new DenseCovariance<T>(gram, holdsRows: false, factor, Arena, Job) { Variances = Diagonal(gram) };
        (double[] values, Block<T> left, bool converged) = dual.LeadingEigenpairs(count);
        var vectors = new Block<T>(Arena, Size, count);
        blas.Multiply(source, left, vectors, Adjoint.Left, Math.Sqrt(factor));
        for (int j = 0; j < count; j++)
        {
            vectors.Orthonormalize(j);
        }

        return (values, vectors, converged);
    }

    // Each thread takes a run of columns, since the first touch of a page costs more than the copy.
    private void CopyWhole(Block<T> copy)
    {
        const int Runs = 8;
        Job.For(Runs, copy.Span.Length, run =>
        {
            for (int j = (int)((long)run * Size / Runs); j < (run + 1L) * Size / Runs; j++)
            {
                Cancellation.Check(4L * Size);
                Vectors.Scale(factor, Scalar.Reals(source.Column(j)), Scalar.Reals(copy.Column(j)));
            }
        });
    }

    private static double[] Diagonal(Block<T> matrix) =>
        [.. Enumerable.Range(0, matrix.Rows).Select(i => Scalar.Real(matrix[i, i]))];

    private static void RequireFinite(Block<T> matrix, string name, Job job) =>
        job.For(matrix.Columns, matrix.Span.Length, j =>
        {
            if (!TensorPrimitives.IsFiniteAll<double>(Scalar.Reals(matrix.Column(j))))
            {
                throw NotFinite(name, j);
            }
        });

    private static bool IsHermitian(Block<T> matrix, double unit, Job job)
    {
        bool isHermitian = true;
        job.For((matrix.Rows + Tile - 1) / Tile, 2.0 * matrix.Span.Length, tile =>
        {
            if (FindAsymmetry(matrix, unit, tile) is not null)
            {
                isHermitian = false;
            }
        });
        return isHermitian;
    }

    private static void RequireHermitian(Block<T> matrix, double unit, Job job) =>
        job.For((matrix.Rows + Tile - 1) / Tile, 2.0 * matrix.Span.Length, tile =>
        {
            if (FindAsymmetry(matrix, unit, tile) is var (row, column))
            {
                throw NotSymmetric(row, column);
            }
        });

    // An entry that is not finite also counts.
    private static unsafe (int Row, int Column)? FindAsymmetry(Block<T> matrix, double unit, int tile)
    {
        double most = SymmetryTolerance * unit;
        nint size = matrix.Rows;
        int end = Math.Min((tile + 1) * Tile, matrix.Rows);
        for (int i = 0; i < end; i++)
        {
            int j = Math.Max(i, tile * Tile);
            T* lower = matrix.Data + (i * size);
            for (T* upper = matrix.Data + (j * size) + i; j < end; j++, upper += size)
            {
                T gap = *upper - Scalar.Conjugate(lower[j]);
                if (!(Math.Abs(Scalar.Real(gap)) + Math.Abs(Scalar.Imaginary(gap)) <= most))
                {
                    return (i, j);
                }
            }
        }

        return null;
    }
}
