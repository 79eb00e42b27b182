using System.Numerics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>Which factor of a product is conjugated and transposed.</summary>
internal enum Adjoint
{
    Neither,
    Left,
    Right,
}

/// <summary>
/// The dense routines that a BLAS and LAPACK supply, on one thread unless more are allowed. Solvers use
/// <see cref="Blas"/>.
/// </summary>
internal interface IProvider
{
    /// <summary>"mkl", "openblas", "lapack" or "managed".</summary>
    string Name { get; }

    /// <summary>The library in use and its version, where it tells.</summary>
    string Description { get; }

    /// <summary>
    /// Adds rows' * rows to the lower triangle of <paramref name="gram"/>; the upper one is left undefined.
    /// </summary>
    void AddGram(Panel rows, Panel gram);

    /// <summary>Prepares to decompose symmetric matrices of one size, any number of times.</summary>
    IDenseEigensolver CreateEigensolver(int size, bool wantsVectors, Arena arena);

    /// <summary>product = factor * left * right + keep * product. No size may be zero.</summary>
    void Multiply<T>(Window<T> left, Window<T> right, Window<T> product, Adjoint adjoint, double factor, double keep)
        where T : unmanaged, INumberBase<T>;

    /// <summary>
    /// Overwrites the upper triangle by R, where R^H R is the Hermitian matrix; false if that is not positive definite.
    /// </summary>
    bool TryCholesky<T>(Block<T> matrix, int threads)
        where T : unmanaged, INumberBase<T>;

    /// <summary>
    /// Gives the increasing eigenvalues of a Hermitian matrix, and overwrites its columns with the eigenvectors.
    /// </summary>
    void Decompose<T>(Block<T> matrix, Span<double> values, int threads)
        where T : unmanaged, INumberBase<T>;
}

internal interface IDenseEigensolver
{
    /// <summary>
    /// Gives increasing eigenvalues and, if vectors were asked for, overwrites row k of the matrix with eigenvector k.
    /// </summary>
    void Decompose(Panel matrix, Span<double> values, int threads);
}

/// <summary>The library that WYNN_BLAS names cannot be used.</summary>
internal sealed class ProviderException(string message) : InvalidOperationException(message);
