using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Puts a solution into the units of the data, with its statistics and warnings.</summary>
internal static class LowRankReport
{
    public static LowRankResult Of(
        WeightedMatrix data,
        ObservedCells cells,
        LowRankOptions options,
        LowRankSolution solution,
        Job job
    )
    {
        LowRankModel model = BuildModel(data, cells, options, solution);
        double loss = cells.LossUnit * SquaredResiduals(cells, solution, job);
        var test = ChiSquareTest.Of(data, cells, options, solution, loss, job);
        return new LowRankResult
        {
            Model = model,

            // Rows of weight 0 were left out, and are scored as new ones.
            Scores = data.RowWeights.Span.Contains(0) ? model.Score(data, job).Scores : Scores(cells, solution),
            Loadings = solution.Axes.Loadings,
            SingularValues = [.. solution.Axes.Values.Select(value => value * cells.ValueUnit)],
            Loss = loss,
            TotalSquares = cells.TotalSquares * cells.LossUnit,
            DegreesOfFreedom = test.DegreesOfFreedom,
            Pearson = test.Pearson,
            PValue = test.PValue,
            Route = solution.Route,
            History = solution.History with
            {
                Trace = [.. solution.History.Trace.Select(entry => entry with { Loss = entry.Loss * cells.LossUnit })],
            },
            StartLosses = [.. solution.StartLosses.Select(value => value * cells.LossUnit)],
            Warnings = [.. LowRankWarnings.OfFit(cells, options, solution, loss / cells.LossUnit, job)],
        };
    }

    private static LowRankModel BuildModel(
        WeightedMatrix data,
        ObservedCells cells,
        LowRankOptions options,
        LowRankSolution solution
    )
    {
        int rank = options.Rank;
        Matrix factors = solution.Columns.ToMatrix(rank);
        Vectors.Scale(Math.Sqrt(cells.ValueUnit), factors.Data, factors.Data);
        double[] centre = [.. cells.Centre];
        for (int j = 0; solution.Shape.HasMeans && j < centre.Length; j++)
        {
            centre[j] += cells.Scales[j] * cells.ValueUnit * solution.Columns[j, rank];
        }

        return new LowRankModel(centre, factors, solution.Axes.Loadings, options.Ridge)
        {
            Scales = cells.Scales,
            ColumnWeights = data.ColumnWeights.IsEmpty ? Ones(centre.Length) : data.ColumnWeights.ToArray(),
            ReadsRowWeightsInCells = data.WeightsAreMask,
        };
    }

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    // scores = A B' loadings, with t_i taken out of each row again.
    private static Matrix Scores(ObservedCells cells, LowRankSolution solution)
    {
        int rank = solution.Shape.Rank;
        Matrix turn = solution.Columns.ToMatrix(rank).TransposeTimes(solution.Axes.Loadings);
        Vectors.Scale(cells.ValueUnit, turn.Data, turn.Data);
        return Matrix.Create(solution.Rows.Rows, rank, (i, s) => solution.Rows[i, s] / cells.RowRoots[i]).Times(turn);
    }

    private static double SquaredResiduals(ObservedCells cells, LowRankSolution solution, Job job) =>
        new LinePass(cells.ByRow.Count, job, (from, to) =>
            Enumerable
                .Range(from, to - from)
                .Sum(i => Regression.Residuals(cells.ByRow[i], solution.Columns, solution.Rows[i], []))
        ).Run((double)cells.Count * solution.Shape.Lanes);
}
