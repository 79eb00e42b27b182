using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Chooses the ridge: halves or doubles it for as long as that predicts held-out cells better.</summary>
internal sealed class RidgeSearch
{
    private const int MostSteps = 24;
    private const double LeastGain = 1e-3;

    private readonly CellFolds folds;
    private readonly LowRankOptions options;
    private readonly double[]?[] warmStarts;
    private readonly Job job;

    private RidgeSearch(ObservedCells cells, LowRankOptions options, Arena arena, Job job)
    {
        InputException.ThrowUnless(
            cells.Count >= 2,
            $"ridge is 'auto', but {Named.Data} has only {cells.Count} observed cell(s) to choose it by; give a number"
        );
        (folds, int count) = CellFolds.ForQuickLook(cells, options.Seed, arena);
        warmStarts = new double[count][];
        this.options = options with { Starts = 1, Tolerance = 1e-3, MaxEvaluations = 40 };
        this.job = job;
    }

    /// <summary>The options with the ridge settled.</summary>
    public static LowRankOptions Resolve(ObservedCells cells, LowRankOptions options, Job job)
    {
        if (!options.ChoosesRidge)
        {
            return options;
        }

        using var arena = new Arena();
        double ridge = new RidgeSearch(cells, options, arena, job).Walk(NoiseEdge(cells) / 8);
        return options with { Ridge = ridge, ChoosesRidge = false };
    }

    // The largest singular value of w x, were x all noise: a ridge near that leaves no fit.
    private static double NoiseEdge(ObservedCells cells)
    {
        double squares = 0;
        for (int j = 0; j < cells.ByColumn.Count; j++)
        {
            Cancellation.Check(cells.Count);
            foreach (Cell cell in cells.ByColumn[j])
            {
                squares += cell.Weight * cell.Value * cell.Weight * cell.Value;
            }
        }

        double edge = Math.Sqrt(squares / cells.ByRow.Count) + Math.Sqrt(squares / cells.ByColumn.Count);
        return edge * cells.WeightUnit * cells.ValueUnit;
    }

    private double Walk(double start)
    {
        double ridge = start;
        double error = ErrorAt(ridge);
        foreach (double factor in (ReadOnlySpan<double>)[0.5, 2])
        {
            for (int step = 0; step < MostSteps; step++)
            {
                double next = ErrorAt(ridge * factor);
                if (!(next < (1 - LeastGain) * error))
                {
                    break;
                }

                ridge *= factor;
                error = next;
            }

            if (ridge != start)
            {
                break;
            }
        }

        return ridge;
    }

    private double ErrorAt(double ridge)
    {
        double[] errors = new double[warmStarts.Length];
        job.For(errors.Length, double.PositiveInfinity, fold =>
        {
            using var arena = new Arena();
            (LowRankSolution solution, errors[fold], _) = folds.HoldOut(
                fold,
                options with
                {
                    Ridge = ridge,
                },
                warmStarts[fold],
                arena,
                errors.Length == 1 ? job : job.Nested()
            );

            // A dimension that has shrunk away is a saddle, and would not grow back under a smaller ridge.
            bool hasFullRank = solution.Axes.Values[^1] > 0.1 * solution.Shape.Ridge;
            warmStarts[fold] = hasFullRank ? [.. solution.Columns.Span] : null;
        });
        return errors.Sum();
    }
}
