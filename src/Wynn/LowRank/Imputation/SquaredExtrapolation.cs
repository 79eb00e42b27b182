using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// SQUAREM (Varadhan and Roland 2008). From x and two plain steps, with r = F(x) - x and v = F(F(x)) - F(x) - r, the
/// next point is x + 2 a r + a^2 v, where a = |r| / |v|. The fixed-point driver does not serve here, because it needs a
/// loss that every plain step lowers.
/// </summary>
internal sealed class SquaredExtrapolation(int length, Arena arena)
{
    private const double Growth = 4;

    private readonly Buffer<double> start = arena.Doubles(length);
    private readonly Buffer<double> step = arena.Doubles(length);
    private readonly Buffer<double> plain = arena.Doubles(length);
    private double longest = Growth;

    /// <summary>The last a. A plain step covers about 1 / a of the way that is left.</summary>
    public double Stretch { get; private set; } = 1;

    /// <summary>Notes x and F(x), and moves the point to F(x).</summary>
    public void Begin(Span<double> point, ReadOnlySpan<double> image)
    {
        point.CopyTo(start);
        image.CopyTo(step);
        Vectors.AddScaled(-1, start, step);
        image.CopyTo(point);
    }

    /// <summary>Given F(x) and F(F(x)), moves the point to the extrapolation.</summary>
    public void Extrapolate(Span<double> point, ReadOnlySpan<double> image)
    {
        image.CopyTo(plain);
        Vectors.Scale(-1, point, point);
        Vectors.AddScaled(1, image, point);
        Vectors.AddScaled(-1, step, point);
        double bend = Vectors.Norm(point);
        Stretch = bend > 0 ? Math.Clamp(Vectors.Norm(step) / bend, 1, longest) : 1;
        longest *= Stretch == longest ? Growth : 1;
        Vectors.Scale(Stretch * Stretch, point, point);
        Vectors.AddScaled(2 * Stretch, step, point);
        Vectors.AddScaled(1, start, point);
    }

    /// <summary>Moves the point back to F(F(x)), and makes the next extrapolation shorter.</summary>
    public void Retreat(Span<double> point)
    {
        plain.Span.CopyTo(point);
        longest = Math.Max(Stretch / Growth, 2);
    }
}
