using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

internal static class Spectral
{
    /// <summary>V diag(values) V^H</summary>
    public static Block<T> Compose<T>(Block<T> vectors, double[] values, Arena arena, Job job)
        where T : unmanaged, INumberBase<T>
    {
        using var temporary = new Arena();
        var scaled = new Block<T>(temporary, vectors.Rows, vectors.Columns);
        var composed = new Block<T>(arena, vectors.Rows, vectors.Rows);
        for (int k = 0; k < values.Length; k++)
        {
            Vectors.Scale(values[k], Scalar.Reals(vectors.Column(k)), Scalar.Reals(scaled.Column(k)));
        }

        new Blas(arena, job).MultiplyHermitian(scaled, vectors, composed, Adjoint.Right);
        return composed;
    }
}
