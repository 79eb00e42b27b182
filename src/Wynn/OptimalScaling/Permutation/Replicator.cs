using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

/// <summary>
/// Refits permuted tables in parallel, each with its own random stream. A replicate starts as the fit to the data did,
/// since a start from that fit would treat the data and their permutations differently.
/// </summary>
internal sealed class Replicator(PermutationOptions permutation, Job job)
{
    private int fits;
    private int unconverged;

    public int Unconverged => unconverged;

    /// <summary>Every error about too many dimensions ends with this remedy.</summary>
    public static bool LacksDimensions(InputException error) =>
        error.Message.EndsWith($"lower {Named.Dimensions}", StringComparison.Ordinal);

    /// <param name="test">Which of the call's tests this is, from 0; it selects the streams.</param>
    /// <param name="tests">How many there are at most, for the progress reports.</param>
    /// <param name="degenerate">The statistic of a table that spans too few dimensions to be fitted.</param>
    public double[] Run(
        int test,
        int tests,
        Func<SplitMix, Arena, Job, NonlinearPcaResult> replicate,
        Func<NonlinearPcaResult, double> statistic,
        double degenerate
    )
    {
        double[] values = new double[permutation.Replicates];
        job.For(values.Length, double.PositiveInfinity, b =>
        {
            job.Report("permuting", Volatile.Read(ref fits), (long)tests * values.Length);
            using var arena = new Arena();
            var random = new SplitMix(permutation.Seed, ((test + 1L) << 32) + b);
            try
            {
                NonlinearPcaResult fit = replicate(random, arena, job.Nested());
                values[b] = statistic(fit);
                Interlocked.Add(ref unconverged, fit.History.Converged ? 0 : 1);
            }
            catch (InputException error) when (LacksDimensions(error))
            {
                values[b] = degenerate;
            }

            Interlocked.Increment(ref fits);
        });
        return values;
    }

    /// <summary>Counts a fit to the data among those that may not have converged.</summary>
    public void Note(NonlinearPcaResult fit) => unconverged += fit.History.Converged ? 0 : 1;

    public IEnumerable<string> Warnings() =>
        unconverged == 0 ? [] : [$"{unconverged} of the fits did not converge; raise {Named.MaxEvaluations}"];
}
