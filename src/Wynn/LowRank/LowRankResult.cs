using Wynn.Iteration;
using Wynn.LinearAlgebra;

namespace Wynn.LowRank;

/// <summary>A fit: the centre plus Scores times the transposed Loadings, with each column times its scale.</summary>
public sealed class LowRankResult
{
    internal LowRankResult() { }

    /// <summary>All that is needed to score new rows.</summary>
    public LowRankModel Model { get; internal init; } = null!;

    /// <summary>Rows x rank. Under the row weights, orthogonal columns as long as the singular values.</summary>
    public Matrix Scores { get; internal init; } = null!;

    /// <summary>Columns x rank, orthonormal.</summary>
    public Matrix Loadings { get; internal init; } = null!;

    /// <summary>Of the fitted matrix, decreasing.</summary>
    public IReadOnlyList<double> SingularValues { get; internal init; } = [];

    /// <summary>What is subtracted from each column.</summary>
    public IReadOnlyList<double> Centre => Model.Centre;

    /// <summary>What each column is then divided by.</summary>
    public IReadOnlyList<double> Scales => Model.Scales;

    /// <summary>The one that was given or chosen.</summary>
    public double Ridge => Model.Ridge;

    /// <summary>The weighted sum of squared residuals of the scaled columns, without the ridge penalty.</summary>
    public double Loss { get; internal init; }

    /// <summary>The loss of the weighted column means alone, or of zeros if the fit has no means.</summary>
    public double TotalSquares { get; internal init; }

    /// <summary>The observed cells less the parameters; null with a ridge.</summary>
    public double? DegreesOfFreedom { get; internal init; }

    /// <summary>For counts with Poisson weights, Pearson's chi-square at the likeliest fit of this rank.</summary>
    public double? Pearson { get; internal init; }

    /// <summary>The upper tail of that, or of the loss if the weights are inverse variances; else null.</summary>
    public double? PValue { get; internal init; }

    /// <summary>The iteration that was run.</summary>
    public LowRankRoute Route { get; internal init; }

    /// <summary>Its losses include the penalty.</summary>
    public IterationHistory History { get; internal init; } = null!;

    /// <summary>The loss at which each start ended.</summary>
    public IReadOnlyList<double> StartLosses { get; internal init; } = [];

    /// <summary>What a user must know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Writes the fitted matrix, column-major.</summary>
    public void GetFitted(Span<double> fitted) => Model.Reconstruct(Scores, fitted);
}

/// <summary>By rank, the weighted mean squared error on held-out cells and its standard error over folds.</summary>
public sealed record RankSelection(
    IReadOnlyList<int> Ranks,
    IReadOnlyList<double> Errors,
    IReadOnlyList<double> StandardErrors,
    int BestRank,
    int Unconverged
)
{
    /// <summary>The ridge at each rank.</summary>
    public IReadOnlyList<double> Ridges { get; init; } = [];
}
