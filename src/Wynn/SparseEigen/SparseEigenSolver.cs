using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>Maximises trace(U^H S U diag(d)) - sum of rho_j |u_j|_0 over orthonormal U. Each solve starts where the last ended.</summary>
internal sealed class SparseEigenSolver<T>
    where T : unmanaged, INumberBase<T>
{
    private const int MostRefills = 5;

    private readonly Covariance<T> covariance;
    private readonly SparseEigenOptions options;
    private readonly Job job;
    private readonly Block<T> standard,
        vectors;
    private readonly double[] values,
        weights;
    private readonly int[]? cardinality;
    private readonly bool eigenpairsConverged;

    public SparseEigenSolver(
        Covariance<T> covariance,
        SparseEigenOptions options,
        ReadOnlySpan<T> start,
        Arena arena,
        Job job
    )
    {
        (this.covariance, this.options, this.job, weights) = (covariance, options, job, ChooseWeights(options));
        cardinality = options.Cardinality is null
            ? null
            : options.PerComponent(
                options.Cardinality,
                "card",
                count => count >= 1 && count <= covariance.Size,
                $"from 1 to the {covariance.Size} variables"
            );
        (values, standard, eigenpairsConverged) = covariance.LeadingEigenpairs(options.Components);
        int rank = values.Count(value => value > 1e-11 * values[0]);
        if (rank < options.Components)
        {
            throw new InputException($"q is {options.Components}, but the covariance has rank {rank}; lower q");
        }

        Signs.Apply(standard);
        vectors = standard.Clone(arena);
        if (!start.IsEmpty)
        {
            SetStart(start);
        }
    }

    public IReadOnlyList<double> Values => values;

    public Block<T> SparseVectors => vectors;

    public SparseEigenResult<T> Solve(double[] rho)
    {
        using var arena = new Arena();
        var continuation = new Continuation<T>(
            new SparseMap<T>(covariance, weights, values, arena, job),
            vectors,
            options,
            job
        );

        // rho_j = rho max(diag S) (lambda_j / lambda_1) (d_j / d_1), where max(diag S) is the unit.
        double[] strengths =
        [
            .. rho.Select(
                (value, j) => cardinality is null ? value * values[j] / values[0] * weights[j] / weights[0] : 0
            ),
        ];
        bool isPenalized = cardinality?.Any(count => count < covariance.Size)
            ?? strengths.Any(strength => strength > 0);
        for (int k = 0; k < Penalty.Stages.Length && isPenalized; k++)
        {
            continuation.RunStage(
                Penalty.Stages[k],
                cardinality is null ? strengths : CardinalityStrengths(k),
                cardinality
            );
        }

        if (!isPenalized)
        {
            standard.Span.CopyTo(vectors.Span);
        }

        continuation.Finish(isPenalized ? Penalty.Stages[^1].Epsilon : 0);
        for (
            int round = 0;
            round < MostRefills && cardinality is not null && TryRefill(continuation.NonZeros, arena);
            round++
        )
        {
            continuation.Finish(0);
        }

        (double[] variances, double[] adjusted) = Variances(arena);
        int[] nonZeros = continuation.NonZeros;
        return new SparseEigenResult<T>
        {
            Vectors = vectors.Span.ToArray(),
            StandardVectors = standard.Span.ToArray(),
            Values = [.. values.Select(value => value * covariance.Unit)],
            ExplainedVariance = [.. adjusted.Select(value => value * covariance.Unit)],
            ExplainedShare = [.. adjusted.Select(value => value / covariance.TotalVariance)],
            NonZeros = nonZeros,
            Objective =
                covariance.Unit
                * variances.Select((variance, j) => (weights[j] * variance) - (strengths[j] * nonZeros[j])).Sum(),
            Means = covariance.Means,
            Evaluations = continuation.Evaluations,
            Converged = continuation.Converged && eigenpairsConverged,
        };
    }

    private static double[] ChooseWeights(SparseEigenOptions options)
    {
        double[] weights = options.Weights is null
            ?
            [
                .. Enumerable
                    .Range(0, options.Components)
                    .Select(j => 1 - (0.5 * j / Math.Max(1, options.Components - 1))),
            ]
            : options.PerComponent(
                options.Weights,
                "d",
                weight => weight is > 1e-12 and < 1e12,
                "positive, between 1e-12 and 1e12"
            );
        return weights.SequenceEqual(weights.OrderDescending())
            ? weights
            : throw new InputException("d increases; give weights that do not, since they order the components");
    }

    // Only entries beyond the wanted number are penalised: at first gently, so that they can still trade places, and at last by far more than any is worth.
    private double[] CardinalityStrengths(int stage) =>
        [.. cardinality!.Select((count, j) => weights[j] * values[j] / count * Math.Pow(3, stage - 3))];

    // Two columns cannot share just one variable, so orthogonality can leave a column short. Seeds the entries that pull hardest
    // among those that make no such pair.
    private bool TryRefill(int[] nonZeros, Arena arena)
    {
        var pull = new Block<T>(arena, vectors.Rows, vectors.Columns);
        covariance.Multiply(vectors, pull);
        IEnumerable<int> rows = Enumerable.Range(0, vectors.Rows),
            columns = Enumerable.Range(0, vectors.Columns);
        bool changed = false;
        foreach (int j in columns.Where(j => nonZeros[j] < cardinality![j]))
        {
            int[] strangers =
            [
                .. columns.Where(k =>
                    k == j || rows.Count(i => vectors[i, j] != T.Zero && vectors[i, k] != T.Zero) < 2
                ),
            ];
            IEnumerable<int> free = rows.Where(i =>
                Scalar.Magnitude(pull[i, j]) > 1e-6 * values[j] && strangers.All(k => vectors[i, k] == T.Zero)
            );
            foreach (
                int i in free.OrderByDescending(i => Scalar.Magnitude(pull[i, j])).Take(cardinality![j] - nonZeros[j])
            )
            {
                (vectors[i, j], changed) = (Scalar.Times(0.1 / values[0], pull[i, j]), true);
            }
        }

        return changed;
    }

    private void SetStart(ReadOnlySpan<T> start)
    {
        if (start.Length != vectors.Span.Length)
        {
            throw new InputException(
                $"start must be {vectors.Rows} x {vectors.Columns}: a row per variable and a column per component"
            );
        }

        start.CopyTo(vectors.Span);
        for (int j = 0; j < vectors.Columns; j++)
        {
            if (
                !double.IsNormal(Vectors.Normalize(Scalar.Reals(vectors.Column(j))))
                || vectors.Orthonormalize(j) < 1e-8
            )
            {
                throw new InputException(
                    $"start has a column ({j + 1}) that is not finite or depends on the earlier ones; give independent columns"
                );
            }
        }
    }

    // Scores are correlated, so each is credited with what is left after regression on the earlier ones (Zou, Hastie and Tibshirani 2006).
    private (double[] Plain, double[] Adjusted) Variances(Arena arena)
    {
        int count = vectors.Columns;
        Block<T> product = new(arena, vectors.Rows, count),
            gram = new(arena, count, count);
        covariance.Multiply(vectors, product);
        new Blas(arena, job).Multiply(vectors, product, gram, Adjoint.Left);
        double[] plain = [.. Enumerable.Range(0, count).Select(j => Scalar.Real(gram[j, j]))],
            adjusted = new double[count];
        for (int j = 0; j < count; j++)
        {
            adjusted[j] = Scalar.Real(gram[j, j]) is var left && left > 1e-12 * plain[j] ? left : 0;
            for (int k = j + 1; k < count && adjusted[j] > 0; k++)
            {
                Scalar.AddScaled(Scalar.Times(-1 / adjusted[j], gram[j, k]), gram.Column(j), gram.Column(k));
            }
        }

        return (plain, adjusted);
    }
}
