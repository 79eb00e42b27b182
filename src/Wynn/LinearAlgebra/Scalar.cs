using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Wynn.LinearAlgebra;

/// <summary>What generic code needs of double and Complex beyond arithmetic. The type tests vanish at compile time.</summary>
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
    public static T Dot<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
        where T : unmanaged, INumberBase<T>
    {
        if (!IsComplex<T>())
        {
            return From<T>(Vectors.Dot(Reals(x), Reals(y)));
        }

        T sum = T.Zero;
        for (int i = 0; i < x.Length; i++)
        {
            sum += Conjugate(x[i]) * y[i];
        }

        return sum;
    }

    /// <summary>y += a x</summary>
    public static void AddScaled<T>(T a, ReadOnlySpan<T> x, Span<T> y)
        where T : unmanaged, INumberBase<T>
    {
        if (!IsComplex<T>())
        {
            Vectors.AddScaled(Real(a), Reals(x), Reals(y));
            return;
        }

        for (int i = 0; i < y.Length; i++)
        {
            y[i] += a * x[i];
        }
    }

    public static Span<double> Reals<T>(Span<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(values);

    public static ReadOnlySpan<double> Reals<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(values);
}
