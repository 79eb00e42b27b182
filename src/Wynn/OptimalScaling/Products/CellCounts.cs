using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>The classical Burt matrix G' V G: the weight of the rows in each pair of cells. It adds over blocks of rows.</summary>
internal static unsafe class CellCounts
{
    public static double Cost(int rows, Buffer<double> rowWeights, double cells, int variables) =>
        Math.Min(PlaneCost(rows, rowWeights, cells, variables), Costs.PairCounts(rows, variables));

    /// <param name="rowWeights">Empty if every row has 1 / rows.</param>
    /// <param name="variables">All with byte codes.</param>
    public static Panel Count(int rows, Buffer<double> rowWeights, Cells[] variables, Arena arena, Job job)
    {
        int[] starts = new int[variables.Length + 1];
        for (int j = 0; j < variables.Length; j++)
        {
            starts[j + 1] = starts[j] + variables[j].Count;
        }

        Panel counts = Panel.Allocate(arena, starts[^1], starts[^1]);
        if (PlaneCost(rows, rowWeights, starts[^1], variables.Length) < Costs.PairCounts(rows, variables.Length))
        {
            BitPlanes.Count(variables, starts, rows, counts, arena, job);
        }
        else
        {
            job.For(variables.Length, Costs.PairCounts(rows, variables.Length), task =>
            {
                // The longest tasks go first.
                int j = variables.Length - 1 - task;
                for (int l = 0; l <= j; l++)
                {
                    job.Checkpoint();
                    CountPair(
                        rows,
                        rowWeights,
                        variables[j].Codes.Narrow,
                        variables[l].Codes.Narrow,
                        &counts.Data[((nint)starts[j] * counts.Width) + starts[l]],
                        counts.Width
                    );
                }
            });
        }

        counts.MirrorLowerTriangle();
        if (rowWeights.Length == 0)
        {
            Vectors.Scale(1.0 / rows, counts.Span, counts.Span);
        }

        return counts;
    }

    private static double PlaneCost(int rows, Buffer<double> rowWeights, double cells, int variables) =>
        rowWeights.Length > 0 ? double.PositiveInfinity : Costs.BitPlaneCounts(rows, cells - variables);

    private static void CountPair(
        int rows,
        Buffer<double> rowWeights,
        byte* first,
        byte* second,
        double* table,
        nint stride
    )
    {
        double* weights = rowWeights.Length > 0 ? rowWeights.Pointer : null;
        for (nint i = 0; i < rows; i++)
        {
            table[(first[i] * stride) + second[i]] += weights == null ? 1 : weights[i];
        }
    }
}
