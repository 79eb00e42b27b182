using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>The Gaussian estimate of a covariance matrix whose leading eigenvectors are sparse (Benidis et al. 2016), for double or Complex entries.</summary>
public static class SparseCovariance
{
    // On the scale of rho in sparse PCA. Uncapped, the penalty's true optimum is one non-zero per vector (docs/sparse-pca.md).
    private const double MostStrength = 0.4;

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
        covariance.RequireSemidefinite();
        covariance = covariance.Shrunk(options.Shrinkage);
        InputException.ThrowUnless(
            covariance.Exceeds(1e-14),
            "covariance is singular, as it is with no more samples than variables; set shrinkage above 0, such as 0.1"
        );
        Block<T> matrix = covariance.ToMatrix(arena, share: 1, ridge: 0),
            basis = new(arena, matrix.Rows, matrix.Rows);
        var solver = new SparseEigenSolver<T>(
            covariance,
            options with
            {
                Cardinality = null,
                Weights = null,
            },
            start: [],
            arena,
            job
        );

        // sparseEigen's penalty is 10 rho |S|_F lambda_j / lambda_1 on the likelihood, where variance counts at one over the noise.
        double noise =
            Math.Max(covariance.TotalVariance - solver.Values.Sum(), 0)
            / Math.Max(1, covariance.Size - options.Components);
        double nominal = 10 * Vectors.Norm(matrix.Reals) * covariance.Unit * noise;
        SparseEigenResult<T> leading = solver.Solve([.. rho.Select(value => value * Math.Min(nominal, MostStrength))]);
        var blas = new Blas(arena, job);
        double[] variances = CompleteBasis(matrix, solver.SparseVectors, solver.Values[0], basis, arena, blas);
        double[] values = [.. OrderedEigenvalues.Fit(variances).Select(value => value * covariance.Unit)];
        return new SparseCovarianceResult<T>
        {
            Vectors = basis.Span.ToArray(),
            Values = values,
            Covariance = Compose(basis, values, value => value, arena, blas).Span.ToArray(),
            Precision = Compose(basis, values, value => 1 / value, arena, blas).Span.ToArray(),
            NonZeros = leading.NonZeros,
            Loss = values
                .Zip(variances, (value, variance) => Math.Log(value) + (variance * covariance.Unit / value))
                .Sum(),
            Means = covariance.Means,
            Evaluations = leading.Evaluations,
            Converged = leading.Converged,
        };
    }

    // Fills the basis with the leading vectors and then the eigenvectors of S on their complement. Returns the variance along each.
    private static double[] CompleteBasis<T>(
        Block<T> matrix,
        Block<T> leading,
        double largest,
        Block<T> basis,
        Arena arena,
        Blas blas
    )
        where T : unmanaged, INumberBase<T>
    {
        // P S P + 2 largest U U^H = S - U B^H - B U^H, with B = S U - U (U^H S U / 2 + largest I). Its first q eigenvectors span U.
        Block<T> product = new(arena, leading.Rows, leading.Columns),
            gram = new(arena, leading.Columns, leading.Columns);
        blas.Multiply(matrix, leading, product);
        blas.Multiply(leading, product, gram, Adjoint.Left);
        blas.Multiply(leading, gram, product, factor: -0.5, keep: 1);
        Vectors.AddScaled(-largest, leading.Reals, product.Reals);
        matrix.Span.CopyTo(basis.Span);
        blas.Multiply(leading, product, basis, Adjoint.Right, factor: -1, keep: 1);
        blas.Multiply(product, leading, basis, Adjoint.Right, factor: -1, keep: 1);

        double[] variances = DecomposeDescending(basis, blas);
        Signs.Apply(basis);
        leading.Span.CopyTo(basis.Span);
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

    // V f(values) V^H
    private static Block<T> Compose<T>(
        Block<T> basis,
        double[] values,
        Func<double, double> function,
        Arena arena,
        Blas blas
    )
        where T : unmanaged, INumberBase<T>
    {
        using var temporary = new Arena();
        Block<T> scaled = new(temporary, basis.Rows, basis.Columns),
            composed = new(arena, basis.Rows, basis.Rows);
        for (int k = 0; k < values.Length; k++)
        {
            Vectors.Scale(function(values[k]), Scalar.Reals(basis.Column(k)), Scalar.Reals(scaled.Column(k)));
        }

        blas.MultiplyHermitian(scaled, basis, composed, Adjoint.Right);
        return composed;
    }
}
