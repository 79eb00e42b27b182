using Wynn.LinearAlgebra;

namespace Wynn.Nonresponse;

/// <summary>A standard error from the replicates, and the t interval around the estimate.</summary>
public sealed record Uncertainty(double StandardError, double Lower, double Upper);

/// <summary>The mixture of regressions that gave the groups.</summary>
/// <param name="LogLikelihood">Of the respondents' values, given their auxiliaries.</param>
/// <param name="Bic">For 1, 2, ... components; infinite where every start collapsed or none was tried.</param>
public sealed record MixtureSummary(
    IReadOnlyList<double> Shares,
    IReadOnlyList<double> Deviations,
    double LogLikelihood,
    IReadOnlyList<double> Bic
)
{
    /// <summary>Whether the groups lie apart in the auxiliaries, so that their shares depend on these.</summary>
    public bool Apart { get; init; }
}

/// <summary>The adjusted weights, and the estimates under them.</summary>
public sealed class NonresponseResult
{
    internal NonresponseResult() { }

    /// <summary>One per row, and 0 for a nonrespondent.</summary>
    public IReadOnlyList<double> Weights { get; internal init; } = [];

    /// <summary>Each unit's estimated probability of responding.</summary>
    public IReadOnlyList<double> Propensities { get; internal init; } = [];

    /// <summary>Each row's group; null if the model has none. Fitted groups count from 1, by their mean.</summary>
    public IReadOnlyList<double>? Groups { get; internal init; }

    /// <summary>Null unless the groups were estimated.</summary>
    public MixtureSummary? Mixture { get; internal init; }

    /// <summary>The weighted sum of the variable.</summary>
    public double Total { get; internal init; }

    /// <summary>The total over the sum of the weights.</summary>
    public double Mean { get; internal init; }

    /// <summary>Kish's: the squared sum of the weights over the sum of their squares.</summary>
    public double EffectiveSize { get; internal init; }

    /// <summary>The coefficient of variation of the respondents' weights.</summary>
    public double WeightVariation { get; internal init; }

    /// <summary>
    /// The respondents' mean less the sample's, in standard deviations, before and after weighting. It has a row per
    /// auxiliary, but for a declared factor one per level after the first.
    /// </summary>
    public Matrix Balance { get; internal init; } = null!;

    /// <summary>Rows x replicates, or null.</summary>
    public Matrix? ReplicateWeights { get; internal init; }

    /// <summary>Null without replicates.</summary>
    public Uncertainty? TotalUncertainty { get; internal init; }

    /// <summary>Null without replicates.</summary>
    public Uncertainty? MeanUncertainty { get; internal init; }

    /// <summary>Of the intervals: clusters less strata, or infinity without a design.</summary>
    public double DegreesOfFreedom { get; internal init; }

    /// <summary>Whether the iteration reached its tolerance.</summary>
    public bool Converged { get; internal init; }

    /// <summary>What a user must know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
