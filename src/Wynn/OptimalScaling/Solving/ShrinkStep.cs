using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// Holds the rare categories of a nominal variable near its mean, since no order says where else they belong. W is
/// diagonal: Rare / share - 1 for a category below that share, so that one with half of it costs all that it could
/// gain.
/// </summary>
internal sealed class ShrinkStep : PenalizedStep
{
    private const double Rare = 0.05;

    private readonly Buffer<double> roots;
    private readonly Buffer<double> weights;

    public ShrinkStep(Variable variable, Arena arena)
        : base(variable, arena)
    {
        roots = variable.Basis.Roots;
        weights = arena.Doubles(roots.Length);

        // Among many categories, a typical one is not rare.
        Cells cells = variable.Cells;
        double rare = Math.Min(Rare, 0.5 / cells.Categories);
        for (int k = 0; k < cells.Observed; k++)
        {
            weights[k] = Math.Clamp((rare / cells.Shares[k]) - 1, 0, 1e6);
        }
    }

    public override double Penalty(ReadOnlySpan<double> coordinates)
    {
        double penalty = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            penalty += weights[k] * coordinates[k] * coordinates[k];
        }

        return penalty;
    }

    // M^-1 (v - m roots), with the multiplier m that centres it.
    public override void Precondition(double shift, Span<double> vector)
    {
        double mean = 0;
        double response = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            mean += roots[k] * vector[k] / (weights[k] + shift);
            response += roots[k] * roots[k] / (weights[k] + shift);
        }

        for (int k = 0; k < weights.Length; k++)
        {
            vector[k] = (vector[k] - (roots[k] * mean / response)) / (weights[k] + shift);
        }
    }

    protected override void Minimize(double shift, ReadOnlySpan<double> current, Span<double> next)
    {
        Precondition(shift, next);
        for (int k = 0; k < weights.Length; k++)
        {
            Gradient[k] = (weights[k] + shift) * (current[k] - next[k]);
        }

        Vectors.AddScaled(-Vectors.Dot(roots, Gradient) / Vectors.Dot(roots, roots), roots, Gradient);
    }
}
