using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Where the data do not determine the fit.</summary>
internal static class LowRankWarnings
{
    private const double Runaway = 10;
    private static string PredictsBadly =>
        "the fit seems to predict held-out cells worse than the column means, so distrust it in the missing ones; "
        + $"set ridge to 'auto', or lower {Named.Rank}";

    /// <param name="loss">In the units of the cells.</param>
    public static IEnumerable<string> OfFit(
        ObservedCells cells,
        LowRankOptions options,
        LowRankSolution solution,
        double loss,
        Job job
    )
    {
        FactorShape shape = solution.Shape;
        string[] divergence = shape.Ridge > 0 ? [] : OfDivergence(cells, solution);
        bool predictsBadly = HeldOutCheck.Fails(cells, options, solution, loss, job);
        return
        [
            .. OfThinRows(cells, shape.Rank),
            .. OfThinLines(cells.ByColumn, _ => true, "column", shape.Lanes, shape.HasMeans ? " plus one" : ""),
            .. divergence,
            .. predictsBadly ? (string[])[PredictsBadly + (options.Centres ? "" : ", or set center")] : [],
        ];
    }

    public static IEnumerable<string> OfThinRows(ObservedCells cells, int rank) =>
        OfThinLines(cells.ByRow, row => cells.RowRoots[row] > 0, "row", rank, "");

    public static bool HasThinLines(Lines lines, int needed) =>
        Enumerable.Range(0, lines.Count).Any(line => lines[line].Length < needed);

    private static IEnumerable<string> OfThinLines(
        Lines lines,
        Func<int, bool> counts,
        string kind,
        int needed,
        string beyondRank
    )
    {
        int[] lacking =
        [
            .. Enumerable.Range(0, lines.Count).Where(line => lines[line].Length < needed && counts(line)),
        ];
        int[] empty = [.. lacking.Where(line => lines[line].IsEmpty)];
        int[] thin = [.. lacking.Where(line => !lines[line].IsEmpty)];
        if (empty.Length > 0)
        {
            yield return $"{empty.Length} {kind}(s) have no observed cell ({Positions.List(empty)}); "
                + "their factors are 0";
        }

        if (thin.Length > 0)
        {
            yield return $"{thin.Length} {kind}(s) have fewer observed cells than the rank{beyondRank} "
                + $"({Positions.List(thin)}); their factors are the smallest that fit";
        }
    }

    // Without a penalty the minimum may not exist: the loss creeps down while the fit runs off in cells that do not
    // count. The largest observed value is 1.
    private static string[] OfDivergence(ObservedCells cells, LowRankSolution solution)
    {
        int rank = solution.Shape.Rank;
        double[] lengths = [.. Enumerable.Range(0, cells.ByColumn.Count).Select(j => Length(solution.Columns, j))];
        int[] longestFirst = [.. Enumerable.Range(0, lengths.Length).OrderByDescending(j => lengths[j])];
        double largest = Runaway;
        for (int i = 0; i < solution.Rows.Rows; i++)
        {
            Cancellation.CheckAt(i);
            double length = Length(solution.Rows, i);
            for (int k = 0; k < lengths.Length && length * lengths[longestFirst[k]] > largest; k++)
            {
                double fitted = Vectors.Dot(solution.Rows[i][..rank], solution.Columns[longestFirst[k]]);
                largest = Math.Max(largest, Math.Abs(fitted));
            }
        }

        string remedy = $"shrink it by setting ridge to 'auto' or above 0, or lower {Named.Rank}";
        return largest > Runaway
                ? [$"the fit seems to diverge: it reaches {largest:0} times the largest observed value; {remedy}"]
            : solution.History.Converged ? []
            : [$"the fit may be diverging, since it has not settled; {remedy}"];

        double Length(Panel factors, int line) => Vectors.Norm(factors[line][..rank]);
    }
}
