using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>
/// The classical Burt matrix N = G' V G: the weight of the rows in each pair of cells. It adds over blocks of rows.
/// </summary>
internal static class CellCounts
{
    public static double Cost(
        int rows,
        Buffer<double> rowWeights,
        double cells,
        int variables,
        WeightRun[]? runs = null
    ) =>
        Math.Min(
            Costs.BitPlaneCounts(RunsOf(rows, rowWeights, runs), cells - variables),
            Costs.GroupedCounts(rows, cells, variables)
        );

    /// <param name="rowWeights">Empty if every row has 1 / rows.</param>
    /// <param name="variables">All with byte codes.</param>
    /// <param name="runs">The same weights as whole numbers, if the rows are sorted by them.</param>
    public static Panel Count(
        int rows,
        Buffer<double> rowWeights,
        Cells[] variables,
        Arena arena,
        Job job,
        WeightRun[]? runs = null
    )
    {
        (Panel counts, double unit) = CountLower(rows, rowWeights, variables, arena, job, runs);
        for (int cell = 0; cell < counts.Rows && unit != 1; cell++)
        {
            Vectors.Scale(unit, counts[cell], counts[cell][..(cell + 1)]);
        }

        counts.MirrorLowerTriangle();
        return counts;
    }

    /// <summary>The lower triangle only, in multiples of a unit. Without weights they are whole numbers.</summary>
    public static (Panel Counts, double Unit) CountLower(
        int rows,
        Buffer<double> rowWeights,
        Cells[] variables,
        Arena arena,
        Job job,
        WeightRun[]? runs
    )
    {
        int[] starts = new int[variables.Length + 1];
        for (int j = 0; j < variables.Length; j++)
        {
            starts[j + 1] = starts[j] + variables[j].Count;
        }

        int cells = starts[^1];
        Panel counts = Panel.Allocate(arena, cells, cells);
        if (cells == 0)
        {
            return (counts, 1);
        }

        runs = RunsOf(rows, rowWeights, runs);
        if (Costs.BitPlaneCounts(runs, cells - variables.Length) < Costs.GroupedCounts(rows, cells, variables.Length))
        {
            BitPlanes.Count(variables, starts, runs, counts, job);
            return (counts, 1 / runs.Sum(run => (double)run.Weight * run.Length));
        }

        new GroupedCounts(variables, starts, rows, rowWeights, counts).Count(job);
        return (counts, rowWeights.Length == 0 ? 1.0 / rows : 1);
    }

    private static WeightRun[] RunsOf(int rows, Buffer<double> rowWeights, WeightRun[]? runs) =>
        rowWeights.Length == 0 ? [new WeightRun(0, rows, 1)] : runs ?? [];
}
