using MathNet.Numerics;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>The test that the data have the fit's rank but for noise, where the weights tell how much noise.</summary>
internal sealed record ChiSquareTest(double? DegreesOfFreedom, double? Pearson = null, double? PValue = null)
{
    // Pearson's statistic has a variance of 2 + 1 / expected a cell, and the chi-square's is 2.
    private const double LargestMeanReciprocal = 1.0 / 3;
    private const double SmallestExpected = 0.2;
    private const double SettledChange = 0.01;
    private const int MostRefits = 30;

    public static ChiSquareTest Of(
        WeightedMatrix data,
        ObservedCells cells,
        LowRankOptions options,
        LowRankSolution solution,
        double loss,
        Job job
    )
    {
        if (options.Ridge > 0)
        {
            return new ChiSquareTest(DegreesOfFreedom: null);
        }

        double freedom = CountFreedom(cells, options);
        bool isRescaled = options.Scales || !data.RowWeights.IsEmpty || !data.ColumnWeights.IsEmpty;
        if (freedom == 0 || !data.HasCellWeights || isRescaled || !solution.History.Converged)
        {
            return new ChiSquareTest(freedom);
        }

        if (data.HasPoissonWeights || All(cells, HasReciprocalWeight))
        {
            double? pearson = FindPearson(cells, options, solution, job);
            return new ChiSquareTest(freedom, pearson, pearson is { } value ? UpperTail(value, freedom) : null);
        }

        // Ones and zeros tell which cells are there, and nothing about their variance.
        bool isMask = All(cells, (_, _, cell) => cell.Weight * cells.WeightUnit == 1);
        return new ChiSquareTest(freedom, PValue: isMask ? null : UpperTail(loss, freedom));

        bool HasReciprocalWeight(int i, int j, Cell cell) =>
            cells.Restore(i, j, cell.Value) is var count
            && (Math.Abs(count) < 1e-6 || Math.Abs((count * cell.Weight * cells.WeightUnit) - 1) < 1e-6);
    }

    private static double UpperTail(double statistic, double freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2, statistic / 2);

    // A line spends at most as many parameters as it has cells; r^2 of them only turn the factors. Means add what the
    // scores cannot absorb.
    private static double CountFreedom(ObservedCells cells, LowRankOptions options)
    {
        static double Spent(Lines lines, int most) =>
            Enumerable.Range(0, lines.Count).Sum(line => (double)Math.Min(lines[line].Length, most));
        int rank = options.Rank;
        int perColumn = rank + (options.Centres ? 1 : 0);
        double spent = Spent(cells.ByRow, rank) + Spent(cells.ByColumn, perColumn) - ((double)rank * perColumn);
        return Math.Max(0, cells.Count - spent);
    }

    private static bool All(ObservedCells cells, Func<int, int, Cell, bool> holds)
    {
        for (int j = 0; j < cells.ByColumn.Count; j++)
        {
            Cancellation.Check(cells.Count);
            foreach (Cell cell in cells.ByColumn[j])
            {
                if (!holds(cell.Index, j, cell))
                {
                    return false;
                }
            }
        }

        return true;
    }

    // Weights of 1 / observed favour the counts that fell low, which inflates the loss by about 1 / expected a cell.
    // Refitting with weights of 1 / fitted leads to the Poisson maximum likelihood, where the loss is Pearson's.
    private static double? FindPearson(ObservedCells cells, LowRankOptions options, LowRankSolution solution, Job job)
    {
        using var arena = new Arena();
        Buffer<double> expected = arena.Doubles(cells.Count);
        double[] start = [.. solution.Columns.Span];
        double pearson = SetExpected(cells, solution, expected);
        options = options with { Starts = 1, Tolerance = Math.Max(options.Tolerance, 0.1 / cells.Count) };

        // The first fit is too low by up to one count, so it can only rule out a table far from the limit.
        for (int refit = 0; refit < MostRefits && MeanReciprocal(expected) < 4 * LargestMeanReciprocal; refit++)
        {
            using var scratch = new Arena();
            ObservedCells reweighted = cells.Reweighted((_, k, _) => 1 / (expected[k] * cells.WeightUnit), scratch);
            LowRankSolution next = new LowRankSolver(reweighted, options).Run(scratch, job, start);
            next.Columns.Span.CopyTo(start);
            double previous = pearson;
            pearson = SetExpected(cells, next, expected);
            if (Math.Abs(pearson - previous) < SettledChange)
            {
                bool isAmple =
                    MeanReciprocal(expected) <= LargestMeanReciprocal && !expected.Span.Contains(SmallestExpected);
                return isAmple ? pearson : null;
            }
        }

        return null;
    }

    // Returns the sum of (observed - expected)^2 / expected.
    private static double SetExpected(ObservedCells cells, LowRankSolution solution, Span<double> expected)
    {
        double pearson = 0;
        for (int i = 0, position = 0; i < cells.ByRow.Count; i++)
        {
            Cancellation.CheckAt(i);
            foreach (Cell cell in cells.ByRow[i])
            {
                double mean = Math.Max(cells.Restore(i, cell.Index, solution.Fitted(i, cell.Index)), SmallestExpected);
                double residual = cells.Restore(i, cell.Index, cell.Value) - mean;
                expected[position++] = mean;
                pearson += residual * residual / mean;
            }
        }

        return pearson;
    }

    private static double MeanReciprocal(ReadOnlySpan<double> expected)
    {
        double sum = 0;
        foreach (double mean in expected)
        {
            sum += 1 / mean;
        }

        return sum / expected.Length;
    }
}
