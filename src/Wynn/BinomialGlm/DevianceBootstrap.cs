using Wynn.Runtime;

namespace Wynn.BinomialGlm;

/// <summary>
/// The parametric bootstrap of the deviance D: p = (1 + replicates whose deviance reaches D) / (1 + replicates).
/// A separated replicate counts with the limit of its deviance.
/// </summary>
internal sealed class DevianceBootstrap(BinomialGroups groups, Link link, GlmSolver fit)
{
    private const int BatchWork = 4096;

    // A replicate that repeats the data must count, whatever its rounding.
    private const double Tie = 1e-7;

    private readonly double deviance = BinomialGroups.Deviance(fit, groups.Successes, groups.Failures);
    private readonly BinomialSampler[] samplers =
    [
        .. Enumerable.Range(0, groups.Count).Select(i => new BinomialSampler(groups.Trials(i), fit.At(i))),
    ];

    public double PValue(int replicates, long seed, Job job)
    {
        int size = Math.Max(1, BatchWork / groups.Count);
        int batches = ((replicates - 1) / size) + 1;
        long reached = 0;
        job.For(batches, 100.0 * replicates * groups.Count, batch =>
        {
            job.Report("bootstrap", batch, batches);
            int count = CountReaching(Math.Min(size, replicates - (batch * size)), new SplitMix(seed, batch));
            Interlocked.Add(ref reached, count);
        });
        return (reached + 1.0) / (replicates + 1.0);
    }

    private int CountReaching(int replicates, SplitMix random)
    {
        using var arena = new Arena();
        var solver = new GlmSolver(groups.Design, link, arena);
        Buffer<double> successes = arena.Doubles(groups.Count);
        Buffer<double> failures = arena.Doubles(groups.Count);
        int count = 0;
        for (int k = 0; k < replicates; k++)
        {
            for (int i = 0; i < groups.Count; i++)
            {
                successes[i] = samplers[i].Draw(random);
                failures[i] = groups.Trials(i) - successes[i];
            }

            fit.Coefficients.Span.CopyTo(solver.Coefficients);
            solver.Fit(successes, failures);
            count += BinomialGroups.Deviance(solver, successes, failures) >= deviance - Tie ? 1 : 0;
        }

        return count;
    }
}
