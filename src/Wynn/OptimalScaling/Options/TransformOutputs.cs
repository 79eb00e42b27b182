namespace Wynn.OptimalScaling;

/// <summary>Column-major destinations with one row per row of data. An empty one is not computed.</summary>
public sealed record TransformOutputs
{
    /// <summary>One column per dimension: the object scores.</summary>
    public Memory<double> Scores { get; init; }

    /// <summary>One column per copy of each variable: the transformed table.</summary>
    public Memory<double> Transformed { get; init; }

    /// <summary>One column per variable: its category points on the first dimension.</summary>
    public Memory<double> FirstDimension { get; init; }

    /// <summary>Multiplies <see cref="Transformed"/> and <see cref="FirstDimension"/>.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Whether an unseen value of a nominal variable counts as missing instead of being an error.</summary>
    public bool UnseenIsMissing { get; init; }
}
