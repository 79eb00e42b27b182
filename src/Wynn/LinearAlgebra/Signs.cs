using System.Numerics.Tensors;

namespace Wynn.LinearAlgebra;

/// <summary>The one sign rule for eigenvectors and loadings.</summary>
internal static class Signs
{
    /// <summary>The sign of the entry of largest magnitude. Among near ties the first decides, so that rounding does not.</summary>
    public static double OfLargest(ReadOnlySpan<double> vector)
    {
        double bar = (1 - 1e-6) * Math.Abs(TensorPrimitives.MaxMagnitude(vector));
        foreach (double entry in vector)
        {
            if (Math.Abs(entry) >= bar)
            {
                return Math.CopySign(1, entry);
            }
        }

        return 1;
    }
}
