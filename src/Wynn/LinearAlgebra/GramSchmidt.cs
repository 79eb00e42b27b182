using System.Numerics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>Modified Gram-Schmidt on real or complex vectors that are laid end to end.</summary>
internal static class GramSchmidt
{
    /// <summary>Removes from x its part in the span of the orthonormal <paramref name="basis"/>.</summary>
    public static void Orthogonalize<T>(ReadOnlySpan<T> basis, Span<T> x)
        where T : unmanaged, INumberBase<T>
    {
        // The second pass removes what cancellation left behind in the first.
        for (int pass = 0; pass < 2; pass++)
        {
            Cancellation.Check(basis.Length);
            for (int start = 0; start < basis.Length; start += x.Length)
            {
                Cancellation.Check(x.Length);
                ReadOnlySpan<T> unit = basis.Slice(start, x.Length);
                Scalar.AddScaled(-Scalar.Dot<T>(unit, x), unit, x);
            }
        }
    }

    /// <summary>Makes x a unit vector orthogonal to the basis, and returns the length that was left of it.</summary>
    public static double Orthonormalize<T>(ReadOnlySpan<T> basis, Span<T> x)
        where T : unmanaged, INumberBase<T>
    {
        Orthogonalize(basis, x);
        return Vectors.Normalize(Scalar.Reals(x));
    }

    /// <summary>Makes all columns orthonormal in turn. One that is zero by then stays zero.</summary>
    public static Matrix Orthonormalize(Matrix columns)
    {
        for (int k = 0; k < columns.Columns; k++)
        {
            Orthonormalize<double>(columns.Data.AsSpan(0, k * columns.Rows), columns.Column(k));
        }

        return columns;
    }

    /// <summary>Makes all vectors orthonormal in turn, drawing anew any that depends on those before it.</summary>
    /// <param name="stride">The distance between vectors, if zeros pad them.</param>
    public static void Complete(Span<double> vectors, int length, SplitMix random, int stride = 0)
    {
        stride = Math.Max(stride, length);
        for (int start = 0; start < vectors.Length; start += stride)
        {
            Span<double> vector = vectors.Slice(start, stride);
            Vectors.Normalize(vector);
            while (Orthonormalize<double>(vectors[..start], vector) < 1e-12)
            {
                foreach (ref double entry in vector[..length])
                {
                    entry = random.NextDouble() - 0.5;
                }
            }
        }
    }
}
