using CsCheck;
using Wynn.LinearAlgebra;

namespace Wynn.Tests;

internal static class Checks
{
    public static void Close(double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(expected - actual) <= tolerance, $"expected {expected}, got {actual}");

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        foreach ((double first, double second) in expected.Zip(actual))
        {
            Close(first, second, tolerance);
        }
    }

    public static void Close(Dense expected, Dense actual, double tolerance) =>
        Close(expected.Enumerate(), actual.Enumerate(), tolerance);

    public static Dense ToDense(this Matrix matrix) =>
        Dense.Build.Dense(matrix.Rows, matrix.Columns, [.. matrix.Entries]);

    public static Dense Gaussian(int rows, int columns, int seed) => Dense.Build.Random(rows, columns, seed);

    public static double[] Eigenvalues(Dense symmetric) =>
        [
            .. symmetric
                .Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric)
                .EigenValues.Select(value => value.Real)
                .OrderDescending(),
        ];

    public static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(k => choices[k]);

    /// <summary>CsCheck's Sample seeds only its first case. This draws every case from one fixed stream.</summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> check)
    {
        var stream = new PCG(1, 2026);
        for (int i = 0; i < cases; i++)
        {
            generator.Sample(check, seed: new PCG(1, stream.Next64()).ToString(), iter: 1, threads: 1);
        }
    }
}
