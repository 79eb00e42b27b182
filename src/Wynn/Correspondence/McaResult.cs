using Wynn.LinearAlgebra;

namespace Wynn.Correspondence;

/// <summary>
/// A multiple correspondence analysis. The results by category run through the columns in order, supplementary ones
/// included, and every matrix has a column for each dimension.
/// </summary>
public sealed record McaResult
{
    /// <summary>All that is needed to score new rows.</summary>
    public required McaModel Model { get; init; }

    /// <summary>Decreasing: all of them if <see cref="HasWholeSpectrum"/>, else those of the dimensions.</summary>
    public required IReadOnlyList<double> Eigenvalues { get; init; }

    /// <summary>Whether every eigenvalue was found, and not only the leading ones.</summary>
    public required bool HasWholeSpectrum { get; init; }

    /// <summary>The sum of all eigenvalues.</summary>
    public required double TotalInertia { get; init; }

    /// <summary>Each eigenvalue's share of the total inertia.</summary>
    public required IReadOnlyList<double> ExplainedShares { get; init; }

    /// <summary>(p / (p - 1))^2 (eigenvalue - 1 / p)^2 for p active columns, or 0 below 1 / p.</summary>
    public required IReadOnlyList<double> AdjustedEigenvalues { get; init; }

    /// <summary>Each adjusted eigenvalue's share of their sum; null if some of them were not found.</summary>
    public required IReadOnlyList<double>? BenzecriShares { get; init; }

    /// <summary>Each adjusted eigenvalue's share of the mean inertia of the tables of two active columns.</summary>
    public required IReadOnlyList<double> GreenacreShares { get; init; }

    /// <summary>Each column's values, increasing, then NaN if it has missing cells. A numeric one has none.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Categories { get; init; }

    /// <summary>Whether each category makes the axes: it is in an active column, and is not excluded.</summary>
    public required IReadOnlyList<bool> IsKept { get; init; }

    /// <summary>Each category's share of the weight.</summary>
    public required IReadOnlyList<double> Shares { get; init; }

    /// <summary>The principal coordinates of the categories.</summary>
    public required Matrix Coordinates { get; init; }

    /// <summary>Each category's share of each eigenvalue.</summary>
    public required Matrix Contributions { get; init; }

    /// <summary>The correlations of the categories' indicators with the axes.</summary>
    public required Matrix Loadings { get; init; }

    /// <summary>Their squares: the share of each category's squared distance from the origin.</summary>
    public required Matrix SquaredCosines { get; init; }

    /// <summary>Each category's distance from the origin, in standard errors of a random draw of its size.</summary>
    public required Matrix TestValues { get; init; }

    /// <summary>By column: the share of each axis's variance that it explains, without excluded categories.</summary>
    public required Matrix EtaSquared { get; init; }

    /// <summary>Of the numeric columns with the axes; null if there are none.</summary>
    public required Matrix? Correlations { get; init; }

    /// <summary>The rows that make the axes.</summary>
    public required double Rows { get; init; }

    /// <summary>Of the rows in the fit.</summary>
    public required double TotalWeight { get; init; }

    /// <summary>False only if the leading eigenvalues were iterated for, and did not settle.</summary>
    public required bool Converged { get; init; }

    /// <summary>What a user must know before trusting the result.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }
}

/// <summary>The caller's memory for results by row, column-major. Any may be left empty.</summary>
/// <remarks>A fit that lowers the dimensions fills only the first columns.</remarks>
public sealed record McaRows
{
    /// <summary>Rows x dimensions: principal coordinates, whose variances in the fit are the eigenvalues.</summary>
    public Memory<double> Coordinates { get; init; }

    /// <summary>Rows x dimensions: the share of each row's squared distance from the origin.</summary>
    public Memory<double> SquaredCosines { get; init; }

    /// <summary>Rows x dimensions, in a fit only: each row's share of each eigenvalue.</summary>
    public Memory<double> Contributions { get; init; }

    /// <summary>One for each row, in a fit only: its share of the weight, which is 0 if it is supplementary.</summary>
    public Memory<double> Masses { get; init; }
}
