using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// The optimal scaling step under a penalty h' W h. It raises F(h) = |T' h|^2 - h' W h over unit vectors h in the cone.
/// With shift = |T' h0|^2 + e, M = W + shift I and B = T T' + (h0' W h0 + e) I, F(h) exceeds F(h0) wherever
/// h' B h / h' M h exceeds 1, and one step of inverse iteration raises that ratio:
///
///     h = the minimiser over the cone of h' M h - 2 h' B h0, scaled to unit length.
/// </summary>
internal abstract class PenalizedStep(Variable variable, Arena arena)
{
    // e, which keeps M positive definite for a variable that has no loadings.
    private const double Damping = 1e-3;

    /// <summary>M (h0 - h) before h is scaled: half the gradient of -F at the last step's h0.</summary>
    public Buffer<double> Gradient { get; } = arena.Doubles(variable.Basis.Dimension);

    public static PenalizedStep? For(Variable variable, Arena arena) =>
        variable.Roughness is { } roughness ? new SmoothStep(variable, roughness, arena)
        : variable.Options.ShrinksRareCategories ? new ShrinkStep(variable, arena)
        : null;

    /// <summary>h' W h</summary>
    public abstract double Penalty(ReadOnlySpan<double> coordinates);

    /// <summary>vector = M^-1 vector</summary>
    public abstract void Precondition(double shift, Span<double> vector);

    /// <summary>Replaces T T' h0 in <paramref name="next"/> by h, not yet scaled, and returns the shift.</summary>
    public double Take(ReadOnlySpan<double> current, Span<double> next)
    {
        double shift = Vectors.Dot(current, next) + Damping;
        Vectors.AddScaled(Penalty(current) + Damping, current, next);
        Minimize(shift, current, next);
        return shift;
    }

    /// <summary>Replaces B h0 in <paramref name="next"/> by h, and sets <see cref="Gradient"/>.</summary>
    protected abstract void Minimize(double shift, ReadOnlySpan<double> current, Span<double> next);
}
