using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// Both losses fall linearly in the fit, the sum of the leading eigenvalues: loss = Factor * (Ceiling - fit).
/// </summary>
internal readonly record struct LossScale(double Factor, double Ceiling)
{
    public double Resolution => 1e-15 * Factor * Ceiling;

    /// <summary>theta = n (columns - fit), and f = 1 - fit / (variables * dimensions).</summary>
    public static LossScale For(Method method, Design design) =>
        method == Method.Principals
            ? new(design.Sample.TotalWeight, design.ActiveCopies)
            : new(1.0 / design.ActiveVariables / design.Dimensions, (double)design.ActiveVariables * design.Dimensions);

    public double Loss(double fit) => Math.Max(0, Factor * (Ceiling - fit));
}
