using Wynn.Iteration;
using Wynn.LinearAlgebra;

namespace Wynn.LowRank;

/// <summary>A fit: the centre plus Scores times the transposed Loadings.</summary>
public sealed class LowRankResult
{
    internal LowRankResult() { }

    public LowRankModel Model { get; internal init; } = null!;

    /// <summary>Rows x rank, with orthogonal columns whose lengths are the singular values.</summary>
    public Matrix Scores { get; internal init; } = null!;

    /// <summary>Columns x rank, orthonormal.</summary>
    public Matrix Loadings { get; internal init; } = null!;

    public IReadOnlyList<double> SingularValues { get; internal init; } = [];

    public IReadOnlyList<double> Centre => Model.Centre;

    /// <summary>The weighted sum of squared residuals, without the ridge penalty. With inverse-variance weights it is a chi-square.</summary>
    public double Loss { get; internal init; }

    /// <summary>The loss of the centre alone.</summary>
    public double TotalSquares { get; internal init; }

    /// <summary>The observed cells less the parameters; null with a ridge.</summary>
    public double? DegreesOfFreedom { get; internal init; }

    /// <summary>The upper tail of the loss as a chi-square; null without positive degrees of freedom.</summary>
    public double? PValue { get; internal init; }

    public LowRankRoute Route { get; internal init; }

    /// <summary>Its losses include the penalty.</summary>
    public IterationHistory History { get; internal init; } = null!;

    public IReadOnlyList<double> StartLosses { get; internal init; } = [];

    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Writes the fitted matrix, column-major.</summary>
    public void GetFitted(Span<double> fitted) => Model.Reconstruct(Scores, fitted);
}

/// <summary>For each rank, the weighted mean squared error on held-out cells and its standard error over the folds.</summary>
public sealed record RankSelection(
    IReadOnlyList<int> Ranks,
    IReadOnlyList<double> Errors,
    IReadOnlyList<double> StandardErrors,
    int BestRank,
    int Unconverged
);
