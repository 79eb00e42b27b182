using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// Level-one operations that inline. Most vectors here have 3 to 10 entries, where a call to BLAS or
/// TensorPrimitives costs more than the arithmetic. Sums are taken in an order that does not depend on alignment.
/// </summary>
internal static class Vectors
{
    public const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Debug.Assert(x.Length <= y.Length);
        ref double left = ref MemoryMarshal.GetReference(x),
            right = ref MemoryMarshal.GetReference(y);
        Vector256<double> even = default;
        Vector256<double> odd = default;
        int i = 0;
        for (; i <= x.Length - (2 * Lanes); i += 2 * Lanes)
        {
            even = Vector256.MultiplyAddEstimate(Load(ref left, i), Load(ref right, i), even);
            odd = Vector256.MultiplyAddEstimate(Load(ref left, i + Lanes), Load(ref right, i + Lanes), odd);
        }

        if (i <= x.Length - Lanes)
        {
            even = Vector256.MultiplyAddEstimate(Load(ref left, i), Load(ref right, i), even);
            i += Lanes;
        }

        double sum = i == 0 ? 0 : Vector256.Sum(even + odd);
        for (; i < x.Length; i++)
        {
            sum += x[i] * Unsafe.Add(ref right, i);
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>y += a x</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double a, ReadOnlySpan<double> x, Span<double> y)
    {
        Debug.Assert(x.Length >= y.Length);
        ref double from = ref MemoryMarshal.GetReference(x),
            to = ref MemoryMarshal.GetReference(y);
        int i = 0;
        for (; i <= y.Length - Lanes; i += Lanes)
        {
            Vector256
                .MultiplyAddEstimate(Vector256.Create(a), Load(ref from, i), Load(ref to, i))
                .StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < y.Length; i++)
        {
            y[i] += a * Unsafe.Add(ref from, i);
        }
    }

    /// <summary>y = a x</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(double a, ReadOnlySpan<double> x, Span<double> y)
    {
        Debug.Assert(x.Length >= y.Length);
        ref double from = ref MemoryMarshal.GetReference(x),
            to = ref MemoryMarshal.GetReference(y);
        int i = 0;
        for (; i <= y.Length - Lanes; i += Lanes)
        {
            (Load(ref from, i) * a).StoreUnsafe(ref to, (nuint)i);
        }

        for (; i < y.Length; i++)
        {
            y[i] = a * Unsafe.Add(ref from, i);
        }
    }

    /// <summary>Scales x to unit length, unless it is zero, and returns the length it had.</summary>
    public static double Normalize(Span<double> x)
    {
        Cancellation.Check(x.Length);
        double norm = Norm(x);
        if (norm > 0)
        {
            Scale(1 / norm, x, x);
        }

        return norm;
    }

    /// <summary>(x, y) = (cosine x - sine y, sine x + cosine y)</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(Span<double> x, Span<double> y, double cosine, double sine)
    {
        Debug.Assert(x.Length <= y.Length);
        ref double first = ref MemoryMarshal.GetReference(x);
        ref double second = ref MemoryMarshal.GetReference(y);
        int i = 0;
        for (; i <= x.Length - Lanes; i += Lanes)
        {
            Vector256<double> left = Load(ref first, i);
            Vector256<double> right = Load(ref second, i);
            ((left * cosine) - (right * sine)).StoreUnsafe(ref first, (nuint)i);
            ((left * sine) + (right * cosine)).StoreUnsafe(ref second, (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            (x[i], y[i]) = ((cosine * x[i]) - (sine * y[i]), (sine * x[i]) + (cosine * y[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref double first, int index) => Vector256.LoadUnsafe(ref first, (nuint)index);
}
