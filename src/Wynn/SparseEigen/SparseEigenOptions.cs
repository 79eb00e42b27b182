using Wynn.Data;
using Wynn.Iteration;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>A column-major matrix of double or Complex: a covariance matrix, or data with a row per sample.</summary>
public sealed record SparseInput<T>(ReadOnlyMemory<T> Entries, int Rows, int Columns, bool HoldsData)
{
    /// <summary>In place of the entries.</summary>
    internal SparseColumns? Compressed { get; init; }
}

/// <summary>Makes a <see cref="SparseInput{T}"/> of a compressed matrix.</summary>
public static class SparseInput
{
    /// <summary>A covariance matrix or data in compressed columns. An absent cell is a zero.</summary>
    public static SparseInput<double> Of(SparseColumns matrix, bool holdsData)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return new SparseInput<double>(default, matrix.Rows, matrix.Columns, holdsData) { Compressed = matrix };
    }
}

/// <summary>How sparse eigenvectors are found, alone or for a covariance estimate.</summary>
public sealed record SparseEigenOptions
{
    /// <summary>The number of sparse vectors, q.</summary>
    public int Components { get; init; } = 1;

    /// <summary>The strength of the penalty, for all components or for each. 0 to 1 is the useful range.</summary>
    public IReadOnlyList<double> Rho { get; init; } = [0.5];

    /// <summary>
    /// In place of <see cref="Rho"/>: the most non-zeros, for all components or for each. Not for covariance
    /// estimation.
    /// </summary>
    public IReadOnlyList<int>? Cardinality { get; init; }

    /// <summary>
    /// The weights d of the components' variances; by default evenly from 1 to 0.5. Not for covariance estimation.
    /// </summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>
    /// For covariance estimation: the share by which S is first moved toward its mean variance times the identity.
    /// </summary>
    public double Shrinkage { get; init; }

    /// <summary>Entries no larger than this become zero.</summary>
    public double Threshold { get; init; } = 1e-9;

    /// <summary>The most evaluations in each stage of the continuation.</summary>
    public int MaxEvaluations { get; init; } = 5000;

    /// <summary>
    /// The number of starts; the best is kept. By default 1, or with <see cref="Cardinality"/> 20 (fewer if the
    /// supports are large). Not for paths or covariance estimation.
    /// </summary>
    public int? Starts { get; init; }

    /// <summary>For the starts after the first.</summary>
    public long Seed { get; init; } = 1;

    internal TEntry[] PerComponent<TEntry>(
        IReadOnlyList<TEntry> values,
        string name,
        Func<TEntry, bool> isValid,
        string expected
    ) =>
        values.Count != 1 && values.Count != Components
            ? throw new InputException(
                $"{name} has {values.Count} entries but {Named.Components} is {Components}; "
                    + "give one, or one per component"
            )
        : !values.All(isValid) ? throw new InputException($"{name} must be {expected}")
        : [.. Enumerable.Range(0, Components).Select(j => values[values.Count == 1 ? 0 : j])];

    internal double[] CheckedRho(IReadOnlyList<double> rho) =>
        PerComponent(rho, "rho", value => value is >= 0 and <= 1e12, "0 or more, and finite");

    internal void Validate(int variables)
    {
        BestOfStarts.Validate(Starts ?? 1);
        string? problem = this switch
        {
            { Components: var q } when q < 1 || q > variables =>
                $"{Named.Components} is {q}; give a number from 1 to the {variables} variables",
            { Threshold: not (>= 0 and < 1) } => $"{Named.Threshold} is {Threshold}; give a number from 0 to below 1",
            { Shrinkage: not (>= 0 and <= 1) } => $"shrinkage is {Shrinkage}; give a number from 0 to 1",
            { MaxEvaluations: < 1 } => $"{Named.MaxEvaluations} is {MaxEvaluations}; give at least 1",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }
}
