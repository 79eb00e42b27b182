using MathNet.Numerics;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Chooses a route, runs it from each start, and puts the best fit on principal axes.</summary>
internal sealed class LowRankSolver
{
    private readonly ObservedCells cells;
    private readonly LowRankOptions options;
    private readonly WeightProfile profile;
    private readonly LowRankRoute route;
    private readonly double ridge;
    private readonly int rank;

    public LowRankSolver(ObservedCells cells, LowRankOptions options)
    {
        InputException.ThrowUnless(cells.Count > 0, "data has no observed cell with a positive weight; give some");
        (this.cells, this.options, rank, profile) = (cells, options, options.Rank, new WeightProfile(cells));
        ridge = Math.Min(options.Ridge / cells.WeightUnit / cells.ValueUnit, 1e100);
        route = options.Route == LowRankRoute.Auto ? CheaperRoute() : options.Route;
    }

    public LowRankResult Run(Job job)
    {
        ((double[] best, IterationHistory history), double[] losses) = BestOfStarts.Run(options.Starts, job, RunOne);
        using var arena = new Arena();
        Panel rows = Panel.Allocate(arena, cells.ByRow.Count, rank),
            columns = Panel.Allocate(arena, cells.ByColumn.Count, rank);
        best.CopyTo(columns.Span);
        PrincipalAxes axes = Settle(rows, columns, job);
        double loss =
            cells.LossUnit
            * new LinePass(rows.Rows, job, (from, to) =>
                Enumerable.Range(from, to - from).Sum(i => Regression.Residuals(cells.ByRow[i], columns, rows[i], []))
            ).Run((double)cells.Count * rank);

        Matrix factors = columns.ToMatrix(rank),
            scores = rows.ToMatrix(rank).Times(factors.TransposeTimes(axes.Loadings));
        Vectors.Scale(cells.ValueUnit, scores.Data, scores.Data);
        Vectors.Scale(Math.Sqrt(cells.ValueUnit), factors.Data, factors.Data);
        double? freedom = options.Ridge > 0 ? null : DegreesOfFreedom();
        return new LowRankResult
        {
            Model = new LowRankModel(cells.Centre, factors, axes.Loadings, options.Ridge),
            Scores = scores,
            Loadings = axes.Loadings,
            SingularValues = [.. axes.Values.Select(value => value * cells.ValueUnit)],
            Loss = loss,
            TotalSquares = cells.TotalSquares * cells.LossUnit,
            DegreesOfFreedom = freedom,
            PValue = freedom > 0 ? SpecialFunctions.GammaUpperRegularized(freedom.Value / 2, loss / 2) : null,
            Route = route,
            History = history with
            {
                Trace = [.. history.Trace.Select(entry => entry with { Loss = entry.Loss * cells.LossUnit })],
            },
            StartLosses = [.. losses.Select(value => value * cells.LossUnit)],
            Warnings =
            [
                .. LowRankWarnings.OfThinLines(cells.ByRow, "row", rank),
                .. LowRankWarnings.OfThinLines(cells.ByColumn, "column", rank),
                .. options.Ridge > 0 ? [] : LowRankWarnings.OfDivergence(rows, columns, history.Converged),
            ],
        };
    }

    // Nanoseconds per evaluation. Majorization needs about twice as many, and more as its bound loosens.
    private LowRankRoute CheaperRoute()
    {
        double width = Panel.WidthFor(rank),
            lines = cells.ByRow.Count + cells.ByColumn.Count;
        double crissCross =
            (cells.Count * (4 + (0.06 * width * (width + 12)))) + (lines * rank * rank * (2 + (0.03 * rank)));
        double majorization = (cells.Count * (4 + (0.35 * width))) + (20 * lines * width);
        return 2 * majorization / Math.Sqrt(profile.Tightness) < crissCross && profile.Tightness > 0.2
            ? LowRankRoute.Majorization
            : LowRankRoute.CrissCross;
    }

    private ((double[] Columns, IterationHistory History) Solution, double Loss) RunOne(int start, Job job)
    {
        using var arena = new Arena();
        FactorMap map =
            route == LowRankRoute.CrissCross
                ? new CrissCrossMap(cells, rank, ridge, arena, job)
                : new MajorizationMap(cells, profile, rank, ridge, arena, job);
        Panel columns = Panel.Allocate(arena, cells.ByColumn.Count, rank);
        if (start == 0)
        {
            SpectralStart.Fill(cells, profile, rank, columns, job);
        }
        else
        {
            var random = new SplitMix(options.Seed, start);
            for (int k = 0; k < columns.Rows * rank; k++)
            {
                columns[k / rank, k % rank] = random.NextDouble() - 0.5;
            }
        }

        Buffer<double> point = arena.Doubles(map.Length);
        columns.Span.CopyTo(point);
        map.Start(point);
        IterationHistory history = FixedPointDriver.Run(
            map,
            point,
            Accelerator.Auto,
            options.Tolerance,
            options.MaxEvaluations,
            job
        );
        return (([.. point.First(columns.Span.Length).Span], history), history.Trace[^1].Loss);
    }

    // Ends with the regression that scores new rows, on balanced factors. Neither step can raise the loss.
    private PrincipalAxes Settle(Panel rows, Panel columns, Job job)
    {
        var rowSolver = new SideSolver(cells.ByRow, cells.Count, rank, job);
        PrincipalAxes RegressRows()
        {
            rowSolver.Solve(columns, ridge, rows);
            return new PrincipalAxes(rows.ToMatrix(rank), columns.ToMatrix(rank));
        }

        RegressRows().GetBalancedFactors(columns);
        PrincipalAxes axes = RegressRows();
        if (!LowRankWarnings.OfThinLines(cells.ByColumn, "column", rank).Any())
        {
            return axes;
        }

        // The iteration leaves a thin column's undetermined part wherever it drifted.
        new SideSolver(cells.ByColumn, cells.Count, rank, job).Solve(rows, ridge, columns);
        return RegressRows();
    }

    // A line spends at most as many parameters as it has cells; r^2 of them only turn the factors. A centre adds what the scores cannot absorb.
    private double DegreesOfFreedom()
    {
        double Spent(Lines lines, int most) =>
            Enumerable.Range(0, lines.Count).Sum(line => (double)Math.Min(lines[line].Length, most));
        int perColumn = rank + (options.Centres ? 1 : 0);
        return Math.Max(
            0,
            cells.Count - Spent(cells.ByRow, rank) - Spent(cells.ByColumn, perColumn) + ((double)rank * perColumn)
        );
    }
}
