using Wynn.Iteration;
using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling;

/// <summary>
/// One variable's part of a fit. Its tables have a row per category, and one more for missing cells if they were
/// quantified. Where cells are quantified one by one, a row holds their mean.
/// </summary>
public sealed class VariableResult
{
    internal VariableResult() { }

    /// <summary>
    /// Increasing values, then NaN for missing. A numeric variable with over 1024 values lists its extremes only.
    /// </summary>
    public IReadOnlyList<double> Categories => CategoryValues;

    /// <summary>Categories x copies: the transformation, with mean 0 and mean square 1 over the rows.</summary>
    public Matrix Quantifications { get; internal init; } = null!;

    /// <summary>Categories x dimensions: the quantifications times the loadings.</summary>
    public Matrix CategoryPoints => field ??= Quantifications.Times(Structure);

    /// <summary>
    /// The same for the coefficients of the basis: B-splines or categories, then each free missing cell.
    /// </summary>
    public Matrix BasisPoints => field ??= BasisValues.Times(Structure);

    /// <summary>Dimensions x dimensions: the cross-products of the variable's loadings.</summary>
    public Matrix Discrimination => field ??= Structure.TransposeTimes(Structure);

    public IReadOnlyList<double> Knots { get; internal init; } = [];

    /// <summary>
    /// Copies x dimensions. The tables above are large with many dimensions, so they wait until asked for.
    /// </summary>
    internal Matrix Structure { get; init; } = null!;

    internal Matrix BasisValues { get; init; } = null!;

    internal double[] CategoryValues { get; init; } = [];

    /// <summary>The share of the weight in each category.</summary>
    internal double[] Shares { get; init; } = [];
}

/// <summary>A fit. Object scores and the transformed table come from <see cref="Model"/>.</summary>
public sealed class NonlinearPcaResult
{
    internal NonlinearPcaResult() { }

    public NonlinearPcaModel Model { get; internal init; } = null!;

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

    public Matrix ComponentCorrelations { get; internal init; } = null!;

    /// <summary>Every eigenvalue of the active copies, if asked for.</summary>
    public IReadOnlyList<double>? Spectrum { get; internal set; }

    /// <summary>The correlations of all copies, if asked for.</summary>
    public Matrix? Correlations { get; internal set; }

    public IterationHistory History { get; internal init; } = null!;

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
