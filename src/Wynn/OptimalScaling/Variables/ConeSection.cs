using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// A cone cut by the hyperplane normal' u = 0. The projection of t is the cone's projection of t + m normal,
/// for the multiplier m at which that lands on the hyperplane. The cone must leave the last coordinate free.
/// </summary>
internal sealed class ConeSection(ICone cone, Buffer<double> normal, Arena arena) : ICone
{
    private const int MostSteps = 200;
    private readonly Buffer<double> target = arena.Doubles(normal.Length);

    public void Project(Span<double> coordinates)
    {
        coordinates.CopyTo(target);
        double tolerance = 1e-15 * Vectors.Norm(target);
        double near = 0;
        double nearExcess = Excess(0, coordinates);
        if (Math.Abs(nearExcess) <= tolerance)
        {
            return;
        }

        // The excess rises piecewise linearly in m, at least as fast as the free coordinate makes it: that brackets the
        // root.
        double far = -nearExcess / Math.Pow(normal[normal.Length - 1], 2);
        double farExcess = Excess(far, coordinates);
        for (int step = 0; step < MostSteps && Math.Abs(farExcess) > tolerance && far != near; step++)
        {
            // Regula falsi with the Illinois rule.
            double next = far - (farExcess * (far - near) / (farExcess - nearExcess));
            double excess = Excess(next, coordinates);
            bool hasCrossed = excess * farExcess < 0;
            near = hasCrossed ? far : near;
            nearExcess = hasCrossed ? farExcess : nearExcess / 2;
            far = next;
            farExcess = excess;
        }
    }

    private double Excess(double multiplier, Span<double> coordinates)
    {
        target.Span.CopyTo(coordinates);
        Vectors.AddScaled(multiplier, normal, coordinates);
        cone.Project(coordinates);
        return Vectors.Dot(normal, coordinates);
    }
}
