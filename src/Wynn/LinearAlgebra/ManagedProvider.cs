using System.Numerics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>The provider that is always there. It also stands in for routines that a native one lacks.</summary>
/// <param name="job">The job whose threads factorizations use; without one they run on the calling thread.</param>
internal sealed unsafe class ManagedProvider(Job? job = null) : IProvider
{
    public string Name => "managed";

    public string Description => "wynn's own kernels, managed";

    private Job Job => job ?? new Job(new Execution { Threads = 1 });

    public void AddGram(Panel rows, Panel gram)
    {
        Window<double> columns = rows.Transposed(gram.Rows);
        DenseProduct.Multiply(columns, columns, gram.Transposed(gram.Rows), Adjoint.Right, keep: 1, below: 0);
    }

    public IDenseEigensolver CreateEigensolver(int size, bool wantsVectors, Arena arena) =>
        new PanelEigensolver(new DenseEigensolver<double>(size, wantsVectors, arena, Job));

    public void Multiply<T>(
        Window<T> left,
        Window<T> right,
        Window<T> product,
        Adjoint adjoint,
        double factor,
        double keep
    )
        where T : unmanaged, INumberBase<T> => DenseProduct.Multiply(left, right, product, adjoint, factor, keep);

    public bool TryCholesky<T>(Block<T> matrix, int threads)
        where T : unmanaged, INumberBase<T> => DenseCholesky.TryFactor(matrix, Job);

    public void Decompose<T>(Block<T> matrix, Span<double> values, int threads)
        where T : unmanaged, INumberBase<T>
    {
        using var arena = new Arena();
        new DenseEigensolver<T>(matrix.Rows, wantsVectors: true, arena, Job).Decompose(matrix, values);
    }

    private sealed class PanelEigensolver(DenseEigensolver<double> solver) : IDenseEigensolver
    {
        public void Decompose(Panel matrix, Span<double> values, int threads) =>
            solver.Decompose(matrix.Transposed(matrix.Rows), values);
    }
}
