using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Wynn.LinearAlgebra;

/// <summary>What generic code needs of double and Complex. The type tests vanish at compile time.</summary>
internal static class Scalar
{
    public static bool IsComplex<T>() => typeof(T) == typeof(Complex);

    /// <summary>The doubles in one number.</summary>
    public static int Parts<T>() => IsComplex<T>() ? 2 : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Conjugate<T>(T value) =>
        IsComplex<T>() ? (T)(object)Complex.Conjugate((Complex)(object)value!) : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Real<T>(T value) => IsComplex<T>() ? ((Complex)(object)value!).Real : (double)(object)value!;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Imaginary<T>(T value) => IsComplex<T>() ? ((Complex)(object)value!).Imaginary : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Magnitude<T>(T value) =>
        IsComplex<T>()
            ? Math.Sqrt((Real(value) * Real(value)) + (Imaginary(value) * Imaginary(value)))
            : Math.Abs(Real(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Times<T>(double factor, T value) =>
        IsComplex<T>() ? (T)(object)((Complex)(object)value! * factor) : (T)(object)((double)(object)value! * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T From<T>(double value) => IsComplex<T>() ? (T)(object)new Complex(value, 0) : (T)(object)value;

    /// <summary>x^H y</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
        where T : unmanaged, INumberBase<T>
    {
        if (!IsComplex<T>())
        {
            return From<T>(Vectors.Dot(Reals(x), Reals(y)));
        }

        // The lanes of x * y sum to the real part, and those of x * swapped y, with alternate signs, to the imaginary.
        ReadOnlySpan<double> left = Reals(x);
        ReadOnlySpan<double> right = Reals(y);
        Vector256<double> straight = default;
        Vector256<double> crossed = default;
        for (int i = 0; i <= left.Length - 4; i += 4)
        {
            Vector256<double> first = Vector256.Create(left[i..]);
            Vector256<double> second = Vector256.Create(right[i..]);
            straight = Vector256.MultiplyAddEstimate(first, second, straight);
            crossed = Vector256.MultiplyAddEstimate(first, SwapParts(second), crossed);
        }

        var sum = (T)
            (object)new Complex(Vector256.Sum(straight), Vector256.Sum(crossed * Vector256.Create(1.0, -1, 1, -1)));
        return x.Length % 2 == 0 ? sum : sum + (Conjugate(x[^1]) * y[x.Length - 1]);
    }

    /// <summary>y += a x</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled<T>(T a, ReadOnlySpan<T> x, Span<T> y)
        where T : unmanaged, INumberBase<T>
    {
        if (!IsComplex<T>())
        {
            Vectors.AddScaled(Real(a), Reals(x), Reals(y));
            return;
        }

        ReadOnlySpan<double> from = Reals(x);
        Span<double> to = Reals(y);
        Vector256<double> real = Vector256.Create(Real(a));
        Vector256<double> imaginary = Imaginary(a) * Vector256.Create(-1.0, 1, -1, 1);
        for (int i = 0; i <= to.Length - 4; i += 4)
        {
            Vector256<double> entries = Vector256.Create(from[i..]);
            Vector256<double> sum = Vector256.MultiplyAddEstimate(real, entries, Vector256.Create<double>(to[i..]));
            Vector256.MultiplyAddEstimate(imaginary, SwapParts(entries), sum).CopyTo(to[i..]);
        }

        if (y.Length % 2 == 1)
        {
            y[^1] += a * x[y.Length - 1];
        }
    }

    public static Span<double> Reals<T>(Span<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(values);

    public static ReadOnlySpan<double> Reals<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(values);

    // Without AVX a shuffle of four lanes is a scalar loop.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> SwapParts(Vector256<double> two) =>
        Vector256.IsHardwareAccelerated
            ? Vector256.Shuffle(two, Vector256.Create(1, 0, 3, 2))
            : Vector256.Create(
                Vector128.Shuffle(two.GetLower(), Vector128.Create(1, 0)),
                Vector128.Shuffle(two.GetUpper(), Vector128.Create(1, 0))
            );
}
