using System.Numerics;

namespace Wynn.LinearAlgebra;

/// <summary>The one sign rule for eigenvectors and loadings.</summary>
internal static class Signs
{
    /// <summary>
    /// The sign, or phase, of the entry of largest magnitude. Among near ties the first decides, so that rounding does
    /// not.
    /// </summary>
    public static T OfLargest<T>(ReadOnlySpan<T> vector)
        where T : unmanaged, INumberBase<T>
    {
        double largest = 0;
        foreach (T entry in vector)
        {
            largest = Math.Max(largest, Scalar.Magnitude(entry));
        }

        foreach (T entry in vector)
        {
            if (Scalar.Magnitude(entry) > (1 - 1e-6) * largest)
            {
                return entry / Scalar.From<T>(Scalar.Magnitude(entry));
            }
        }

        return T.One;
    }

    /// <summary>Makes the largest entry of each column real and positive.</summary>
    public static void Apply<T>(Block<T> vectors)
        where T : unmanaged, INumberBase<T>
    {
        for (int j = 0; j < vectors.Columns; j++)
        {
            T turn = Scalar.Conjugate(OfLargest<T>(vectors.Column(j)));
            foreach (ref T entry in vectors.Column(j))
            {
                // Adding zero turns -0 into 0.
                entry = (entry * turn) + T.Zero;
            }
        }
    }
}
