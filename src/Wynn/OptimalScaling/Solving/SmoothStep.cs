using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// In the slopes of <see cref="Roughness"/> the cone is "none is negative", so the step is a small quadratic programme.
/// </summary>
internal sealed class SmoothStep(Variable variable, Roughness roughness, Arena arena) : PenalizedStep(variable, arena)
{
    private readonly int bounded = variable.HasCone ? roughness.Slopes : 0;
    private readonly Panel system = Panel.Allocate(arena, roughness.Count, roughness.Count);
    private readonly Panel factor = Panel.Allocate(arena, roughness.Count, roughness.Count);
    private readonly Buffer<double> present = arena.Doubles(roughness.Count);
    private readonly Buffer<double> target = arena.Doubles(roughness.Count);
    private readonly Buffer<double> solution = arena.Doubles(roughness.Count);
    private readonly Buffer<bool> isLevel = arena.Allocate<bool>(roughness.Count);

    public override double Penalty(ReadOnlySpan<double> coordinates)
    {
        roughness.ToParameters(coordinates, present);
        return roughness.Of(present);
    }

    protected override void Minimize(double shift, ReadOnlySpan<double> current, Span<double> next)
    {
        roughness.Correlate(next, target);
        roughness.FillSystem(shift, system);
        SolveBounded();
        roughness.ToCoordinates(solution, next);

        // The penalty has just left the parameters of h0 here.
        Vectors.AddScaled(-1, solution, present);
        for (int a = 0; a < roughness.Count; a++)
        {
            target[a] = Vectors.Dot(present, system[a]);
        }

        roughness.FromProducts(target, Gradient);
    }

    public override void Precondition(double shift, Span<double> vector)
    {
        roughness.FillSystem(shift, factor);
        SmallCholesky.Factor(factor, 0);
        roughness.Correlate(vector, solution);
        SmallCholesky.Solve(factor, solution);
        roughness.ToCoordinates(solution, vector);
    }

    // Murty's rule, from the last step's level gaps: switch the last slope that is negative or is held against its
    // pull.
    private void SolveBounded()
    {
        for (int switches = 0; switches < 100 + (20 * bounded); switches++)
        {
            SolveWithLevelGaps();
            int wrong = bounded - 1;
            while (wrong >= 0 && (isLevel[wrong] ? !IsPulledUp(wrong) : solution[wrong] >= 0))
            {
                wrong--;
            }

            if (wrong < 0)
            {
                return;
            }

            isLevel[wrong] = !isLevel[wrong];
        }

        // Only rounding can make the rule cycle.
        for (int k = 0; k < bounded; k++)
        {
            solution[k] = Math.Max(solution[k], 0);
        }
    }

    private bool IsPulledUp(int slope) =>
        target[slope] - Vectors.Dot(solution, system[slope]) > 1e-13 * Math.Abs(target[slope]);

    private void SolveWithLevelGaps()
    {
        system.Span.CopyTo(factor.Span);
        for (int k = 0; k < bounded; k++)
        {
            // The factorization solves a row without a pivot to zero.
            factor[k, k] = isLevel[k] ? 0 : factor[k, k];
        }

        SmallCholesky.Factor(factor, 0);
        target.Span.CopyTo(solution);
        SmallCholesky.Solve(factor, solution);
    }
}
