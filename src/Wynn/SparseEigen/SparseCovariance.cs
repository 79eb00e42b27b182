using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// The estimate V diag(xi) V^H of a covariance matrix whose q leading eigenvectors are sparse (Benidis et al. 2016),
/// for double or Complex entries. Given those, the other vectors and xi minimise the Gaussian loss
///     log det(estimate) + trace(S estimate^-1),
/// with the leading xi in order and above the rest. That is the loss of the vignette's section 3.2, whose penalty on
/// the non-zeros is replaced by a test of each entry.
/// <code>
/// S  m x m  the sample covariance       U   m x q  the sparse leading eigenvectors
/// V  m x m  U, then the other vectors   xi  m      the eigenvalues of the estimate
/// </code>
/// 1. Start U by sparse PCA (SparseEigenSolver).
/// 2. Choose its zeros and refit its other entries, until the zeros settle (ZeroScreen).
/// 3. The eigenvector step: complete V by the eigenvectors of S on the complement of U.
/// 4. The eigenvalue step: xi is the isotonic regression of diag(V^H S V) (OrderedEigenvalues).
/// </summary>
public static class SparseCovariance
{
    /// <summary>Estimates the covariance matrix of real or complex variables.</summary>
    public static unsafe SparseCovarianceResult<T> Fit<T>(
        SparseInput<T> input,
        SparseEigenOptions? options = null,
        Execution? execution = null
    )
        where T : unmanaged, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(input);
        options ??= new();
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        fixed (T* entries = input.Entries.Span)
        {
            var covariance = Covariance<T>.Of(entries, input, arena, job);
            options.Validate(covariance.Size);
            return Solve(covariance, options, options.CheckedRho(options.Rho), arena, job);
        }
    }

    private static SparseCovarianceResult<T> Solve<T>(
        Covariance<T> covariance,
        SparseEigenOptions options,
        double[] rho,
        Arena arena,
        Job job
    )
        where T : unmanaged, INumberBase<T>
    {
        covariance = ShrunkAndDefinite(covariance, options.Shrinkage);
        Block<T> matrix = covariance.ToMatrix(arena, share: 1, ridge: 0);
        SparseEigenOptions plain = options with { Cardinality = null, Weights = null, Starts = null };
        var solver = new SparseEigenSolver<T>(covariance, plain, start: [], arena, job);
        SparseEigenResult<T> start = solver.Solve([.. rho.Select(StartingRho)]);
        Continuation<T> refit = solver.Continue(arena);
        new ZeroScreen<T>(covariance, matrix, solver, rho, arena, job).Settle(refit);

        double[] variances = CompleteBasis(matrix, solver.SparseVectors, solver.Values[0], arena, job);
        Block<T> basis = matrix;
        double[] values = [.. OrderedEigenvalues.Fit(variances).Select(value => value * covariance.Unit)];
        var scratch = new Block<T>(arena, basis.Rows, basis.Rows);
        return new SparseCovarianceResult<T>
        {
            Vectors = basis.Span.ToArray(),
            Values = values,
            Covariance = Spectral.Compose(basis, values, scratch, job),
            Precision = Spectral.Compose(basis, [.. values.Select(value => 1 / value)], scratch, job),
            NonZeros = refit.NonZeros,
            Loss = values
                .Zip(variances, (value, variance) => Math.Log(value) + (variance * covariance.Unit / value))
                .Sum(),
            Means = covariance.Means,
            Evaluations = start.Evaluations + refit.Evaluations,
            Converged = start.Converged && refit.Converged,
        };
    }

    // Sparse PCA starts the search for zeros. It must untangle vectors of close eigenvalues, but not bend dense ones
    // far.
    private static double StartingRho(double rho) => rho > 0 ? Math.Clamp(0.4 * rho, 0.1, 0.25) : 0;

    private static Covariance<T> ShrunkAndDefinite<T>(Covariance<T> covariance, double shrinkage)
        where T : unmanaged, INumberBase<T>
    {
        Covariance<T> shrunk = covariance.Shrunk(shrinkage);
        bool isDefinite = shrunk.Exceeds(1e-14);
        if (shrinkage > 0 || !isDefinite)
        {
            covariance.RequireSemidefinite();
        }

        return isDefinite
            ? shrunk
            : throw new InputException(
                $"{Named.Covariance} is singular, as it is with no more samples than variables; "
                    + "set shrinkage above 0, such as 0.1"
            );
    }

    // Overwrites S by the leading vectors and then its eigenvectors on their complement. Returns the variance along
    // each.
    private static double[] CompleteBasis<T>(Block<T> matrix, Block<T> leading, double largest, Arena arena, Job job)
        where T : unmanaged, INumberBase<T>
    {
        // P S P + 2 largest U U^H = S - U B^H - B U^H, with B = S U - U (U^H S U / 2 + largest I).
        // Its first q eigenvectors span U.
        var blas = new Blas(arena, job);
        var product = new Block<T>(arena, leading.Rows, leading.Columns);
        var gram = new Block<T>(arena, leading.Columns, leading.Columns);
        blas.Multiply(matrix, leading, product);
        blas.Multiply(leading, product, gram, Adjoint.Left);
        blas.Multiply(leading, gram, product, factor: -0.5, keep: 1);
        Vectors.AddScaled(-largest, leading.Reals, product.Reals);
        blas.Multiply(leading, product, matrix, Adjoint.Right, factor: -1, keep: 1);
        blas.Multiply(product, leading, matrix, Adjoint.Right, factor: -1, keep: 1);

        double[] variances = DecomposeDescending(matrix, blas);
        Signs.Apply(matrix);
        leading.Span.CopyTo(matrix.Span);
        for (int j = 0; j < leading.Columns; j++)
        {
            variances[j] = Scalar.Real(gram[j, j]);
        }

        return variances;
    }

    private static double[] DecomposeDescending<T>(Block<T> matrix, Blas blas)
        where T : unmanaged, INumberBase<T>
    {
        Vectors.Scale(-1, matrix.Reals, matrix.Reals);
        return [.. blas.Decompose(matrix).Select(value => -value)];
    }
}
