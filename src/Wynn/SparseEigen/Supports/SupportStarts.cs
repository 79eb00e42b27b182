using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Supports to climb from. Each column grows around a seed variable by truncated power steps, which
/// finds a small, tight group of variables that the ordinary eigenvectors overlook.
/// </summary>
internal sealed class SupportStarts<T>(SupportProblem<T> problem, int count, long seed, Job job)
    where T : unmanaged, INumberBase<T>
{
    private const int PowerSteps = 2;

    // A variable is judged by at most this many of its covariances.
    private const int MostCompanions = 16;

    private readonly int[] seeds = RankSeeds(problem, count, job);

    public Candidate<T>? Build(int start, SupportFitter<T> fitter)
    {
        var random = new SplitMix(seed, start);
        double[] scores = new double[problem.Size];
        var columns = new SparseVector<T>[problem.Count];

        // Good supports tend either to avoid each other or to share their largest variables, so starts take turns.
        bool avoids = start % 2 == 0;
        for (int j = 0; j < columns.Length; j++)
        {
            ReadOnlySpan<SparseVector<T>> earlier = columns.AsSpan(0, j);
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i] = random.NextDouble();
            }

            Shun(earlier, scores);
            bool isRandom = start >= seeds.Length;
            int[] support =
                isRandom ? Supports.Highest(scores, problem.Cardinality[j])
                : j == 0 ? [seeds[start]]
                : Supports.Highest(scores, 1);
            SparseVector<T>? column = fitter.Fit(support, earlier, start: null);
            for (int step = 0; step < PowerSteps && column is not null && !isRandom; step++)
            {
                fitter.GetPulls(column, avoids ? [] : earlier, scores);
                Shun(avoids ? earlier : [], scores);
                column = fitter.Fit(Supports.Highest(scores, problem.Cardinality[j]), earlier, column) ?? column;
            }

            if (column is null)
            {
                return null;
            }

            columns[j] = column;
        }

        return problem.Weigh(columns);
    }

    private static void Shun(ReadOnlySpan<SparseVector<T>> columns, double[] scores)
    {
        foreach (SparseVector<T> column in columns)
        {
            foreach (int variable in column.Support)
            {
                scores[variable] = -1;
            }
        }
    }

    // On the support A of its largest covariances, variable i assures the variance |S_Ai|^2 / S_ii. The best come
    // first, but the companions of an earlier seed wait, since they would lead to the same support.
    private static int[] RankSeeds(SupportProblem<T> problem, int count, Job job)
    {
        double[] assured = new double[problem.Size];
        int[][] companions = new int[problem.Size][];
        const int Band = 64;
        job.For((problem.Size + Band - 1) / Band, 2.0 * problem.Size * problem.Size, band =>
        {
            double[] sizes = new double[problem.Size];
            for (int i = band * Band; i < Math.Min(problem.Size, (band + 1) * Band); i++)
            {
                for (int k = 0; k < sizes.Length; k++)
                {
                    sizes[k] = Scalar.Magnitude(problem[k, i]);
                }

                companions[i] = Supports.Ranked(sizes, Math.Min(problem.Cardinality[0], MostCompanions));
                assured[i] = sizes[i] > 0 ? companions[i].Sum(k => sizes[k] * sizes[k]) / sizes[i] : 0;
            }
        });

        var fresh = new List<int>();
        var waiting = new List<int>();
        var covered = new HashSet<int>();
        foreach (int i in Enumerable.Range(0, problem.Size).OrderByDescending(i => assured[i]))
        {
            bool isFresh = !covered.Contains(i) && 2 * fresh.Count < count;
            (isFresh ? fresh : waiting).Add(i);
            covered.UnionWith(isFresh ? companions[i] : []);
        }

        return [.. fresh, .. waiting];
    }
}
