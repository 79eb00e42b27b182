namespace Wynn.SparseEigen;

/// <summary>Sparse eigenvectors of m variables. Matrices are column-major.</summary>
public sealed class SparseEigenResult<T>
{
    internal SparseEigenResult() { }

    /// <summary>m x q, orthonormal, with exact zeros.</summary>
    public ReadOnlyMemory<T> Vectors { get; internal init; }

    /// <summary>m x q: the ordinary eigenvectors.</summary>
    public ReadOnlyMemory<T> StandardVectors { get; internal init; }

    /// <summary>The ordinary leading eigenvalues.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>The variance of each score that the earlier scores do not account for.</summary>
    public IReadOnlyList<double> ExplainedVariance { get; internal init; } = [];

    /// <summary>The same as a share of the total variance.</summary>
    public IReadOnlyList<double> ExplainedShare { get; internal init; } = [];

    /// <summary>The number in each sparse vector.</summary>
    public IReadOnlyList<int> NonZeros { get; internal init; } = [];

    /// <summary>The weighted variance less the penalty for each non-zero: the objective that is maximised.</summary>
    public double Objective { get; internal init; }

    /// <summary>The column means of data; empty for a covariance matrix.</summary>
    public ReadOnlyMemory<T> Means { get; internal init; }

    /// <summary>The evaluations of the iteration's map, over all stages.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>Whether the iteration reached its tolerance.</summary>
    public bool Converged { get; internal init; }
}

/// <summary>A covariance estimate for m variables. Matrices are column-major and m x m.</summary>
public sealed class SparseCovarianceResult<T>
{
    internal SparseCovarianceResult() { }

    /// <summary>All eigenvectors; the first q are sparse.</summary>
    public ReadOnlyMemory<T> Vectors { get; internal init; }

    /// <summary>All its eigenvalues, in the order of the vectors.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>The estimate.</summary>
    public ReadOnlyMemory<T> Covariance { get; internal init; }

    /// <summary>Its inverse.</summary>
    public ReadOnlyMemory<T> Precision { get; internal init; }

    /// <summary>The number in each sparse vector.</summary>
    public IReadOnlyList<int> NonZeros { get; internal init; } = [];

    /// <summary>log det of the estimate plus the trace of S times its inverse, without the penalty.</summary>
    public double Loss { get; internal init; }

    /// <summary>The column means of data; empty for a covariance matrix.</summary>
    public ReadOnlyMemory<T> Means { get; internal init; }

    /// <summary>The evaluations of the iteration's map, over all stages.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>Whether the iteration reached its tolerance.</summary>
    public bool Converged { get; internal init; }
}
