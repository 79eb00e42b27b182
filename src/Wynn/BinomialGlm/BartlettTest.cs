using MathNet.Numerics;
using Wynn.Runtime;

namespace Wynn.BinomialGlm;

/// <param name="Statistic">The deviance times <paramref name="Factor"/>; the deviance itself if that failed.</param>
/// <param name="PValue">From the chi-square distribution; the bootstrap's if the factor failed.</param>
/// <param name="Factor">NaN if it failed, which without replicates is an error.</param>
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

/// <summary>
/// The goodness-of-fit test of a binomial GLM by its Bartlett-adjusted deviance (Taneichi, Sekiya and Toyama).
/// <code>
/// D = 2 sum y_a log(y_a / (n_a pi_a)) + (n_a - y_a) log((n_a - y_a) / (n_a (1 - pi_a)))
/// link(pi_a) = x_a' beta                                                                           equation (1)
///
/// y, n  S      the successes and trials of the groups
/// X     S x p  their covariates, with rows x_a
///
/// 1. Pool the rows with equal covariates (BinomialGroups), and find beta by maximum likelihood (GlmSolver).
/// 2. Find e = -2 v_0 / n, by which the mean of D exceeds S - p (BartlettTerm; Theorem 2.1).
/// 3. Refer D (1 - e / (S - p)) to chi-square on S - p degrees of freedom (equation 4).
/// </code>
/// </summary>
public static class BartlettTest
{
    private const string TooSmall = "the groups are too small for the Bartlett expansion";
    private const string OtherModel =
        "so it is not the plain maximum-likelihood fit to these data; it may be penalised, constrained or not "
        + "converged, its data may have changed, or its covariates may need centring";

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
        GlmSolver fit = Refit(data, groups, link, arena);

        int freedom = groups.Count - groups.Design.Rank;
        double[] trials = [.. Enumerable.Range(0, groups.Count).Select(groups.Trials)];
        LinkValue[] fitted = [.. Enumerable.Range(0, groups.Count).Select(fit.At)];
        double deviance = BinomialGroups.Deviance(fit, groups.Successes, groups.Failures);

        // Equation (4): 1 + 2 v_0 / (n (S - p)).
        double factor = 1 - (BartlettTerm.Excess(groups.Design, trials, fitted, job) / freedom);
        bool hasFactor = double.IsFinite(factor) && factor > 0;
        string failure = $"the Bartlett factor is {factor:g3}, not a positive number: {TooSmall}";
        InputException.ThrowUnless(
            hasFactor || replicates > 0,
            $"{failure}; merge them into larger groups, or set replicates for a bootstrap p-value"
        );

        double? bootstrap =
            replicates > 0 ? new DevianceBootstrap(groups, link, fit).PValue(replicates, seed, job) : null;
        double statistic = hasFactor ? factor * deviance : deviance;

        // A fit's own rank settles the doubt.
        IReadOnlyList<int> doubtfulColumns = data.FitRank is null ? groups.DoubtfulColumns : [];
        string?[] warnings =
        [
            hasFactor ? SmallGroups(trials, fitted, replicates) : $"{failure}; the p-value is the bootstrap's",
            SingleTrials(trials),
            DroppedColumns(doubtfulColumns),
        ];
        return new BartlettResult(
            statistic,
            hasFactor ? ChiSquareTail(statistic, freedom) : bootstrap!.Value,
            deviance,
            ChiSquareTail(deviance, freedom),
            hasFactor ? factor : double.NaN,
            freedom,
            groups.Count,
            bootstrap,
            [.. warnings.OfType<string>()]
        );
    }

    // The maximum-likelihood fit, which must leave something to test and must be the caller's own.
    private static GlmSolver Refit(BinomialData data, BinomialGroups groups, Link link, Arena arena)
    {
        int rank = groups.Design.Rank;
        InputException.ThrowUnless(
            Math.Abs((data.FitRank ?? rank) - rank) < 1e-6,
            $"the fit has {data.FitRank:g7} parameter(s) but its covariates have rank {rank}, {OtherModel}"
        );
        InputException.ThrowUnless(
            groups.Count > rank,
            $"the model is saturated: it has {rank} parameter(s) for {groups.Count} group(s), so there is nothing to "
                + "test; drop a term"
        );

        var fit = new GlmSolver(groups.Design, link, arena);
        fit.Start(groups.Successes, groups.Failures);
        InputException.ThrowUnless(
            fit.Fit(groups.Successes, groups.Failures) == GlmOutcome.Converged,
            "the data show separation: some fitted probabilities are 0 or 1, and the estimates do not exist; drop or "
                + "merge the terms responsible"
        );

        // R's glm stops when a step changes the deviance by 1e-8 of itself.
        double deviance = groups.DevianceOfRows(fit);
        InputException.ThrowUnless(
            Math.Abs((data.FitDeviance ?? deviance) - deviance) <= 1e-3 + (1e-7 * deviance),
            $"the fit has the deviance {data.FitDeviance:g8} but its refit has {deviance:g8}, {OtherModel}"
        );
        return fit;
    }

    private static double ChiSquareTail(double statistic, int freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2);

    private static string? SmallGroups(double[] trials, LinkValue[] fitted, int replicates)
    {
        bool IsSmall(double count, int i) =>
            count < 5 || count * Math.Exp(Math.Min(fitted[i].LogSuccess, fitted[i].LogFailure)) < 1;
        int small = trials.Where(IsSmall).Count();
        string remedy = replicates > 0 ? "use the bootstrap p-value" : "set replicates for a bootstrap p-value";
        return small == 0
            ? null
            : $"{TooSmall}: {small} of {trials.Length} have under 5 trials or an expected count under 1; merge them, "
                + $"or {remedy}";
    }

    // With single trials the logit's deviance is a function of the estimates alone, and the other links' nearly so.
    private static string? SingleTrials(double[] trials) =>
        trials.Count(count => count == 1) > trials.Length / 2
            ? "most groups are single trials, whose deviance says little about the fit, even with the bootstrap; cut "
                + "continuous covariates into classes"
            : null;

    private static string? DroppedColumns(IReadOnlyList<int> columns) =>
        columns.Count == 0
            ? null
            : $"column(s) {string.Join(", ", columns)} of the covariates are too close to the others to be fitted, "
                + "and were dropped; centre the covariates, or use orthogonal polynomials";
}
