using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

internal static class Spectral
{
    /// <summary>V diag(values) V^H, column by column.</summary>
    /// <param name="scratch">As large as V.</param>
    public static unsafe T[] Compose<T>(Block<T> vectors, double[] values, Block<T> scratch, Job job)
        where T : unmanaged, INumberBase<T>
    {
        for (int k = 0; k < values.Length; k++)
        {
            Vectors.Scale(values[k], Scalar.Reals(vectors.Column(k)), Scalar.Reals(scratch.Column(k)));
        }

        using var arena = new Arena();
        T[] composed = GC.AllocateUninitializedArray<T>(vectors.Rows * vectors.Rows);
        fixed (T* entries = composed)
        {
            var product = new Block<T>(entries, vectors.Rows, vectors.Rows);
            new Blas(arena, job).MultiplyHermitian(scratch, vectors, product, Adjoint.Right);
        }

        return composed;
    }
}
