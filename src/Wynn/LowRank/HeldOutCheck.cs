using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// Whether a fit to incomplete data predicts held-out cells worse than the column means do. Cross-validation decides,
/// but costs more than the fit, so it runs only if one of three quick signs calls for it.
/// </summary>
internal static class HeldOutCheck
{
    // The quick signs: the parameters for each cell, the error that they lead one to expect over that of the means,
    // and the swing, which is how much further the fit strays from the means in the missing cells than in the others.
    private const double MostParametersPerCell = 0.3;
    private const double MostExpectedError = 0.9;
    private const double MostSwing = 1.5;

    // One fold that runs away says little about a fit that has not, so there its error counts for this much at most.
    private const double MostRatioInFold = 2;

    // With fewer, the folds hold too little to compare anything.
    private const int FewestCells = 20;

    // A fit that is shrunk to the means should not be reported for its rounding.
    private const double Margin = 1.02;

    /// <param name="loss">In the units of the cells.</param>
    public static bool Fails(
        ObservedCells cells,
        LowRankOptions options,
        LowRankSolution solution,
        double loss,
        Job job
    )
    {
        if (cells.IsComplete || cells.Count < FewestCells)
        {
            return false;
        }

        // A regression with a share h of its cells spent on parameters predicts with about loss / (1 - h)^2.
        double spent = (double)solution.Shape.Lanes * (cells.ByRow.Count + cells.ByColumn.Count) / cells.Count;
        (double spread, double swing) = CompareWithMeans(cells, solution);
        bool isSuspect =
            spent > MostParametersPerCell
            || loss > MostExpectedError * (1 - spent) * (1 - spent) * spread
            || swing > MostSwing;
        if (!isSuspect || spread <= 1e-20 * cells.TotalSquares)
        {
            return false;
        }

        // Where the fit swings further, its error grows in proportion.
        (double Fit, double Means)[] errors = CrossValidate(cells, options, solution, job);
        double ofMeans = errors.Average(error => error.Means);
        double ofFit =
            swing > MostSwing
                ? swing * errors.Average(error => error.Fit)
                : errors.Average(error => Math.Min(error.Fit, MostRatioInFold * ofMeans));
        return ofFit > Margin * ofMeans;
    }

    private static (double Fit, double Means)[] CrossValidate(
        ObservedCells cells,
        LowRankOptions options,
        LowRankSolution solution,
        Job job
    )
    {
        using var arena = new Arena();
        (CellFolds folds, int count) = CellFolds.ForQuickLook(cells, options.Seed, arena);
        double[] start = [.. solution.Columns.Span];
        var errors = new (double Fit, double Means)[count];
        options = options with { Starts = 1, Tolerance = 1e-2, MaxEvaluations = 12 };
        job.For(count, 100.0 * count * cells.Count, fold =>
        {
            using var scratch = new Arena();
            CellFolds.Trial trial = folds.HoldOut(fold, options, start, scratch, count == 1 ? job : job.Nested());
            errors[fold] = (trial.Error, trial.ErrorOfMeans);
        });
        return errors;
    }

    // The loss of the column means, and the swing as a ratio of mean squares.
    private static (double Spread, double Swing) CompareWithMeans(ObservedCells cells, LowRankSolution solution)
    {
        // Over a whole column, the sum of (a_i' b - t_i mean)^2 is b' A'A b - 2 mean t'A b + mean^2 t't.
        using var arena = new Arena();
        Panel gram = Panel.Allocate(arena, solution.Shape.Lanes, solution.Shape.Lanes);
        Panel.TransposeMultiply(solution.Rows, solution.Rows, gram);
        double[] totals = new double[solution.Rows.Width];
        double[] product = new double[solution.Rows.Width];
        solution.Rows.Combine(cells.RowRoots, totals);
        double rows = Vectors.Dot(cells.RowRoots, cells.RowRoots);

        double spread = 0;
        double whole = 0;
        double observed = 0;
        for (int j = 0; j < cells.ByColumn.Count; j++)
        {
            Cancellation.Check(cells.Count);
            double mean = cells.MeanOfColumn(j);
            ReadOnlySpan<double> factors = solution.Columns[j];
            gram.Combine(factors[..gram.Rows], product);
            whole += Vectors.Dot(factors, product) + (mean * ((mean * rows) - (2 * Vectors.Dot(factors, totals))));
            foreach (Cell cell in cells.ByColumn[j])
            {
                double level = mean * cells.RowRoots[cell.Index];
                double departure = solution.Fitted(cell.Index, j) - level;
                spread += cell.Weight * (cell.Value - level) * (cell.Value - level);
                observed += departure * departure;
            }
        }

        double missing = ((double)cells.ByRow.Count * cells.ByColumn.Count) - cells.Count;
        return (spread, (whole - observed) / missing / (observed / cells.Count));
    }
}
