using Wynn.Data;

namespace Wynn.Nonresponse;

/// <param name="Values">The variable of interest; NaN marks a nonrespondent.</param>
/// <param name="Auxiliaries">Complete, with no intercept. A factor is its codes, its dummies or its contrasts.</param>
public sealed record SurveySample(ReadOnlyMemory<double> Values, Table Auxiliaries)
{
    /// <summary>Inclusion probabilities; empty for a census.</summary>
    public ReadOnlyMemory<double> Inclusion { get; init; }

    /// <summary>Known groups: any numbers. A nonrespondent's may be missing, and is then imputed.</summary>
    public Column? Groups { get; init; }

    /// <summary>What error messages call the known groups, in the order of their numbers.</summary>
    public IReadOnlyList<string> GroupNames { get; init; } = [];

    /// <summary>For each auxiliary, what its codes 1, 2, ... stand for, or nothing if it holds numbers.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Levels { get; init; } = [];

    /// <summary>Design weights, in place of <see cref="Inclusion"/>. They imply no finite population.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>How the sample was drawn, from the first stage on.</summary>
    public IReadOnlyList<SamplingStage> Stages { get; init; } = [];

    /// <summary>Totals that the weights must reproduce, or null.</summary>
    public KnownTotals? Calibration { get; init; }
}

/// <summary>A stage of sampling, with an entry per unit in each column. Labels count within the stage before.</summary>
public sealed record SamplingStage
{
    /// <summary>Each unit's stratum, or null for one stratum.</summary>
    public Column? Strata { get; init; }

    /// <summary>By default the units themselves are drawn.</summary>
    public Column? Clusters { get; init; }

    /// <summary>
    /// The stratum's number of clusters in the population or, if no entry is above 1, the fraction drawn. By default
    /// they are drawn with replacement.
    /// </summary>
    public Column? Population { get; init; }

    /// <summary>The number of clusters drawn from the stratum, if the rows are a subset that lacks some.</summary>
    public Column? Drawn { get; init; }
}

/// <summary>How calibration's factor g depends on u, a linear function of the variables.</summary>
public enum CalibrationFunction
{
    /// <summary>g = 1 + u: the regression estimator, and post-stratification.</summary>
    Linear,

    /// <summary>g = exp(u).</summary>
    Raking,

    /// <summary>A logistic curve between the bounds.</summary>
    Logit,
}

/// <summary>Population totals that the weights must reproduce.</summary>
/// <param name="Variables">With any intercept. Only the respondents' rows are read.</param>
public sealed record KnownTotals(Table Variables, ReadOnlyMemory<double> Totals)
{
    /// <summary>The form of the factor on each weight.</summary>
    public CalibrationFunction Function { get; init; }

    /// <summary>The least that calibration may multiply a weight by.</summary>
    public double Lower { get; init; } = double.NegativeInfinity;

    /// <summary>The most that calibration may multiply a weight by.</summary>
    public double Upper { get; init; } = double.PositiveInfinity;
}
