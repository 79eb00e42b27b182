using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>The rows of a fit and their total weight.</summary>
internal readonly record struct SampleSize(double Rows, double Weight)
{
    /// <summary>Whether the weights, if any, may be numbers of cases.</summary>
    public bool CountsCases => Math.Abs(Weight - Math.Round(Weight)) < 1e-6 && Weight > Rows - 0.5;

    /// <summary>The N of the test values. Weights that sum to less than two cases can only be proportions.</summary>
    public double TestCases => Weight < 2 ? Rows : Weight;

    public void RequireTwoRows() =>
        InputException.ThrowUnless(
            Rows >= 2,
            $"{Named.Data} has {Rows} usable row(s); give at least 2 that have a weight above zero and are not left out"
        );
}

/// <summary>All that the analysis knows of the data, from rows or from counts.</summary>
internal interface IMcaSource
{
    CategorySet[] Columns { get; }

    SampleSize Size { get; }

    /// <summary>About the rows that were left out.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>The share of the weight in each pair of cells.</summary>
    Panel Burt(Contrasts contrasts, Arena arena);

    /// <summary>
    /// For each of some columns, the covariances of the row coordinates with the indicator of each of its categories,
    /// or with its standardised numbers.
    /// </summary>
    Matrix[] Covariances(int[] columns, Contrasts contrasts, Axes axes);

    static InputException Constant(string name) =>
        new($"column '{name}' has no variance in the rows of the fit, and so no correlation with the axes; drop it");
}
