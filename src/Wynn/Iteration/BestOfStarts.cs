using Wynn.Runtime;

namespace Wynn.Iteration;

/// <summary>
/// Runs a search from several starts in parallel and keeps the lowest loss. The earlier start wins a tie.
/// </summary>
internal static class BestOfStarts
{
    public static void Validate(int starts)
    {
        if (starts is < 1 or > 1_000_000)
        {
            throw new InputException($"starts is {starts}; give a number from 1 to 1000000");
        }
    }

    /// <param name="search">
    /// From a start's number and its job. The solution must not point into memory that the search frees.
    /// </param>
    public static (T Best, double[] Losses) Run<T>(
        int starts,
        Job job,
        Func<int, Job, (T Solution, double Loss)> search
    )
    {
        double[] losses = new double[starts];
        var gate = new Lock();
        (int Start, T Solution)? leader = null;
        int finished = 0;
        job.For(starts, double.PositiveInfinity, start =>
        {
            job.Report("starts", Volatile.Read(ref finished), starts);
            (T solution, losses[start]) = search(start, starts == 1 ? job : job.Nested());
            lock (gate)
            {
                leader =
                    leader is not { Start: var other } || (losses[start], start).CompareTo((losses[other], other)) < 0
                        ? (start, solution)
                        : leader;
                finished++;
            }
        });
        return (leader!.Value.Solution, losses);
    }
}
