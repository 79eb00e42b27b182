using System.Numerics;
using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>S = factor A for a stored matrix A, or for wide data S = factor X^H X with the centred rows X.</summary>
internal sealed class DenseCovariance<T> : Covariance<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly Blas blas;
    private readonly SkinnyProduct? skinny;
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
        skinny = Scalar.IsComplex<T>() ? null : new SkinnyProduct(source.AsReal(), arena, job);
    }

    public override Block<T>? Stored => holdsRows ? null : source;

    /// <summary>The caller's matrix, read in place.</summary>
    public static Covariance<T> OfMatrix(Block<T> matrix, Arena arena, Job job)
    {
        RequireFinite(matrix, Named.Covariance, job);
        RequireHermitian(matrix, UnitOfMatrix(Diagonal(matrix)), job);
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
        if (skinny is not null && vectors.Columns <= SkinnyProduct.MostColumns)
        {
            if (holdsRows)
            {
                skinny.Times(vectors.AsReal(), halfway.AsReal());
            }

            skinny.TransposeTimes(halfway.AsReal(), products.AsReal(), factor);
            return;
        }

        if (holdsRows)
        {
            blas.Multiply(source, vectors, halfway);
        }

        blas.Multiply(source, halfway, products, Adjoint.Left, factor);
    }

    public override void CopyPart(ReadOnlySpan<int> variables, Block<T> part)
    {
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
            if (variables.Length == Size)
            {
                Vectors.Scale(factor, Scalar.Reals(source.Column(b)), Scalar.Reals(part.Column(b)));
                continue;
            }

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

    private static void RequireHermitian(Block<T> matrix, double unit, Job job)
    {
        const int Tile = 32;
        job.For((matrix.Rows + Tile - 1) / Tile, matrix.Span.Length, tile =>
        {
            for (int i = 0, end = Math.Min((tile + 1) * Tile, matrix.Rows); i < end; i++)
            {
                for (int j = Math.Max(i, tile * Tile); j < end; j++)
                {
                    T gap = matrix[i, j] - Scalar.Conjugate(matrix[j, i]);
                    if (Math.Abs(Scalar.Real(gap)) + Math.Abs(Scalar.Imaginary(gap)) > SymmetryTolerance * unit)
                    {
                        throw NotSymmetric(i, j);
                    }
                }
            }
        });
    }
}
