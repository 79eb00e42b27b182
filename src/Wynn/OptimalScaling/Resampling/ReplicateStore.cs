using MathNet.Numerics.Statistics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>The replicates of one matrix. NaN marks an entry that a replicate lacks.</summary>
internal sealed class ReplicateStore(Matrix estimate, int replicates, Arena arena)
{
    private readonly Buffer<double> draws = arena.Doubles((long)estimate.Data.Length * replicates);

    public Matrix Estimate => estimate;

    public void Set(int replicate, Matrix values)
    {
        for (int entry = 0; entry < estimate.Data.Length; entry++)
        {
            draws[(entry * replicates) + replicate] = values.Data[entry];
        }
    }

    public Intervals Summarize(double confidence)
    {
        Matrix lower = new(estimate.Rows, estimate.Columns),
            upper = new(estimate.Rows, estimate.Columns),
            error = new(estimate.Rows, estimate.Columns);
        for (int entry = 0; entry < estimate.Data.Length; entry++)
        {
            double[] sorted = Array.FindAll(
                draws.Slice(entry * replicates, replicates).Span.ToArray(),
                double.IsFinite
            );
            Array.Sort(sorted);
            (lower.Data[entry], upper.Data[entry], error.Data[entry]) =
                sorted.Length < 2
                    ? (double.NaN, double.NaN, double.NaN)
                    : (
                        SortedArrayStatistics.QuantileCustom(sorted, (1 - confidence) / 2, QuantileDefinition.R7),
                        SortedArrayStatistics.QuantileCustom(sorted, (1 + confidence) / 2, QuantileDefinition.R7),
                        ArrayStatistics.StandardDeviation(sorted)
                    );
        }

        return new Intervals(estimate, lower, upper, error);
    }
}
