using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Looks for better supports of the given sizes than the continuation found. That follows the ordinary eigenvectors,
/// and the best few variables are often not their largest entries. Every start climbs by quick values, and the best
/// summits are then polished by full refits.
/// </summary>
internal sealed class SupportSearch<T>
    where T : unmanaged, INumberBase<T>
{
    private const int UsualStarts = 20;
    private const int PolishedSummits = 4;

    // Where S is not stored, the search keeps to about this many variables. Beyond the second number it is not made.
    private const int UsualVariables = 1000;
    private const int MostVariables = 4000;

    private readonly SupportProblem<T> problem;
    private readonly int[] variables;
    private readonly Job job;

    private SupportSearch(SupportProblem<T> problem, int[] variables, Job job)
    {
        this.problem = problem;
        this.variables = variables;
        this.job = job;
    }

    /// <summary>Replaces the vectors if there are better ones, and tells whether it did.</summary>
    /// <param name="known">The vectors, and then any others that the result must be no worse than.</param>
    public static bool TryImprove(
        Covariance<T> covariance,
        double[] weights,
        int[] cardinality,
        Block<T>[] known,
        SparseEigenOptions options,
        Job job
    )
    {
        using var arena = new Arena();
        int[] variables = ChooseVariables(covariance, cardinality, known, arena);
        if (covariance.Stored is null && variables.Length > MostVariables)
        {
            return false;
        }

        Block<T> matrix = covariance.Stored ?? new Block<T>(arena, variables.Length, variables.Length);
        double factor = 1;
        if (covariance.Stored is null)
        {
            covariance.CopyPart(variables, matrix);
        }
        else
        {
            factor /= variables.Max(i => Scalar.Real(matrix[i, i]));
        }

        var search = new SupportSearch<T>(new(matrix, factor, weights, cardinality), variables, job);
        return search.TryImprove(known, options, arena);
    }

    private bool TryImprove(Block<T>[] known, SparseEigenOptions options, Arena arena)
    {
        var local = new LocalSearch<T>(problem, arena, job);
        Candidate<T>?[] given = [.. known.Select(vectors => Read(vectors, local.Fitter))];
        Candidate<T>[] summits =
        [
            .. ClimbFromStarts((options.Starts ?? AffordableStarts()) - 1, options.Seed)
                .OrderByDescending(summit => summit.Value)
                .DistinctBy(summit => summit.Key)
                .Take(PolishedSummits),
        ];

        Candidate<T>? best = null;
        int mostRefits = 0;
        foreach (Candidate<T> summit in given.OfType<Candidate<T>>().Concat(summits))
        {
            mostRefits += AffordableRefits();
            Candidate<T> polished = local.Polish(summit, mostRefits);
            best = best is null || polished.Beats(best) ? polished : best;
        }

        if (best is null || (given[0] is { } current && Fits(known[0]) && !best.Beats(current)))
        {
            return false;
        }

        Write(best, known[0]);
        return true;
    }

    private IEnumerable<Candidate<T>> ClimbFromStarts(int count, long seed)
    {
        if (count == 0)
        {
            return [];
        }

        var starts = new SupportStarts<T>(problem, count, seed, job);
        var summits = new Candidate<T>?[count];
        int finished = 0;
        job.For(count, 100.0 * count * problem.WorkOfMove, start =>
        {
            job.Report("starts", Volatile.Read(ref finished), count);
            using var arena = new Arena();
            var local = new LocalSearch<T>(problem, arena, job.Nested());
            summits[start] = starts.Build(start, local.Fitter) is { } first ? local.Climb(first) : null;
            Interlocked.Increment(ref finished);
        });
        return summits.OfType<Candidate<T>>();
    }

    private int AffordableStarts() => (int)Math.Clamp(1e7 / problem.WorkOfMove, 1, UsualStarts);

    // Keeping q columns orthonormal costs q^3 for each variable.
    private int AffordableRefits()
    {
        double size = Math.Min(problem.Size, problem.Cardinality.Sum(count => (double)count));
        return (int)Math.Clamp(1e5 / (size * (Math.Pow(problem.Count, 3) + size)), 1, 50);
    }

    private bool Fits(Block<T> vectors) =>
        Enumerable.Range(0, problem.Count).All(j => NonZeros(vectors.Column(j)) <= problem.Cardinality[j]);

    private static int NonZeros(ReadOnlySpan<T> column) => column.Length - column.Count(T.Zero);

    // Orthonormal vectors as they are, or if they have too many non-zeros, a fit on their largest entries.
    private Candidate<T>? Read(Block<T> vectors, SupportFitter<T> fitter)
    {
        int[][] supports =
        [
            .. problem.Cardinality.Select(
                (size, j) => LargestEntries(vectors, j, size).Select(i => Array.BinarySearch(variables, i)).ToArray()
            ),
        ];
        return Fits(vectors)
            ? problem.Weigh([
                .. supports.Select(
                    (support, j) => problem.ToVector(support, [.. support.Select(a => vectors[variables[a], j])])
                ),
            ])
            : fitter.Fit(supports, parent: null);
    }

    private void Write(Candidate<T> candidate, Block<T> vectors)
    {
        vectors.Span.Clear();
        for (int j = 0; j < problem.Count; j++)
        {
            foreach ((int a, T entry) in candidate.Columns[j].Support.Zip(candidate.Columns[j].Entries))
            {
                vectors[variables[a], j] = Scalar.Magnitude(entry) > 1e-14 ? entry : T.Zero;
            }
        }
    }

    private static int[] LargestEntries(Block<T> vectors, int column, int most) =>
        Supports.Highest(
            Array.ConvertAll(vectors.Column(column).ToArray(), Scalar.Magnitude),
            Math.Min(most, NonZeros(vectors.Column(column)))
        );

    // All of them if possible. Otherwise those in use, those that pull hardest, and those of the largest variance.
    private static int[] ChooseVariables(Covariance<T> covariance, int[] cardinality, Block<T>[] known, Arena arena)
    {
        if (covariance.Stored is not null || covariance.Size <= UsualVariables)
        {
            return [.. Enumerable.Range(0, covariance.Size)];
        }

        var pulls = new Block<T>(arena, covariance.Size, cardinality.Length);
        covariance.Multiply(known[0], pulls);
        var chosen = new SortedSet<int>(Supports.Ranked(covariance.Variances, UsualVariables / 2));
        for (int j = 0; j < cardinality.Length; j++)
        {
            chosen.UnionWith(LargestEntries(pulls, j, cardinality[j] + (UsualVariables / 2 / cardinality.Length)));
            chosen.UnionWith(known.SelectMany(vectors => LargestEntries(vectors, j, cardinality[j])));
        }

        return [.. chosen];
    }
}
