using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling;

/// <summary>
/// An estimate with its percentile interval and standard error, entry by entry; NaN where under two replicates have the
/// entry.
/// </summary>
public sealed record Intervals(Matrix Estimate, Matrix Lower, Matrix Upper, Matrix StandardError);

/// <summary>Intervals for a variable's categories; for at most 200 of them, evenly spaced in rank.</summary>
public sealed record VariableIntervals(
    IReadOnlyList<double> Categories,
    Intervals Quantifications,
    Intervals CategoryPoints
);

/// <summary>Percentile intervals for a nonlinear PCA.</summary>
public sealed class BootstrapResult
{
    internal BootstrapResult() { }

    /// <summary>One for each dimension, before any rotation.</summary>
    public Intervals Eigenvalues { get; internal init; } = null!;

    /// <summary>Copies x dimensions.</summary>
    public Intervals Loadings { get; internal init; } = null!;

    /// <summary>The quantifications and category points of each column.</summary>
    public IReadOnlyList<VariableIntervals> Variables { get; internal init; } = [];

    /// <summary>Resamples that could not be fitted, mostly for a constant column, and were drawn again.</summary>
    public int Redrawn { get; internal init; }

    /// <summary>Replicates that stopped at the iteration limit. They count like the others.</summary>
    public int Unconverged { get; internal init; }

    /// <summary>What was drawn; never <see cref="Resampling.Auto"/>.</summary>
    public Resampling Resampling { get; internal init; }

    /// <summary>How many of them each replicate drew.</summary>
    public double SampleSize { get; internal init; }

    /// <summary>What a user must know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
