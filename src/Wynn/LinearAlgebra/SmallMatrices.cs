using MathNet.Numerics.Providers.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>Decompositions of matrices with one row per dimension, outside the hot loops.</summary>
internal static class SmallMatrices
{
    /// <summary>The orthogonal Q that maximises trace(Q' square): U V' from its singular value decomposition.</summary>
    public static Matrix PolarFactor(Matrix square)
    {
        (Matrix left, _, Matrix right) = SingularValues(square);
        return left.Times(right.Transpose());
    }

    /// <summary>square = Left diag(Values) Right', with decreasing values.</summary>
    public static (Matrix Left, double[] Values, Matrix Right) SingularValues(Matrix square)
    {
        int n = square.Rows;
        (Matrix left, double[] values, Matrix rightTransposed) = (new(n, n), new double[n], new(n, n));
        Run(n, () =>
            ManagedLinearAlgebraProvider.Instance.SingularValueDecomposition(
                true,
                [.. square.Data],
                n,
                n,
                values,
                left.Data,
                rightTransposed.Data
            )
        );
        return (left, values, rightTransposed.Transpose());
    }

    public static Matrix Inverse(Matrix square)
    {
        double[] inverse = [.. square.Data];
        Run(square.Rows, () => ManagedLinearAlgebraProvider.Instance.LUInverse(inverse, square.Rows));
        return new Matrix(square.Rows, square.Rows, inverse);
    }

    private static void Run(int order, Action decompose)
    {
        using var arena = new Arena();
        Cancellation.Run(10.0 * order * order * order, arena, decompose);
    }
}
