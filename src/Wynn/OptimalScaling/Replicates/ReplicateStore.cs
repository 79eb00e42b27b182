using MathNet.Numerics.Statistics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Replicates;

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
        Matrix lower = new(estimate.Rows, estimate.Columns);
        Matrix upper = new(estimate.Rows, estimate.Columns);
        Matrix error = new(estimate.Rows, estimate.Columns);
        for (int entry = 0; entry < estimate.Data.Length; entry++)
        {
            double[] sorted = Array.FindAll(
                draws.Slice(entry * replicates, replicates).Span.ToArray(),
                double.IsFinite
            );
            Array.Sort(sorted);
            bool isKnown = sorted.Length >= 2;
            double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
            lower.Data[entry] = isKnown ? Quantile((1 - confidence) / 2) : double.NaN;
            upper.Data[entry] = isKnown ? Quantile((1 + confidence) / 2) : double.NaN;
            error.Data[entry] = isKnown ? ArrayStatistics.StandardDeviation(sorted) : double.NaN;
        }

        return new Intervals(estimate, lower, upper, error);
    }
}
