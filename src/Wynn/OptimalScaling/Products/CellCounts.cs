using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>The classical Burt matrix G' V G: the weight of the rows in each pair of cells. It adds over blocks of rows.</summary>
internal static unsafe class CellCounts
{
    public static double Cost(Design design, double cells, int variables) => Math.Min(PlaneCost(design, cells, variables), Costs.PairCounts(design, variables));

    /// <param name="variables">All with byte codes.</param>
    public static Panel Count(Design design, Cells[] variables, Arena arena, Job job)
    {
        int[] starts = new int[variables.Length + 1];
        for (int j = 0; j < variables.Length; j++)
        {
            starts[j + 1] = starts[j] + variables[j].Count;
        }

        Panel counts = Panel.Allocate(arena, starts[^1], starts[^1]);
        if (PlaneCost(design, starts[^1], variables.Length) < Costs.PairCounts(design, variables.Length))
        {
            BitPlanes.Count(variables, starts, design.Rows, counts, arena, job);
        }
        else
        {
            job.For(variables.Length, Costs.PairCounts(design, variables.Length), task =>
            {
                // The longest tasks go first.
                int j = variables.Length - 1 - task;
                for (int l = 0; l <= j; l++)
                {
                    job.Checkpoint();
                    CountPair(design, variables[j].Codes.Narrow, variables[l].Codes.Narrow, &counts.Data[((nint)starts[j] * counts.Width) + starts[l]], counts.Width);
                }
            });
        }

        counts.MirrorLowerTriangle();
        if (design.RowWeights.Length == 0)
        {
            Vectors.Scale(design.RowWeight(0), counts.Span, counts.Span);
        }

        return counts;
    }

    private static double PlaneCost(Design design, double cells, int variables) =>
        design.RowWeights.Length > 0 ? double.PositiveInfinity : Costs.BitPlaneCounts(design, cells - variables);

    private static void CountPair(Design design, byte* first, byte* second, double* table, nint stride)
    {
        nint rows = design.Rows;
        double* weights = design.RowWeights.Length > 0 ? design.RowWeights.Pointer : null;
        for (nint i = 0; i < rows; i++)
        {
            table[(first[i] * stride) + second[i]] += weights == null ? 1 : weights[i];
        }
    }
}
