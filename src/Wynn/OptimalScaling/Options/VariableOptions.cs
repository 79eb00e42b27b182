namespace Wynn.OptimalScaling;

/// <summary>Which transformations of a variable are allowed.</summary>
public enum Level
{
    /// <summary>Non-decreasing ones.</summary>
    Ordinal,

    /// <summary>Linear ones.</summary>
    Numeric,

    /// <summary>Any, the same on every dimension.</summary>
    Nominal,

    /// <summary>Any, and another on each dimension.</summary>
    MultipleNominal,
}

/// <summary>How one column enters the analysis.</summary>
public sealed record VariableOptions
{
    /// <summary>Which transformations are allowed.</summary>
    public Level Level { get; init; } = Level.Ordinal;

    /// <summary>
    /// The number of uncorrelated transformations; by default the number of dimensions if multiple nominal, else 1.
    /// </summary>
    public int? Copies { get; init; }

    /// <summary>
    /// Restricts the transformation to a B-spline of this degree; null gives each distinct value its own number.
    /// </summary>
    public int? Degree { get; init; }

    /// <summary>The spline's interior knots; null places <see cref="KnotCount"/> of them at quantiles.</summary>
    public IReadOnlyList<double>? Knots { get; init; }

    /// <summary>Used where <see cref="Knots"/> is null.</summary>
    public int KnotCount { get; init; }

    /// <summary>
    /// False makes the variable supplementary: it is scaled to fit the solution and has no say in it.
    /// </summary>
    public bool Active { get; init; } = true;

    /// <summary>
    /// The strength of this column's roughness penalty; null follows <see cref="NonlinearPcaOptions.Smooth"/>.
    /// </summary>
    public double? Smooth { get; init; }

    /// <summary>
    /// Whether the user left the level open. The column is then smoothed if its rare values capture the fit.
    /// </summary>
    public bool HasDefaultLevel { get; init; }

    /// <summary>
    /// What its values stand for, if they are codes. Findings quote the labels, and look at them for missing codes.
    /// </summary>
    public IReadOnlyDictionary<double, string>? Labels { get; init; }

    /// <summary>Whether smoothing takes the knots as equally spaced, so that an outlier is only one step out.</summary>
    internal bool SmoothsRanks { get; init; }

    internal bool ShrinksRareCategories { get; init; }

    /// <summary>Whether its values are mere labels, with nothing between them.</summary>
    internal bool IsUnordered => Level is Level.Nominal or Level.MultipleNominal && Degree is null && !(Smooth > 0);

    internal bool IsLinear => Level == Level.Numeric || (Degree == 1 && (Knots?.Count ?? KnotCount) == 0);

    internal int CopiesFor(int dimensions) => Copies ?? (Level == Level.MultipleNominal ? dimensions : 1);
}
