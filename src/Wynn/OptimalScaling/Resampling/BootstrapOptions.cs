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

public sealed record BootstrapOptions
{
    public int Replicates { get; init; } = 1000;

    public double Confidence { get; init; } = 0.95;

    public long Seed { get; init; } = 1;

    public Resampling Resampling { get; init; }
}
