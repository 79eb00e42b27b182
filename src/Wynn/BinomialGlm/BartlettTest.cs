using MathNet.Numerics;
using Wynn.Runtime;

namespace Wynn.BinomialGlm;

/// <param name="Statistic">The deviance times <paramref name="Factor"/>.</param>
/// <param name="BootstrapPValue">Null without replicates.</param>
public sealed record BartlettResult(
    double Statistic,
    double PValue,
    double Deviance,
    double DeviancePValue,
    double Factor,
    int DegreesOfFreedom,
    int Groups,
    double? BootstrapPValue,
    IReadOnlyList<string> Warnings
);

/// <summary>The goodness-of-fit test of a binomial GLM by its Bartlett-adjusted deviance.</summary>
public static class BartlettTest
{
    private const string TooSmall = "the groups are too small for the Bartlett expansion";
    private const int BatchWork = 4096;

    /// <param name="replicates">Of a parametric bootstrap of the deviance, if above 0.</param>
    public static BartlettResult Run(
        BinomialData data,
        Link link = Link.Logit,
        int replicates = 0,
        long seed = 1,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        InputException.ThrowUnless(replicates >= 0, $"replicates is {replicates}; give 0 or more");
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        var groups = new BinomialGroups(data, arena);
        int freedom = groups.Count - groups.Design.Rank;
        InputException.ThrowUnless(
            freedom > 0,
            $"the model is saturated: it has {groups.Design.Rank} parameter(s) for {groups.Count} group(s), so there is nothing to test; drop a term"
        );

        var solver = new GlmSolver(groups.Design, link, arena);
        solver.Start(groups.Successes, groups.Failures);
        InputException.ThrowUnless(
            solver.Fit(groups.Successes, groups.Failures) == GlmOutcome.Converged,
            "the data show separation: some fitted probabilities are 0 or 1, and the estimates do not exist; drop or merge the terms responsible"
        );
        double[] trials = [.. Enumerable.Range(0, groups.Count).Select(groups.Trials)];
        LinkValue[] fitted = [.. Enumerable.Range(0, groups.Count).Select(solver.At)];
        double deviance = Deviance(solver, groups.Successes, groups.Failures),
            factor = 1 - (BartlettTerm.Excess(groups.Design, trials, fitted, job) / freedom);
        InputException.ThrowUnless(
            factor > 0,
            $"the Bartlett factor is {factor:g3}, not positive: {TooSmall}; merge them into larger groups"
        );

        double Tail(double statistic) => SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2);
        int small = trials
            .Where(
                (count, i) => count < 5 || count * Math.Exp(Math.Min(fitted[i].LogSuccess, fitted[i].LogFailure)) < 1
            )
            .Count();
        return new BartlettResult(
            factor * deviance,
            Tail(factor * deviance),
            deviance,
            Tail(deviance),
            factor,
            freedom,
            groups.Count,
            replicates > 0
                ? Bootstrap(
                    groups,
                    link,
                    solver,
                    [.. trials.Zip(fitted, (count, at) => new BinomialSampler(count, at))],
                    deviance,
                    replicates,
                    seed,
                    job
                )
                : null,
            small > 0
                ?
                [
                    $"{TooSmall}: {small} of {groups.Count} have under 5 trials or an expected count under 1; merge them, or set replicates for a bootstrap p-value",
                ]
                : []
        );
    }

    private static double Deviance(GlmSolver solver, ReadOnlySpan<double> successes, ReadOnlySpan<double> failures) =>
        Math.Max(0, 2 * (BinomialGroups.SaturatedLogLikelihood(successes, failures) - solver.LogLikelihood));

    // A separated replicate counts with the limit of its deviance.
    private static double Bootstrap(
        BinomialGroups groups,
        Link link,
        GlmSolver fit,
        BinomialSampler[] samplers,
        double deviance,
        int replicates,
        long seed,
        Job job
    )
    {
        int size = Math.Max(1, BatchWork / groups.Count),
            batches = ((replicates - 1) / size) + 1;
        long reached = 0;
        job.For(batches, 100.0 * replicates * groups.Count, batch =>
        {
            job.Report("bootstrap", batch, batches);
            using var arena = new Arena();
            (var solver, var random) = (new GlmSolver(groups.Design, link, arena), new SplitMix(seed, batch));
            (Buffer<double> successes, Buffer<double> failures) = (
                arena.Doubles(groups.Count),
                arena.Doubles(groups.Count)
            );
            int count = 0;
            for (int k = 0; k < Math.Min(size, replicates - (batch * size)); k++)
            {
                for (int i = 0; i < groups.Count; i++)
                {
                    failures[i] = groups.Trials(i) - (successes[i] = samplers[i].Draw(random));
                }

                fit.Coefficients.Span.CopyTo(solver.Coefficients);
                solver.Fit(successes, failures);
                count += Deviance(solver, successes, failures) >= deviance - 1e-7 ? 1 : 0;
            }

            Interlocked.Add(ref reached, count);
        });
        return (reached + 1.0) / (replicates + 1.0);
    }
}
