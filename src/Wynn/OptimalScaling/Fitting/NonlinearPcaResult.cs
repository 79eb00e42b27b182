using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Results;
using Wynn.OptimalScaling.Starting;

namespace Wynn.OptimalScaling;

/// <summary>A fit. Object scores and the transformed table come from <see cref="Model"/>.</summary>
public sealed class NonlinearPcaResult
{
    internal NonlinearPcaResult() { }

    /// <summary>All that is needed to score new rows.</summary>
    public NonlinearPcaModel Model { get; internal init; } = null!;

    /// <summary>One for each column of the table.</summary>
    public IReadOnlyList<VariableResult> Variables { get; internal init; } = [];

    /// <summary>The leading eigenvalues, one per dimension, before any rotation.</summary>
    public IReadOnlyList<double> Eigenvalues { get; internal init; } = [];

    /// <summary>
    /// One row per copy of each variable. They are <see cref="ScoreCorrelations"/>, except after promax or with passive
    /// cells.
    /// </summary>
    public Matrix Loadings { get; internal init; } = null!;

    /// <summary>The residual sum of squares theta.</summary>
    public double Loss { get; internal init; }

    /// <summary>Gifi's loss f.</summary>
    public double MeetLoss { get; internal init; }

    /// <summary>Variables x dimensions: the variance accounted for.</summary>
    public Matrix VarianceAccountedFor { get; internal init; } = null!;

    /// <summary>The variance of the active variables that each dimension accounts for.</summary>
    public IReadOnlyList<double> ExplainedVariance { get; internal init; } = [];

    /// <summary>The same as a share of their total variance.</summary>
    public IReadOnlyList<double> ExplainedShare { get; internal init; } = [];

    /// <summary>Cronbach's alpha for each dimension, then for the whole solution.</summary>
    public IReadOnlyList<double> Alpha { get; internal init; } = [];

    /// <summary>The mean discrimination matrix of the active variables.</summary>
    public Matrix MeanDiscrimination { get; internal init; } = null!;

    /// <summary>The unrotated loadings times this matrix are <see cref="Loadings"/>.</summary>
    public Matrix Rotation { get; internal init; } = null!;

    /// <summary>Dimensions x dimensions: the identity, except after promax.</summary>
    public Matrix ComponentCorrelations { get; internal init; } = null!;

    /// <summary>Every eigenvalue of the active copies, if asked for.</summary>
    public IReadOnlyList<double>? Spectrum { get; internal set; }

    /// <summary>The correlations of all copies, if asked for.</summary>
    public Matrix? Correlations { get; internal set; }

    /// <summary>The iteration of the best start, and whether it converged.</summary>
    public IterationHistory History { get; internal init; } = null!;

    /// <summary>The loss at which each start ended.</summary>
    public IReadOnlyList<double> StartLosses { get; internal init; } = [];

    /// <summary>The total weight of the rows in the fit.</summary>
    public double TotalWeight { get; internal init; }

    /// <summary>The rule that the fit took; never <see cref="MissingRule.Auto"/>.</summary>
    public MissingRule Missing => Options.Missing;

    /// <summary>For each column, the strength of the roughness penalty that the fit took.</summary>
    public IReadOnlyList<double> Smooth =>
        [.. Variables.Select((_, j) => Options.Variable(j) is { IsLinear: false, Smooth: { } smooth } ? smooth : 0)];

    /// <summary>
    /// Copies x dimensions: the correlations of the transformed table with the scores. Null for passive cells in
    /// counts.
    /// </summary>
    public Matrix? ScoreCorrelations { get; internal set; }

    /// <summary>What the examination of the fit found, and what was done about it.</summary>
    public IReadOnlyList<string> Warnings => [.. Findings.Select(finding => finding.Message).Distinct()];

    /// <summary>The options as they were finally applied, which give this fit again without an examination.</summary>
    internal NonlinearPcaOptions Options { get; init; } = null!;

    internal Finding[] Findings { get; set; } = [];

    internal Subject[] InfluentialRows { get; set; } = [];

    internal SmoothingChoice? SmoothingChoice { get; set; }

    internal ReplayResult? Replay { get; init; }
}
