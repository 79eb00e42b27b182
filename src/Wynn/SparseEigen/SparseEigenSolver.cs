using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Maximises trace(U^H S U diag(d)) - sum of rho_j |u_j|_0 over orthonormal U (m x q), or the first term alone with
/// |u_j|_0 at most card_j. Each solve starts where the last ended.
/// </summary>
internal sealed class SparseEigenSolver<T>
    where T : unmanaged, INumberBase<T>
{
    private const int MostRefills = 5;

    private readonly Covariance<T> covariance;
    private readonly SparseEigenOptions options;
    private readonly Job job;
    private readonly Block<T> standard;
    private readonly Block<T> vectors;
    private readonly Block<T>? givenStart;
    private readonly double[] values;
    private readonly double[] weights;
    private readonly int[]? cardinality;
    private readonly bool eigenpairsConverged;
    private readonly SparseEigenReport<T> report;

    public SparseEigenSolver(
        Covariance<T> covariance,
        SparseEigenOptions options,
        ReadOnlySpan<T> start,
        Arena arena,
        Job job
    )
    {
        this.covariance = covariance;
        this.options = options;
        this.job = job;
        weights = ChooseWeights(options);
        cardinality = options.Cardinality is null
            ? null
            : options.PerComponent(
                options.Cardinality,
                Named.Cardinality,
                count => count >= 1 && count <= covariance.Size,
                $"from 1 to the {covariance.Size} variables"
            );
        (values, standard, eigenpairsConverged) = covariance.LeadingEigenpairs(options.Components);
        int rank = values.Count(value => value > 1e-11 * values[0]);
        if (rank < options.Components)
        {
            throw new InputException(
                $"{Named.Components} is {options.Components}, but the covariance has rank {rank}; "
                    + $"lower {Named.Components}"
            );
        }

        Signs.Apply(standard);
        vectors = standard.Clone(arena);
        report = new SparseEigenReport<T>(covariance, vectors, standard, values, weights, job);
        if (!start.IsEmpty)
        {
            SetStart(start);
            givenStart = WithoutRounding(vectors.Clone(arena));
        }
    }

    public IReadOnlyList<double> Values => values;

    public Block<T> SparseVectors => vectors;

    public Block<T> StandardVectors => standard;

    /// <summary>A continuation that moves <see cref="SparseVectors"/>.</summary>
    public Continuation<T> Continue(Arena arena) => new(covariance, weights, values, vectors, options, arena, job);

    public SparseEigenResult<T> Solve(double[] rho)
    {
        using var arena = new Arena();
        Continuation<T> continuation = Continue(arena);
        double[] strengths = cardinality is null ? report.Strengths(rho) : new double[rho.Length];
        if (cardinality?.Any(count => count < covariance.Size) is true)
        {
            SolveForCardinality(continuation, cardinality, arena);
        }
        else if (strengths.Any(strength => strength > 0))
        {
            SolveForPenalty(continuation, strengths, arena);
        }
        else
        {
            standard.Span.CopyTo(vectors.Span);
            continuation.Finish(0);
        }

        return report.ToResult(continuation, strengths, eigenpairsConverged);
    }

    private void SolveForCardinality(Continuation<T> continuation, int[] counts, Arena arena)
    {
        continuation.Run(CardinalityStrengths, counts);
        for (int round = 0; round < MostRefills && TryRefill(continuation.NonZeros, arena); round++)
        {
            continuation.Finish(0);
        }

        Block<T>[] known = givenStart is { } start ? [vectors, start] : [vectors];
        if (SupportSearch<T>.TryImprove(covariance, weights, counts, known, options, job))
        {
            continuation.Finish(0);
        }
    }

    private void SolveForPenalty(Continuation<T> continuation, double[] strengths, Arena arena)
    {
        continuation.Run(_ => strengths);
        int starts = options.Starts ?? 1;
        if (starts == 1 && givenStart is null)
        {
            return;
        }

        Block<T> best = vectors.Clone(arena);
        double highest = report.Objective(strengths, continuation.NonZeros);
        void KeepIfBetter()
        {
            double objective = report.Objective(strengths, continuation.NonZeros);
            if (objective > highest + (1e-9 * weights[0] * values[0]))
            {
                highest = objective;
                vectors.Span.CopyTo(best.Span);
            }
        }

        // The first, smooth stages can lead away from a good start.
        if (givenStart is { } given)
        {
            given.Span.CopyTo(vectors.Span);
            if (continuation.TryFinish(0))
            {
                KeepIfBetter();
            }
        }

        for (int start = 1; start < starts; start++)
        {
            job.Report("starts", start, starts);
            SetRandomStart(new SplitMix(options.Seed, start));
            continuation.Run(_ => strengths);
            KeepIfBetter();
        }

        best.Span.CopyTo(vectors.Span);
    }

    // Each column is what S makes of one variable. A dense random start would only lead back to the eigenvectors.
    private void SetRandomStart(SplitMix random)
    {
        using var arena = new Arena();
        var picks = new Block<T>(arena, vectors.Rows, vectors.Columns);
        for (int j = 0; j < picks.Columns; j++)
        {
            picks[random.Next(picks.Rows), j] = T.One;
        }

        covariance.Multiply(picks, vectors);
        foreach (ref double entry in vectors.Reals)
        {
            // It keeps the columns independent.
            entry += 1e-6 * (random.NextDouble() - 0.5);
        }

        for (int j = 0; j < vectors.Columns; j++)
        {
            vectors.Orthonormalize(j);
        }
    }

    private static double[] ChooseWeights(SparseEigenOptions options)
    {
        // By default they fall evenly from 1 to 0.5.
        int steps = Math.Max(1, options.Components - 1);
        double[] weights = options.Weights is null
            ? [.. Enumerable.Range(0, options.Components).Select(j => 1 - (0.5 * j / steps))]
            : options.PerComponent(
                options.Weights,
                Named.ComponentWeights,
                weight => weight is > 1e-12 and < 1e12,
                "positive, between 1e-12 and 1e12"
            );
        return weights.SequenceEqual(weights.OrderDescending())
            ? weights
            : throw new InputException(
                $"{Named.ComponentWeights} increases; give weights that do not, since they order the components"
            );
    }

    // Only entries beyond the wanted number are penalised: at first gently, so that they can still trade places, and at
    // last by far more than any is worth.
    private double[] CardinalityStrengths(int stage) =>
        [.. cardinality!.Select((count, j) => weights[j] * values[j] / count * Math.Pow(3, stage - 3))];

    // Two columns cannot share just one variable, so orthogonality can leave a column short. Seeds the entries that
    // pull hardest among those that make no such pair.
    private bool TryRefill(int[] nonZeros, Arena arena)
    {
        var pull = new Block<T>(arena, vectors.Rows, vectors.Columns);
        covariance.Multiply(vectors, pull);
        IEnumerable<int> rows = Enumerable.Range(0, vectors.Rows);
        IEnumerable<int> columns = Enumerable.Range(0, vectors.Columns);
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
            int missing = cardinality![j] - nonZeros[j];
            foreach (int i in free.OrderByDescending(i => Scalar.Magnitude(pull[i, j])).Take(missing))
            {
                vectors[i, j] = Scalar.Times(0.1 / values[0], pull[i, j]);
                changed = true;
            }
        }

        return changed;
    }

    private void SetStart(ReadOnlySpan<T> start)
    {
        if (start.Length != vectors.Span.Length)
        {
            throw new InputException(
                $"{Named.Start} must be {vectors.Rows} x {vectors.Columns}: a row per variable and a "
                    + "column per component"
            );
        }

        start.CopyTo(vectors.Span);
        for (int j = 0; j < vectors.Columns; j++)
        {
            double length = Vectors.Normalize(Scalar.Reals(vectors.Column(j)));
            if (!double.IsNormal(length) || vectors.Orthonormalize(j) < 1e-8)
            {
                throw new InputException(
                    $"{Named.Start} has a column ({j + 1}) that is not finite or depends on the earlier ones; "
                        + "give independent columns"
                );
            }
        }
    }

    // Gram-Schmidt leaves traces in the zeros of columns that were orthogonal already.
    private static Block<T> WithoutRounding(Block<T> start)
    {
        foreach (ref T entry in start.Span)
        {
            entry = Scalar.Magnitude(entry) > 1e-12 ? entry : T.Zero;
        }

        return start;
    }
}
