using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;

namespace Wynn.VariableSelection;

/// <summary>The modified PCA of one subset.</summary>
/// <param name="Subset">Column numbers, increasing.</param>
/// <param name="Value">The criterion of the quantifications in <paramref name="Variables"/>.</param>
/// <param name="Coefficients">
/// Subset x dimensions: they turn the subset's quantified columns into standardised scores.
/// </param>
/// <param name="Loadings">Variables x dimensions: every variable's correlations with those scores.</param>
/// <param name="Model">Scores rows from the subset; the other columns are supplementary.</param>
public sealed record ModifiedPca(
    IReadOnlyList<int> Subset,
    double Value,
    IReadOnlyList<double> Eigenvalues,
    Matrix Coefficients,
    Matrix Loadings,
    IReadOnlyList<VariableResult> Variables,
    NonlinearPcaModel Model
);

/// <param name="Path">The best subset found of each size, in the direction of the search.</param>
/// <param name="Fits">The candidate subsets fitted. The set of all allowed variables is not counted.</param>
/// <param name="Evaluations">Their iterations.</param>
/// <param name="Unconverged">Those that reached the iteration limit.</param>
public sealed record SelectionResult(
    IReadOnlyList<ModifiedPca> Path,
    long Fits,
    long Evaluations,
    long Unconverged,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The rule that the search took; never <see cref="MissingRule.Auto"/>.</summary>
    public MissingRule Missing => Whole.Missing;

    /// <summary>The fit to all variables, with the findings and the options that the search took.</summary>
    internal NonlinearPcaResult Whole { get; init; } = null!;
}
