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

    /// <summary>The interior knots of its spline.</summary>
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
