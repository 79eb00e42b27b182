using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// A checked covariance matrix S, divided by its largest variance so that tolerances are relative. The solvers see it
/// through its products and its submatrices, so that it need not be stored.
/// </summary>
internal abstract class Covariance<T>(Arena arena, Job job) : IHermitianOperator<T>
    where T : unmanaged, INumberBase<T>
{
    // Relative to the largest variance. It lets through the rounding in a matrix that was saved with ten digits.
    protected const double SymmetryTolerance = 1e-8;

    // An eigenvalue below minus this share of the trace is more than rounding.
    protected const double DefinitenessTolerance = 1e-9;

    public int Size => Variances.Length;

    /// <summary>The largest variance, in the caller's units.</summary>
    public double Unit { get; protected init; }

    /// <summary>The diagonal, in units of <see cref="Unit"/>.</summary>
    public double[] Variances { get; protected init; } = [];

    public double TotalVariance => Variances.Sum();

    /// <summary>The column means of data; empty for a matrix.</summary>
    public T[] Means { get; protected init; } = [];

    /// <summary>S over a positive factor, if it is stored in full.</summary>
    public virtual Block<T>? Stored => null;

    protected Arena Arena => arena;

    protected Job Job => job;

    /// <param name="entries">The input's entries, pinned.</param>
    public static unsafe Covariance<T> Of(T* entries, SparseInput<T> input, Arena arena, Job job)
    {
        InputException.ThrowUnless(
            typeof(T) == typeof(double) || Scalar.IsComplex<T>(),
            $"entries of type {typeof(T).Name} are not supported; give double or Complex"
        );
        RequireShape(input);
        if (input.Compressed is { } compressed)
        {
            object covariance = input.HoldsData
                ? CompressedDataCovariance.Of(compressed, arena, job)
                : new CompressedCovariance(compressed, arena, job);
            return (Covariance<T>)covariance;
        }

        var matrix = new Block<T>(entries, input.Rows, input.Columns);
        return input.HoldsData
            ? DenseCovariance<T>.OfData(matrix, arena, job)
            : DenseCovariance<T>.OfMatrix(matrix, arena, job);
    }

    public abstract void Multiply(Block<T> vectors, Block<T> products);

    /// <summary>Writes the rows and columns of S for these variables, which are distinct and increasing.</summary>
    public abstract void CopyPart(ReadOnlySpan<int> variables, Block<T> part);

    public virtual (double[] Values, Block<T> Vectors, bool Converged) LeadingEigenpairs(int count)
    {
        var solver = new HermitianEigensolver<T>(this, count, arena, job);
        bool converged = solver.Solve(1e-12);
        return ([.. solver.Values.Span], solver.Eigenvectors, converged);
    }

    /// <summary>share S + ridge I as a new matrix.</summary>
    public Block<T> ToMatrix(Arena owner, double share, double ridge)
    {
        var matrix = new Block<T>(owner, Size, Size);
        CopyPart([.. Enumerable.Range(0, Size)], matrix);
        for (int j = 0; j < Size; j++)
        {
            if (share != 1)
            {
                Vectors.Scale(share, Scalar.Reals(matrix.Column(j)), Scalar.Reals(matrix.Column(j)));
            }

            matrix[j, j] += Scalar.From<T>(ridge);
        }

        return matrix;
    }

    /// <summary>(1 - share) S + share (mean variance) I, as a stored matrix.</summary>
    public Covariance<T> Shrunk(double share)
    {
        if (share == 0 && Stored is not null)
        {
            return this;
        }

        Block<T> matrix = ToMatrix(arena, 1 - share, share * TotalVariance / Size);
        return DenseCovariance<T>.OfChecked(matrix, Unit, Means, arena, job);
    }

    /// <summary>Whether every eigenvalue is above this share of the trace.</summary>
    public bool Exceeds(double share)
    {
        using var temporary = new Arena();
        Block<T> shifted = ToMatrix(temporary, share: 1, ridge: -share * TotalVariance);
        return new Blas(temporary, job).IsPositiveDefinite(shifted);
    }

    /// <summary>Refuses a given matrix with a negative eigenvalue. Data cannot have one.</summary>
    public void RequireSemidefinite()
    {
        if (Means.Length == 0 && !IsSemidefinite())
        {
            throw Indefinite();
        }
    }

    protected virtual bool IsSemidefinite() => Exceeds(-DefinitenessTolerance);

    protected static double UnitOfMatrix(double[] variances) =>
        variances.Min() < -SymmetryTolerance * variances.Max()
            ? throw Indefinite()
            : CheckedUnit(variances.Max(), Named.Covariance);

    protected static double CheckedUnit(double variance, string name) =>
        variance is > 1e-280 and < 1e280
            ? variance
            : throw new InputException(
                $"{name} has no variance, or one too small or too large to compute with; "
                    + "give variables that vary, on a moderate scale"
            );

    protected static double[] Divided(double[] values, double unit) => [.. values.Select(value => value / unit)];

    protected static InputException NotFinite(string name, int column) =>
        new($"{name} has a missing or infinite value in column {column + 1}; remove or impute it");

    protected static InputException NotSymmetric(int row, int column) =>
        new(
            $"{Named.Covariance} is not symmetric (Hermitian, if complex) at row {row + 1}, column {column + 1}; "
                + "give a covariance matrix, or say that it holds data"
        );

    private static InputException Indefinite() =>
        new(
            $"{Named.Covariance} is not positive semidefinite; give a covariance matrix, "
                + "for example one from complete rows instead of pairwise ones"
        );

    private static void RequireShape(SparseInput<T> input)
    {
        string shape = $"{input.Rows} x {input.Columns}";
        int length = input.Entries.Length;
        InputException.ThrowUnless(
            input.Compressed is not null
                || (input.Rows >= 0 && (long)input.Rows * input.Columns == length && length <= int.MaxValue / 2),
            $"a matrix of {shape} does not fit {length} entries, or is above the size limit"
        );
        InputException.ThrowUnless(
            !input.HoldsData || (input.Rows >= 2 && input.Columns > 0),
            $"{Named.Data} is {shape}; give at least 2 rows and a column"
        );
        InputException.ThrowUnless(
            input.HoldsData || (input.Rows == input.Columns && input.Rows > 0),
            $"{Named.Covariance} is {shape}; give a square matrix, or say that it holds data"
        );
    }
}
