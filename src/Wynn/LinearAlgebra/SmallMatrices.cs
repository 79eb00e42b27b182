using MathNet.Numerics.Providers.LinearAlgebra;

namespace Wynn.LinearAlgebra;

/// <summary>Decompositions of matrices with one row per dimension, outside the hot loops.</summary>
internal static class SmallMatrices
{
    /// <summary>The orthogonal Q that maximises trace(Q' square): U V' from its singular value decomposition.</summary>
    public static Matrix PolarFactor(Matrix square)
    {
        int n = square.Rows;
        if (n == 1)
        {
            return new Matrix(1, 1, [square[0, 0] < 0 ? -1 : 1]);
        }

        Matrix left = new(n, n), rightTransposed = new(n, n);
        ManagedLinearAlgebraProvider.Instance.SingularValueDecomposition(true, [.. square.Data], n, n, new double[n], left.Data, rightTransposed.Data);
        return left.Times(rightTransposed);
    }

    public static Matrix Inverse(Matrix square)
    {
        double[] inverse = [.. square.Data];
        ManagedLinearAlgebraProvider.Instance.LUInverse(inverse, square.Rows);
        return new Matrix(square.Rows, square.Rows, inverse);
    }
}
