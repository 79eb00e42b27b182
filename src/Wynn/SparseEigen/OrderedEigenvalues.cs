using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>The exact eigenvalue step of the covariance estimate.</summary>
internal static class OrderedEigenvalues
{
    /// <summary>
    /// Minimises the sum of log xi + variance / xi, with the first q in decreasing order and none of the rest above the
    /// q-th. Given the rest in decreasing order, that is one chain, and this loss has the same isotonic solution as
    /// least squares.
    /// </summary>
    public static double[] Fit(ReadOnlySpan<double> variances)
    {
        using var arena = new Arena();
        Buffer<double> ones = arena.Doubles(variances.Length);
        ones.Span.Fill(1);
        double[] fitted = [.. variances];
        Array.Reverse(fitted);
        new IsotonicRegression(fitted.Length, arena).Fit(ones, fitted);
        Array.Reverse(fitted);
        return fitted;
    }
}
