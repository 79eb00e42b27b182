namespace Wynn.OptimalScaling;

/// <summary>What a case weight means to the bootstrap.</summary>
public enum Resampling
{
    /// <summary>Cases if every weight is a whole number, else rows.</summary>
    Auto,

    /// <summary>A weight counts cases: draw as many as the weights sum to.</summary>
    Cases,

    /// <summary>A weight is a sampling weight: draw rows, which keep their weights.</summary>
    Rows,
}

/// <summary>How a nonlinear PCA is bootstrapped.</summary>
public sealed record BootstrapOptions
{
    /// <summary>The number of resamples.</summary>
    public int Replicates { get; init; } = 1000;

    /// <summary>The level of the intervals.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>Fixes the random draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Whether cases or rows are drawn.</summary>
    public Resampling Resampling { get; init; }
}
