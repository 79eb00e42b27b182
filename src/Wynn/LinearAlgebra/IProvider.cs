using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>The dense routines that a BLAS and LAPACK supply.</summary>
internal interface IProvider
{
    /// <summary>"mkl", "openblas", "lapack" or "managed".</summary>
    string Name { get; }

    /// <summary>The library in use and its version, where it tells.</summary>
    string Description { get; }

    /// <summary>Adds rows' * rows to the lower triangle of <paramref name="gram"/>; the upper one is left undefined.</summary>
    void AddGram(Panel rows, Panel gram);

    /// <summary>Prepares to decompose symmetric matrices of one size, any number of times.</summary>
    IDenseEigensolver CreateEigensolver(int size, bool wantsVectors, Arena arena);
}

internal interface IDenseEigensolver
{
    /// <summary>Gives increasing eigenvalues and, if vectors were asked for, overwrites row k of the matrix with eigenvector k.</summary>
    void Decompose(Panel matrix, Span<double> values);
}

/// <summary>The library that WYNN_BLAS names cannot be used.</summary>
internal sealed class ProviderException(string message) : InvalidOperationException(message);
