using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Iteration;

/// <summary>
/// The vector epsilon acceleration of Kuroda et al. (2011). It reads the plain sequence and never feeds back into it.
/// </summary>
internal static class VectorEpsilon
{
    // Steps this short, between points of about unit entries, are rounding.
    private const double StepResolution = 1e-14;

    public static bool Run(FixedPointDriver driver, Span<double> point, Span<double> image, Arena arena)
    {
        IFixedPointMap map = driver.Map;
        Span<double> older = arena.Doubles(map.Length);
        Span<double> old = arena.Doubles(map.Length);
        Span<double> scratch = arena.Doubles(map.Length);
        Span<double> estimate = arena.Doubles(map.Length);
        Span<double> lastEstimate = arena.Doubles(map.Length);
        double floor = StepResolution * map.NormScale * Math.Sqrt(map.Length);
        for (int t = 1; driver.HasBudget; t++)
        {
            old.CopyTo(older);
            point.CopyTo(old);
            image.CopyTo(point);
            double loss = map.Evaluate(point, image);
            double plainStep = driver.Distance(old, point);
            if (plainStep <= floor)
            {
                driver.Record(loss, plainStep);
                return true;
            }

            estimate.CopyTo(lastEstimate);
            if (t >= 2)
            {
                Extrapolate(older, old, point, scratch, estimate);
            }

            double step = t >= 3 ? driver.Distance(lastEstimate, estimate) : plainStep;
            driver.Record(loss, step);
            if (t >= 3 && step * step < driver.Tolerance)
            {
                estimate.CopyTo(point);
                map.Project(point);
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Equation (7): middle + [[first - middle]^-1 + [last - middle]^-1]^-1, where [y]^-1 = y / |y|^2.
    /// </summary>
    internal static void Extrapolate(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> middle,
        ReadOnlySpan<double> last,
        Span<double> scratch,
        Span<double> limit
    )
    {
        TensorPrimitives.Subtract(first, middle, scratch);
        TensorPrimitives.Subtract(last, middle, limit);
        Invert(scratch);
        Invert(limit);
        Vectors.AddScaled(1, scratch, limit);
        Invert(limit);
        Vectors.AddScaled(1, middle, limit);
    }

    private static void Invert(Span<double> vector)
    {
        double squaredNorm = Vectors.Dot(vector, vector);
        Vectors.Scale(squaredNorm > 0 ? 1 / squaredNorm : 0, vector, vector);
    }
}
