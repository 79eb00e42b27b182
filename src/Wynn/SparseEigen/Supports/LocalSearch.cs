using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// Climbs from supports to the best of their neighbours, which mostly differ by one variable, until none is better.
/// </summary>
internal sealed class LocalSearch<T>(SupportProblem<T> problem, Arena arena, Job job)
    where T : unmanaged, INumberBase<T>
{
    // A round of refits tries this many neighbours.
    private const int RefitsPerMove = 8;

    private readonly int mostMoves = (int)Math.Clamp(5e7 / problem.WorkOfMove, 2, 100);
    private readonly double[] pulls = new double[problem.Size];
    private readonly Dictionary<ulong, Candidate<T>> refitted = [];

    public SupportFitter<T> Fitter { get; } = new(problem, arena);

    /// <summary>Climbs by the quick values of <see cref="SupportFitter{T}"/>.</summary>
    public Candidate<T> Climb(Candidate<T> current)
    {
        for (int move = 0; move < mostMoves; move++)
        {
            if (Neighbours(current).MaxBy(neighbour => neighbour.Value) is not { } best || !best.Beats(current))
            {
                break;
            }

            current = best;
        }

        return current;
    }

    /// <summary>
    /// Climbs on by full refits of the most promising neighbours, until this search has made so many.
    /// </summary>
    public Candidate<T> Polish(Candidate<T> current, int mostRefits)
    {
        for (int move = 0; move < mostMoves; move++)
        {
            // Columns that were fitted together cannot be reused one by one.
            Candidate<T> parent = Fitter.Fit(current.CopySupports(), parent: null) ?? current;
            Candidate<T>[] ranked = [.. Neighbours(parent).OrderByDescending(neighbour => neighbour.Value)];
            Candidate<T>? best = ranked
                .Prepend(current)
                .Where(neighbour => neighbour.Overlaps)
                .DistinctBy(neighbour => neighbour.Key)
                .Take(RefitsPerMove)
                .Select(neighbour => Refit(neighbour, mostRefits))
                .Concat(ranked.Take(1))
                .MaxBy(neighbour => neighbour.Value);
            if (best is null || !best.Beats(current))
            {
                break;
            }

            bool hasMoved = best.Key != current.Key;
            current = best;
            if (!hasMoved)
            {
                break;
            }
        }

        return current;
    }

    private Candidate<T> Refit(Candidate<T> candidate, int mostRefits)
    {
        if (!refitted.TryGetValue(candidate.Key, out Candidate<T>? known) && refitted.Count < mostRefits)
        {
            known = problem.Refit(candidate, job);
            refitted[candidate.Key] = known;
        }

        return known ?? candidate;
    }

    private IEnumerable<Candidate<T>> Neighbours(Candidate<T> current)
    {
        for (int j = 0; j < problem.Count; j++)
        {
            job.Checkpoint();
            foreach (int[][] supports in Exchanges(current, j).Concat(Jumps(current, j)))
            {
                if (Fitter.Fit(supports, current) is { } neighbour)
                {
                    yield return neighbour;
                }
            }
        }
    }

    // One of the smallest entries of column j makes way for one of the variables that pull hardest. A fit costs the
    // square of the support's size, so large supports try fewer.
    private IEnumerable<int[][]> Exchanges(Candidate<T> current, int j)
    {
        SparseVector<T> column = current.Columns[j];
        int[] support = column.Support;
        int breadth = Math.Clamp(60 / support.Length, 1, 5);
        Fitter.GetPulls(column, others: [], pulls);
        int[] strongest = Supports.Highest(pulls, problem.Cardinality[j]);
        if (!strongest.SequenceEqual(support))
        {
            yield return With(current.CopySupports(), j, strongest);
        }

        int[] entering = [.. Supports.Ranked(pulls, support.Length + (2 * breadth)).Except(support).Take(2 * breadth)];
        int[] weakest = Supports.Ranked([.. column.Entries.Select(entry => -Scalar.Magnitude(entry))], breadth);
        int[] leaving =
            support.Length < problem.Cardinality[j]
                ? [Supports.None, .. weakest.Select(a => support[a])]
                : [.. weakest.Select(a => support[a])];
        foreach (int newcomer in entering)
        {
            foreach (int leaver in leaving)
            {
                int[][] supports = With(current.CopySupports(), j, Supports.Replace(support, leaver, newcomer));
                yield return supports;
                if (Traded(supports, j, newcomer, leaver) is { } traded)
                {
                    yield return traded;
                }

                if (leaver != Supports.None && Traded(supports, j, leaver, newcomer) is { } followed)
                {
                    yield return followed;
                }
            }
        }
    }

    // Moves that no chain of single exchanges makes without first losing: two columns change places, or share a
    // support.
    private IEnumerable<int[][]> Jumps(Candidate<T> current, int j)
    {
        int[] own = current.Columns[j].Support;
        for (int k = 0; k < problem.Count; k++)
        {
            int[] other = current.Columns[k].Support;
            if (other.Length > problem.Cardinality[j] || other.SequenceEqual(own))
            {
                continue;
            }

            yield return With(current.CopySupports(), j, other);
            if (k < j && own.Length <= problem.Cardinality[k])
            {
                yield return With(With(current.CopySupports(), j, other), k, own);
            }
        }
    }

    // Every column but j that has the one variable gives it up, for the other if it lacks that. Null if none has it.
    private static int[][]? Traded(int[][] supports, int j, int given, int taken)
    {
        int[][]? traded = null;
        for (int k = 0; k < supports.Length; k++)
        {
            if (k != j && Supports.Has(supports[k], given) && !Supports.Has(supports[k], taken))
            {
                traded = With(traded ?? [.. supports], k, Supports.Replace(supports[k], given, taken));
            }
        }

        return traded;
    }

    private static int[][] With(int[][] supports, int column, int[] support)
    {
        supports[column] = support;
        return supports;
    }
}
