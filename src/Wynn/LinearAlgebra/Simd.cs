using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Wynn.LinearAlgebra;

/// <summary>One register of doubles, so that a kernel is written once and compiled for each width.</summary>
internal unsafe interface ISimd<TSelf>
    where TSelf : struct, ISimd<TSelf>
{
    static abstract int Count { get; }

    double Sum { get; }

    static abstract TSelf Load(double* source);

    static abstract TSelf Repeat(double value);

    /// <summary>this + left * right, fused where the processor can.</summary>
    TSelf Add(TSelf left, TSelf right);

    TSelf Times(TSelf other);

    void Store(double* destination);
}

/// <summary>SSE2 and NEON.</summary>
internal readonly unsafe struct Simd128(Vector128<double> lanes) : ISimd<Simd128>
{
    private readonly Vector128<double> lanes = lanes;

    public static int Count => 2;

    public double Sum => Vector128.Sum(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd128 Repeat(double value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd128 Add(Simd128 left, Simd128 right) =>
        new(Vector128.MultiplyAddEstimate(left.lanes, right.lanes, lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd128 Times(Simd128 other) => new(lanes * other.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* destination) => lanes.Store(destination);
}

/// <summary>AVX2.</summary>
internal readonly unsafe struct Simd256(Vector256<double> lanes) : ISimd<Simd256>
{
    private readonly Vector256<double> lanes = lanes;

    public static int Count => 4;

    public double Sum => Vector256.Sum(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd256 Repeat(double value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd256 Add(Simd256 left, Simd256 right) =>
        new(Vector256.MultiplyAddEstimate(left.lanes, right.lanes, lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd256 Times(Simd256 other) => new(lanes * other.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* destination) => lanes.Store(destination);
}

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Simd512(Vector512<double> lanes) : ISimd<Simd512>
{
    private readonly Vector512<double> lanes = lanes;

    public static int Count => 8;

    public double Sum => Vector512.Sum(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simd512 Repeat(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd512 Add(Simd512 left, Simd512 right) =>
        new(Vector512.MultiplyAddEstimate(left.lanes, right.lanes, lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Simd512 Times(Simd512 other) => new(lanes * other.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* destination) => lanes.Store(destination);
}
