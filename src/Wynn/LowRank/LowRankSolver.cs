using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Balanced factors on principal axes, and how they were found, all in the units of the cells.</summary>
internal sealed record LowRankSolution(
    FactorShape Shape,
    Panel Rows,
    Panel Columns,
    PrincipalAxes Axes,
    LowRankRoute Route,
    IterationHistory History,
    double[] StartLosses
)
{
    public double Fitted(int row, int column) => Vectors.Dot(Rows[row], Columns[column]);
}

/// <summary>
/// Minimises the loss of <see cref="WeightedLowRank"/>: chooses a route, runs it from each start, and puts the best fit
/// on principal axes.
/// </summary>
internal sealed class LowRankSolver
{
    private readonly ObservedCells cells;
    private readonly LowRankOptions options;
    private readonly WeightProfile profile;
    private readonly LowRankRoute route;
    private readonly FactorShape shape;

    public LowRankSolver(ObservedCells cells, LowRankOptions options)
    {
        InputException.ThrowUnless(
            cells.Count > 0,
            $"{Named.Data} has no observed cell with a positive weight; give some"
        );
        this.cells = cells;
        this.options = options;
        profile = new WeightProfile(cells);
        shape = new FactorShape(
            options.Rank,
            options.Centres && !cells.MeansAreSettled,
            Math.Min(options.Ridge / cells.WeightUnit / cells.ValueUnit, 1e100)
        );
        route = options.Route == LowRankRoute.Auto ? CheaperRoute() : options.Route;
    }

    /// <param name="arena">Owns the solution's factors.</param>
    /// <param name="warmStart">Column factors to take the place of the spectral start.</param>
    public LowRankSolution Run(Arena arena, Job job, double[]? warmStart = null)
    {
        ((double[] best, IterationHistory history), double[] losses) = BestOfStarts.Run(
            options.Starts,
            job,
            (start, startJob) => RunOne(start, warmStart, startJob)
        );
        Panel rows = Panel.Allocate(arena, cells.ByRow.Count, shape.Lanes);
        Panel columns = Panel.Allocate(arena, cells.ByColumn.Count, shape.Lanes);
        best.CopyTo(columns.Span);
        return new LowRankSolution(shape, rows, columns, Settle(rows, columns, job), route, history, losses);
    }

    // Nanoseconds per evaluation. Majorization needs about twice as many, and more as its bound loosens.
    private LowRankRoute CheaperRoute()
    {
        int rank = shape.Lanes;
        double width = Panel.WidthFor(rank);
        double lines = cells.ByRow.Count + cells.ByColumn.Count;
        double crissCross =
            (cells.Count * (4 + (0.06 * width * (width + 12)))) + (lines * rank * rank * (2 + (0.03 * rank)));
        double majorization = (cells.Count * (4 + (0.35 * width))) + (20 * lines * width);
        return 2 * majorization / Math.Sqrt(profile.Tightness) < crissCross && profile.Tightness > 0.2
            ? LowRankRoute.Majorization
            : LowRankRoute.CrissCross;
    }

    private ((double[] Columns, IterationHistory History) Solution, double Loss) RunOne(
        int start,
        double[]? warmStart,
        Job job
    )
    {
        using var arena = new Arena();
        FactorMap map =
            route == LowRankRoute.CrissCross
                ? new CrissCrossMap(cells, shape, arena, job)
                : new MajorizationMap(cells, profile, shape, arena, job);
        Panel columns = Panel.Allocate(arena, cells.ByColumn.Count, shape.Lanes);
        if (start > 0)
        {
            var random = new SplitMix(options.Seed, start);
            for (int k = 0; k < columns.Rows * shape.Rank; k++)
            {
                columns[k / shape.Rank, k % shape.Rank] = random.NextDouble() - 0.5;
            }
        }
        else if (warmStart is null)
        {
            SpectralStart.Fill(cells, profile, shape, columns, job);
        }
        else
        {
            warmStart.CopyTo(columns.Span);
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

    // Ends with the regression that scores new rows, on balanced factors. No step can raise the loss.
    private PrincipalAxes Settle(Panel rows, Panel columns, Job job)
    {
        var rowSolver = SideSolver.OfRows(cells, shape, job);
        PrincipalAxes RegressRows()
        {
            rowSolver.Solve(columns, rows);
            if (shape.HasMeans && shape.Ridge == 0)
            {
                CentreRows(rows, columns);
            }

            return new PrincipalAxes(rows.ToMatrix(shape.Rank), columns.ToMatrix(shape.Rank));
        }

        RegressRows().GetBalancedFactors(columns);
        if (LowRankWarnings.HasThinLines(cells.ByColumn, shape.Lanes))
        {
            // The iteration leaves a thin column's undetermined part wherever it drifted.
            RegressRows();
            SideSolver.OfColumns(cells, shape, job).Solve(rows, columns);
        }

        return RegressRows();
    }

    // Without a ridge, a shift of every a_i can be made up by the means. This takes the one that centres the scores.
    // A thin row has no say: its shortest factors follow the means, and are found again afterwards.
    private void CentreRows(Panel rows, Panel columns)
    {
        double[] mean = new double[shape.Rank];
        double total = 0;
        int[] determined = [.. Enumerable.Range(0, rows.Rows).Where(i => cells.ByRow[i].Length >= shape.Rank)];
        foreach (int i in determined)
        {
            Vectors.AddScaled(cells.RowRoots[i], rows[i], mean);
            total += cells.RowRoots[i] * cells.RowRoots[i];
        }

        Vectors.Scale(total > 0 ? 1 / total : 0, mean, mean);
        for (int j = 0; j < columns.Rows; j++)
        {
            columns[j, shape.Rank] += Vectors.Dot(mean, columns[j]);
        }

        foreach (int i in determined)
        {
            Vectors.AddScaled(-cells.RowRoots[i], mean, rows[i][..shape.Rank]);
        }

        using var arena = new Arena();
        Panel system = Panel.Allocate(arena, shape.Lanes, shape.Lanes);
        foreach (int i in Enumerable.Range(0, rows.Rows).Where(i => cells.ByRow[i].Length < shape.Rank))
        {
            Cancellation.CheckAt(i);
            Regression.SolveRow(cells.ByRow[i], cells.RowRoots[i], columns, shape, system, rows[i]);
        }
    }
}
