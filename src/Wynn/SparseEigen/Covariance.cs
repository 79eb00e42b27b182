using System.Numerics;
using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// A checked covariance matrix S, divided by its largest variance so that tolerances are relative. It is the caller's
/// matrix in place, or for wide data the centred rows, with S never formed.
/// </summary>
internal sealed class Covariance<T> : IHermitianOperator<T>
    where T : unmanaged, INumberBase<T>
{
    // Relative to the largest variance. It lets through the rounding in a matrix that was computed, or saved with ten digits.
    private const double SymmetryTolerance = 1e-8;

    private readonly Blas blas;
    private readonly Arena arena;
    private readonly Job job;
    private readonly SkinnyProduct? skinny;
    private readonly Block<T> source;
    private readonly double factor;
    private readonly bool holdsRows;
    private Block<T> scores;

    private Covariance(Block<T> source, bool holdsRows, double factor, Arena arena, Job job)
    {
        (this.source, this.holdsRows, this.factor, this.arena, this.job) = (source, holdsRows, factor, arena, job);
        (blas, skinny) = (
            new Blas(arena, job),
            Scalar.IsComplex<T>() ? null : new SkinnyProduct(source.AsReal(), arena, job)
        );
    }

    public int Size => source.Columns;

    /// <summary>The largest variance, in the caller's units.</summary>
    public double Unit { get; private init; }

    /// <summary>The trace, in units of <see cref="Unit"/>.</summary>
    public double TotalVariance { get; private init; }

    /// <summary>The column means of data; empty for a matrix.</summary>
    public T[] Means { get; private init; } = [];

    public static unsafe Covariance<T> Of(T* entries, SparseInput<T> input, Arena arena, Job job)
    {
        if (typeof(T) != typeof(double) && !Scalar.IsComplex<T>())
        {
            throw new InputException($"entries of type {typeof(T).Name} are not supported; give double or Complex");
        }

        if (
            input.Rows < 0
            || input.Columns < 0
            || (long)input.Rows * input.Columns != input.Entries.Length
            || input.Entries.Length > int.MaxValue / 2
        )
        {
            throw new InputException(
                $"a matrix of {input.Rows} x {input.Columns} does not fit {input.Entries.Length} entries, or is above the size limit"
            );
        }

        var matrix = new Block<T>(entries, input.Rows, input.Columns);
        return input.HoldsData ? OfData(matrix, arena, job) : OfMatrix(matrix, arena, job);
    }

    private static Covariance<T> OfMatrix(Block<T> matrix, Arena arena, Job job)
    {
        if (matrix.Rows != matrix.Columns || matrix.Rows == 0)
        {
            throw new InputException(
                $"covariance is {matrix.Rows} x {matrix.Columns}; give a square matrix, or say that it holds data"
            );
        }

        RequireFinite(matrix, "covariance", job);
        double[] variances = [.. Enumerable.Range(0, matrix.Rows).Select(i => Scalar.Real(matrix[i, i]))];
        double unit =
            variances.Min() < -SymmetryTolerance * variances.Max()
                ? throw Indefinite()
                : CheckedUnit(variances.Max(), "covariance");
        RequireHermitian(matrix, unit, job);
        return new Covariance<T>(matrix, holdsRows: false, 1 / unit, arena, job)
        {
            Unit = unit,
            TotalVariance = variances.Sum() / unit,
        };
    }

    private static Covariance<T> OfData(Block<T> data, Arena arena, Job job)
    {
        if (data.Rows < 2 || data.Columns == 0)
        {
            throw new InputException($"data is {data.Rows} x {data.Columns}; give at least 2 rows and a column");
        }

        RequireFinite(data, "data", job);
        var centred = new Block<T>(arena, data.Rows, data.Columns);
        (T[] means, double[] squares) = (new T[data.Columns], new double[data.Columns]);
        job.For(data.Columns, data.Span.Length, j =>
        {
            // Measured from the first row, a constant column is exactly zero.
            Span<T> column = centred.Column(j);
            TensorPrimitives.Subtract(data.Column(j), data[0, j], column);
            T shift = Scalar.Times(1.0 / data.Rows, TensorPrimitives.Sum<T>(column));
            TensorPrimitives.Subtract(column, shift, column);
            (means[j], squares[j]) = (data[0, j] + shift, Vectors.Dot(Scalar.Reals(column), Scalar.Reals(column)));
        });

        double largest = TensorPrimitives.Max<double>(squares),
            unit = CheckedUnit(largest / (data.Rows - 1), "data");
        bool wide = data.Columns > data.Rows;
        Block<T> source = wide ? centred : new Block<T>(arena, data.Columns, data.Columns);
        if (!wide)
        {
            new Blas(arena, job).MultiplyHermitian(centred, centred, source, Adjoint.Left);
        }

        return new Covariance<T>(source, wide, 1 / largest, arena, job)
        {
            Unit = unit,
            TotalVariance = squares.Sum() / largest,
            Means = means,
        };
    }

    private static InputException Indefinite() =>
        new(
            "covariance is not positive semidefinite; give a covariance matrix, for example one from complete rows instead of pairwise ones"
        );

    public void Multiply(Block<T> vectors, Block<T> products)
    {
        scores =
            !holdsRows || scores.Columns >= vectors.Columns
                ? scores
                : new Block<T>(arena, source.Rows, vectors.Columns);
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

    public (double[] Values, Block<T> Vectors, bool Converged) LeadingEigenpairs(int count)
    {
        // For very wide data X X^H is small, has the same eigenvalues, and costs less to form than an eigensolve through X.
        bool isDual = holdsRows && Size >= 10L * source.Rows && source.Rows <= 2000 && count <= source.Rows;
        Covariance<T> matrix = isDual
            ? new(new Block<T>(arena, source.Rows, source.Rows), holdsRows: false, factor, arena, job)
            : this;
        if (isDual)
        {
            blas.MultiplyHermitian(source, source, matrix.source, Adjoint.Right);
        }

        var solver = new HermitianEigensolver<T>(matrix, count, arena, job);
        bool converged = solver.Solve(1e-12);
        Block<T> vectors = isDual ? new(arena, Size, count) : solver.Eigenvectors;
        if (isDual)
        {
            blas.Multiply(source, solver.Eigenvectors, vectors, Adjoint.Left, Math.Sqrt(factor));
            Enumerable.Range(0, count).ToList().ForEach(j => vectors.Orthonormalize(j));
        }

        return ([.. solver.Values.Span], vectors, converged);
    }

    /// <summary>share S + ridge I as a new matrix.</summary>
    public Block<T> ToMatrix(Arena owner, double share, double ridge)
    {
        var matrix = new Block<T>(owner, Size, Size);
        if (holdsRows)
        {
            blas.MultiplyHermitian(source, source, matrix, Adjoint.Left, share * factor);
        }
        else
        {
            Vectors.Scale(share * factor, source.Reals, matrix.Reals);
        }

        for (int i = 0; i < Size; i++)
        {
            matrix[i, i] += Scalar.From<T>(ridge);
        }

        return matrix;
    }

    /// <summary>(1 - share) S + share (mean variance) I, as a stored matrix.</summary>
    public Covariance<T> Shrunk(double share)
    {
        double mean = TotalVariance / Size,
            largest = 1 - share + (share * mean);
        return new(ToMatrix(arena, 1 - share, share * mean), holdsRows: false, 1 / largest, arena, job)
        {
            Unit = Unit * largest,
            TotalVariance = TotalVariance / largest,
            Means = Means,
        };
    }

    /// <summary>Whether every eigenvalue is above this share of the trace.</summary>
    public bool Exceeds(double share)
    {
        using var temporary = new Arena();
        return new Blas(temporary, job).IsPositiveDefinite(
            ToMatrix(temporary, share: 1, ridge: -share * TotalVariance)
        );
    }

    /// <summary>Refuses a given matrix with an eigenvalue below -1e-9 times the trace. Data cannot have one.</summary>
    public void RequireSemidefinite()
    {
        if (Means.Length == 0 && !Exceeds(-1e-9))
        {
            throw Indefinite();
        }
    }

    private static double CheckedUnit(double variance, string name) =>
        variance is > 1e-280 and < 1e280
            ? variance
            : throw new InputException(
                $"{name} has no variance, or one too small or too large to compute with; give variables that vary, on a moderate scale"
            );

    private static void RequireFinite(Block<T> matrix, string name, Job job) =>
        job.For(matrix.Columns, matrix.Span.Length, j =>
        {
            if (!TensorPrimitives.IsFiniteAll<double>(Scalar.Reals(matrix.Column(j))))
            {
                throw new InputException(
                    $"{name} has a missing or infinite value in column {j + 1}; remove or impute it"
                );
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
                        throw new InputException(
                            $"covariance is not symmetric (Hermitian, if complex) at row {i + 1}, column {j + 1}; give a covariance matrix, or say that it holds data"
                        );
                    }
                }
            }
        });
    }
}
