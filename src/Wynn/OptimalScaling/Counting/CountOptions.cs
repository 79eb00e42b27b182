namespace Wynn.OptimalScaling;

/// <summary>What must be settled before the rows are counted. The fit has to agree with it.</summary>
public sealed record CountOptions
{
    /// <summary>Case weights, or empty.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>The rule that the fit will take.</summary>
    public MissingRule Missing { get; init; }

    /// <summary>One flag for each column; empty if all are active.</summary>
    public IReadOnlyList<bool> Active { get; init; } = [];

    /// <summary>
    /// For each column null, or the knots (perhaps none) of a continuous one; empty if none is continuous. Once a
    /// continuous column has many values, only what a line between its knots needs is kept.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>?> Knots { get; init; } = [];
}
