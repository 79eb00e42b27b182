using System.Numerics;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Orthogonal sparse PCA (Benidis et al. 2016; section 3.1 of the sparseEigen vignette), for double or Complex entries.
/// It maximises
///     trace(U^H S U diag(d)) - sum of rho_j |u_j|_0  subject to  U^H U = I.
/// <code>
/// S  m x m  the covariance, stored or known by its products    d    q  decreasing weights, which order the columns
/// U  m x q  the sparse eigenvectors, with columns u_j          rho  q  the price of a non-zero in each column
/// </code>
/// 1. Start from the q ordinary eigenvectors (SparseEigenSolver).
/// 2. Replace the count |u_j|_0 by the smooth penalty g of width epsilon (Penalty).
/// 3. Until the loss settles: majorize g by weights w and step along S U diag(d) - w * U (SparseMap), and return to
///    U^H U = I (Orthogonality).
/// 4. Narrow epsilon and go on from step 3 (Continuation).
/// 5. Fix the zeros, and refit the other entries without the penalty.
/// With a given number of non-zeros, a search over supports follows (SupportSearch).
/// </summary>
public static class SparseEigenvectors
{
    /// <param name="start">m x q, or empty to start from the ordinary eigenvectors.</param>
    public static SparseEigenResult<T> Fit<T>(
        SparseInput<T> input,
        SparseEigenOptions? options = null,
        ReadOnlyMemory<T> start = default,
        Execution? execution = null
    )
        where T : unmanaged, INumberBase<T>
    {
        options ??= new();
        return Solve(input, options, [options.Rho], start, execution)[0];
    }

    /// <summary>
    /// A fit for each rho, in the order given. They are computed from the smallest up, each from the last one's
    /// solution.
    /// </summary>
    public static IReadOnlyList<SparseEigenResult<T>> Path<T>(
        SparseInput<T> input,
        IReadOnlyList<double> rho,
        SparseEigenOptions? options = null,
        Execution? execution = null
    )
        where T : unmanaged, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(rho);
        return rho.Count == 0
            ? throw new InputException("rho is empty; give the values of the path")
            : Solve(
                input,
                (options ?? new()) with
                {
                    Cardinality = null,
                    Starts = null,
                },
                [.. rho.Select(value => new[] { value })],
                default,
                execution
            );
    }

    private static unsafe SparseEigenResult<T>[] Solve<T>(
        SparseInput<T> input,
        SparseEigenOptions options,
        IReadOnlyList<double>[] path,
        ReadOnlyMemory<T> start,
        Execution? execution
    )
        where T : unmanaged, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(input);
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        fixed (T* entries = input.Entries.Span)
        {
            var covariance = Covariance<T>.Of(entries, input, arena, job);
            options.Validate(covariance.Size);
            double[][] rho = [.. path.Select(options.CheckedRho)];
            covariance.RequireSemidefinite();
            var solver = new SparseEigenSolver<T>(covariance, options, start.Span, arena, job);
            var results = new SparseEigenResult<T>[rho.Length];
            foreach (int k in Enumerable.Range(0, rho.Length).OrderBy(k => rho[k][0]))
            {
                results[k] = solver.Solve(rho[k]);
            }

            return results;
        }
    }
}
