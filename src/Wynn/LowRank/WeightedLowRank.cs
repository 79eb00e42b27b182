using MathNet.Numerics.Statistics;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Weighted low-rank approximation: minimises the sum of w_ij (x_ij - fitted_ij)^2.</summary>
public static class WeightedLowRank
{
    public static LowRankResult Fit(WeightedMatrix data, LowRankOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        options.Validate(data);
        using Job job = Job.Start(execution);
        return Fit(data, options, keeps: null, job);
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
        Buffer<short> foldOf = AssignFolds(data, folds, options.Seed, arena, job);
        double[][] errors = [.. ranks.Select(_ => new double[folds])];
        int finished = 0,
            unconverged = 0;
        job.For(ranks.Count * folds, double.PositiveInfinity, task =>
        {
            job.Report("cross-validation", Volatile.Read(ref finished), ranks.Count * folds);
            (int k, int fold) = Math.DivRem(task, folds);
            bool IsHeldOut(int i, int j) => foldOf[(j * data.Rows) + i] == fold;
            LowRankResult fit = Fit(data, options with { Rank = ranks[k] }, (i, j) => !IsHeldOut(i, j), job.Nested());
            errors[k][fold] = HeldOutError(data, fit, IsHeldOut);
            Interlocked.Add(ref unconverged, fit.History.Converged ? 0 : 1);
            Interlocked.Increment(ref finished);
        });

        // Among errors equal but for rounding, the lowest rank wins.
        double[] means = [.. errors.Select(error => error.Mean())];
        int best = ranks.Where((_, k) => means[k] <= means.Min() + (1e-14 * means.Max())).Min();
        return new RankSelection(
            [.. ranks],
            means,
            [.. errors.Select(error => error.StandardDeviation() / Math.Sqrt(folds))],
            best,
            unconverged
        );
    }

    private static LowRankResult Fit(WeightedMatrix data, LowRankOptions options, Func<int, int, bool>? keeps, Job job)
    {
        using var arena = new Arena();
        return new LowRankSolver(
            new ObservedCells(data, options.Centres ? null : new double[data.Columns], keeps, arena, job),
            options
        ).Run(job);
    }

    // Each row's cells are dealt out in random order, so that no fold takes most of a row.
    private static Buffer<short> AssignFolds(WeightedMatrix data, int folds, long seed, Arena arena, Job job)
    {
        using var temporary = new Arena();
        var cells = new ObservedCells(data, centre: null, keeps: null, temporary, job);
        InputException.ThrowUnless(
            cells.Count >= folds,
            $"folds is {folds}, but data has only {cells.Count} observed cells; lower folds"
        );
        Buffer<short> foldOf = arena.Allocate<short>(data.Entries.Length);
        var random = new SplitMix(seed, stream: -1);
        for (int i = 0, dealt = 0; i < data.Rows; i++)
        {
            Span<Cell> row = cells.ByRow[i];
            for (int k = 0; k < row.Length; k++, dealt++)
            {
                int pick = k + random.Next(row.Length - k);
                (row[k], row[pick]) = (row[pick], row[k]);
                foldOf[(row[k].Index * data.Rows) + i] = (short)(dealt % folds);
            }
        }

        return foldOf;
    }

    private static double HeldOutError(WeightedMatrix data, LowRankResult fit, Func<int, int, bool> isHeldOut)
    {
        double[] weights = new double[data.Rows];
        double squares = 0,
            total = 0;
        for (int j = 0; j < data.Columns; j++)
        {
            data.GetWeights(j, weights);
            for (int i = 0; i < data.Rows; i++)
            {
                if (weights[i] > 0 && isHeldOut(i, j))
                {
                    double residual = data.Column(j)[i] - fit.Centre[j];
                    for (int s = 0; s < fit.Scores.Columns; s++)
                    {
                        residual -= fit.Scores[i, s] * fit.Loadings[j, s];
                    }

                    (squares, total) = (squares + (weights[i] * residual * residual), total + weights[i]);
                }
            }
        }

        return squares / total;
    }
}
