using Wynn.LinearAlgebra;

namespace Wynn.Nonresponse;

/// <summary>A standard error and normal interval from the replicates.</summary>
public sealed record Uncertainty(double StandardError, double Lower, double Upper);

/// <summary>The mixture of regressions that gave the groups. The criteria are for 1, 2, ... components; infinite where every start collapsed or none was tried.</summary>
public sealed record MixtureSummary(
    IReadOnlyList<double> Shares,
    IReadOnlyList<double> Deviations,
    double LogLikelihood,
    IReadOnlyList<double> Bic
);

public sealed class NonresponseResult
{
    internal NonresponseResult() { }

    /// <summary>One per row, and 0 for a nonrespondent.</summary>
    public IReadOnlyList<double> Weights { get; internal init; } = [];

    public IReadOnlyList<double> Propensities { get; internal init; } = [];

    /// <summary>Each row's known, fitted or imputed group; null if the model has none. Fitted groups count from 1, by their mean.</summary>
    public IReadOnlyList<double>? Groups { get; internal init; }

    public MixtureSummary? Mixture { get; internal init; }

    public double Total { get; internal init; }

    /// <summary>The total over the sum of the weights.</summary>
    public double Mean { get; internal init; }

    /// <summary>Kish's: the squared sum of the weights over the sum of their squares.</summary>
    public double EffectiveSize { get; internal init; }

    /// <summary>The coefficient of variation of the respondents' weights.</summary>
    public double WeightVariation { get; internal init; }

    /// <summary>Auxiliaries x 2: the respondents' mean less the sample's, in standard deviations, before and after the adjustment.</summary>
    public Matrix Balance { get; internal init; } = null!;

    /// <summary>Rows x replicates, or null.</summary>
    public Matrix? ReplicateWeights { get; internal init; }

    public Uncertainty? TotalUncertainty { get; internal init; }

    public Uncertainty? MeanUncertainty { get; internal init; }

    public bool Converged { get; internal init; }

    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
