using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// A reusable parallel pass over rows or columns. Its sum is taken by fixed batches, whatever the thread count.
/// </summary>
internal sealed class LinePass
{
    private const int Batch = 32;

    private readonly ParallelLoop loop;
    private readonly double[] sums;

    /// <param name="visit">Handles the lines from one index up to another, and returns their part of the sum.</param>
    public LinePass(int lines, Job job, Func<int, int, double> visit)
    {
        sums = new double[(lines + Batch - 1) / Batch];
        loop = new ParallelLoop(job, batch =>
        {
            job.Checkpoint();
            sums[batch] = visit(batch * Batch, Math.Min(lines, (batch + 1) * Batch));
        });
    }

    public double Run(double work)
    {
        loop.Run(sums.Length, work);
        return sums.Sum();
    }
}
