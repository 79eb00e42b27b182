using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// Optimal scaling for the modified PCA of one subset. Each variable moves toward a combination sum of G_jl x_l of all of them.
/// In the published iteration that is its regression on the components, G = loadings coefficients', which ignores that rescaling
/// a selected variable moves the components. For the ascent, G is the derivative of the criterion by the correlations.
/// </summary>
internal sealed class SubsetMap : IFixedPointMap
{
    private const int EscapeSteps = 4;

    private readonly Design design;
    private readonly Panel burt,
        images,
        pull,
        left,
        targets;
    private readonly Criterion criterion;
    private readonly bool ascends;
    private readonly VariableScaler[] scalers;
    private readonly CopySearch[] searches;
    private readonly Buffer<double> stiffness;
    private SubsetComponents components = null!;
    private int[] subset = [];

    public SubsetMap(Design design, Panel burt, SelectionOptions options, Arena arena)
    {
        (this.design, this.burt, criterion, ascends) = (
            design,
            burt,
            options.Criterion,
            options.Accelerator == Accelerator.Auto
        );
        int count = design.Variables.Length;
        (Copies, stiffness) = (Transformations.OfActiveCopies(design, arena), arena.Doubles(count));
        (images, Correlations) = (Panel.Allocate(arena, count, burt.Rows), Panel.Allocate(arena, count, count));
        (pull, left, targets) = (
            Panel.Allocate(arena, count, count),
            Panel.Allocate(arena, 1, design.Dimensions),
            Panel.Allocate(arena, burt.Rows, design.Dimensions)
        );
        scalers = [.. design.Variables.Select(variable => new VariableScaler(variable, design.Dimensions, arena))];
        searches =
        [
            .. design.Variables.Select((variable, j) => new CopySearch(variable, scalers[j], design.Dimensions, arena)),
        ];
    }

    public int Length => Copies.State.Length;

    public double NormScale => Math.Sqrt(design.Sample.TotalWeight);

    public double LossResolution => 1e-14 * Ceiling;

    public Transformations Copies { get; }

    public Panel Correlations { get; }

    /// <summary>The criterion at the last point measured.</summary>
    public double Value { get; private set; }

    // The loss is this times 1 - P, which is theta, or times 1 - RV^2.
    private double Ceiling => design.Sample.TotalWeight * scalers.Length;

    public void Select(int[] chosen, SubsetComponents solver) => (subset, components) = (chosen, solver);

    public void Measure(ReadOnlySpan<double> point)
    {
        point.CopyTo(Copies.State);
        Copies.Gather(burt, images);
        for (int j = 0; j < scalers.Length; j++)
        {
            Copies.GatherVector(images[j], j + 1, Correlations[j]);
        }

        Correlations.MirrorLowerTriangle();
        components.Solve(Correlations);
        Value = SubsetComponents.Value(
            criterion,
            components.Eigenvalues,
            scalers.Length,
            Vectors.Dot(Correlations.Span, Correlations.Span)
        );
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> image)
    {
        Measure(point);
        bool ascendsRV = ascends && criterion == Criterion.RV;
        SetPull(ascendsRV);
        for (int j = 0; j < scalers.Length; j++)
        {
            Range own = Copies.StateOf(j);
            Span<double> next = image[own];
            next.Clear();
            for (int l = 0; l < scalers.Length; l++)
            {
                Vectors.AddScaled(pull[j, l], images[l][own], next);
            }

            // Only the part across the sphere counts. The part along it sets the step: for an unselected variable, that of ALS.
            Vectors.AddScaled(ascends ? stiffness[j] - Vectors.Dot(next, point[own]) : 1e-14, point[own], next);
            scalers[j].Project(next);
        }

        return Ceiling
            * (
                1
                - (
                    ascendsRV
                        ? Value * Value
                        : SubsetComponents.Value(Criterion.Proportion, components.Eigenvalues, scalers.Length, 0)
                )
            );
    }

    public void Project(Span<double> point)
    {
        for (int j = 0; j < scalers.Length; j++)
        {
            scalers[j].Project(point[Copies.StateOf(j)]);
        }
    }

    public void GetCurvature(Span<double> curvature)
    {
        for (int j = 0; j < scalers.Length; j++)
        {
            curvature[Copies.StateOf(j)].Fill(2 * design.Sample.TotalWeight * stiffness[j]);
        }
    }

    /// <summary>An unselected variable does not move the components, so any better fit to them raises P.</summary>
    public bool TryEscape(Span<double> point, double leastGain)
    {
        bool moved = false;
        Panel.TransposeMultiply(images, components.Coefficients, targets);
        for (int j = 0; j < scalers.Length && criterion == Criterion.Proportion; j++)
        {
            moved |=
                Array.BinarySearch(subset, j) < 0
                && searches[j]
                    .Improve(
                        point[Copies.StateOf(j)],
                        design.CoordinatesOf(j, targets),
                        EscapeSteps,
                        leastGain / design.Sample.TotalWeight
                    );
        }

        return moved;
    }

    // An eigenvalue changes by trace((l a' + a l' - value a a') dS), for its loadings l and coefficients a.
    private void SetPull(bool ascendsRV)
    {
        (Panel loadings, Panel coefficients, Buffer<double> values) = (
            components.Loadings,
            components.Coefficients,
            components.Eigenvalues
        );
        double perSquare = ascendsRV ? 2 * scalers.Length / Vectors.Dot(Correlations.Span, Correlations.Span) : 0;
        Vectors.Scale(-perSquare * Value * Value, Correlations.Span, pull.Span);
        Span<double> direct = left[0];
        for (int j = 0; j < scalers.Length; j++)
        {
            stiffness[j] = 1e-3;
            for (int s = 0; s < values.Length; s++)
            {
                double weight = ascendsRV ? perSquare * values[s] : 1,
                    own = ascends ? weight * coefficients[j, s] : 0;
                direct[s] = (weight * loadings[j, s]) - (own * values[s]);
                stiffness[j] += weight * loadings[j, s] * loadings[j, s];
                for (int l = 0; own != 0 && l < scalers.Length; l++)
                {
                    pull[j, l] += own * loadings[l, s];
                }
            }

            foreach (int l in subset)
            {
                pull[j, l] += Vectors.Dot(direct, coefficients[l]);
            }
        }
    }
}
