using MathNet.Numerics.Statistics;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// Weighted low-rank approximation. Cell weights that differ between the rows and are constant along each are taken as
/// row weights.
/// <code>
/// minimise  sum u_i w_ij (x_ij - mean_j - a_i' b_j)^2 + ridge (sum u_i |a_i|^2 + sum |b_j|^2)
///
/// X, W  n x m         the data and the cells' weights; a missing cell has weight 0
/// u     n             the rows' weights
/// A, B  n x r, m x r  the factors, with rows a_i and b_j
///
/// 1. Keep the cells of positive weight (ObservedCells), and choose the ridge if asked to (RidgeSearch).
/// 2. Start B at the singular vectors of the weighted data (SpectralStart).
/// 3. Iterate, by the cheaper of criss-cross regression (CrissCrossMap) and majorization (MajorizationMap).
/// 4. Turn A B' to its principal axes (LowRankSolver), and check the fit (LowRankReport).
/// </code>
/// </summary>
public static class WeightedLowRank
{
    /// <summary>Fits one rank.</summary>
    public static LowRankResult Fit(WeightedMatrix data, LowRankOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        options.Validate(data);
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        data = RecogniseRowWeights(data);
        ObservedCells cells = Read(data, options, arena, job);
        options = RidgeSearch.Resolve(cells, options, job);
        return LowRankReport.Of(data, cells, options, new LowRankSolver(cells, options).Run(arena, job), job);
    }

    /// <summary>Cross-validation over cells. The folds follow the options' seed; their rank is not used.</summary>
    public static RankSelection SelectRank(
        WeightedMatrix data,
        IReadOnlyList<int> ranks,
        int folds = 5,
        LowRankOptions? options = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(ranks);
        options = (options ?? new()) with { Rank = 1 };
        options.Validate(data);
        InputException.ThrowUnless(ranks.Count > 0, "ranks is empty; give the ranks to compare");
        InputException.ThrowUnless(folds is >= 2 and <= 1000, $"folds is {folds}; give a number from 2 to 1000");
        ranks.ToList().ForEach(rank => LowRankOptions.ValidateRank("ranks", rank, data));

        using var arena = new Arena();
        using Job job = Job.Start(execution);
        ObservedCells cells = Read(RecogniseRowWeights(data), options, arena, job);
        InputException.ThrowUnless(
            cells.Count >= folds,
            $"folds is {folds}, but {Named.Data} has only {cells.Count} observed cells; lower folds"
        );
        LowRankOptions[] candidates =
        [
            .. ranks.Select(rank => RidgeSearch.Resolve(cells, options with { Rank = rank }, job)),
        ];
        return CrossValidate(new CellFolds(cells, folds, options.Seed, arena), folds, candidates, job);
    }

    private static WeightedMatrix RecogniseRowWeights(WeightedMatrix data) =>
        data.RowWeights.IsEmpty
        && data.WithRowWeightsFromCells() is { } byRow
        && byRow.RowWeights.Span.ContainsAnyExcept(byRow.RowWeights.Span[0])
            ? byRow
            : data;

    private static ObservedCells Read(WeightedMatrix data, LowRankOptions options, Arena arena, Job job) =>
        new(data, Standardization.Of(data.Columns, options.Centres, options.Scales), arena, job);

    private static RankSelection CrossValidate(CellFolds cellFolds, int folds, LowRankOptions[] candidates, Job job)
    {
        double[][] errors = [.. candidates.Select(_ => new double[folds])];
        int finished = 0;
        int unconverged = 0;
        job.For(candidates.Length * folds, double.PositiveInfinity, task =>
        {
            job.Report("cross-validation", Volatile.Read(ref finished), candidates.Length * folds);
            (int k, int fold) = Math.DivRem(task, folds);
            using var arena = new Arena();
            (LowRankSolution fit, errors[k][fold], _) = cellFolds.HoldOut(
                fold,
                candidates[k],
                null,
                arena,
                job.Nested()
            );
            Interlocked.Add(ref unconverged, fit.History.Converged ? 0 : 1);
            Interlocked.Increment(ref finished);
        });

        // Among errors equal but for rounding, the lowest rank wins.
        int[] ranks = [.. candidates.Select(candidate => candidate.Rank)];
        double[] means = [.. errors.Select(error => error.Mean())];
        int best = ranks.Where((_, k) => means[k] <= means.Min() + (1e-14 * means.Max())).Min();
        double[] standardErrors = [.. errors.Select(error => error.StandardDeviation() / Math.Sqrt(folds))];
        return new RankSelection(ranks, means, standardErrors, best, unconverged)
        {
            Ridges = [.. candidates.Select(candidate => candidate.Ridge)],
        };
    }
}
