using System.Numerics.Tensors;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// Optimal scaling for the modified PCA of one subset. Each variable moves toward a combination of all, sum of G_jl
/// x_l. In the published iteration that is its regression on the components, G = B A' for the loadings B and
/// coefficients A, which ignores that rescaling a selected variable moves the components. For the ascent, G is the
/// derivative of the criterion by the correlations: eigenvalue s changes by trace((b a' + a b' - value a a') dS). Only
/// the subset's rows of the Burt matrix C are read, unless the criterion is RV.
/// </summary>
internal sealed class SubsetMap : IFixedPointMap
{
    private const int EscapeSteps = 4;

    private readonly Design design;
    private readonly Panel burt;
    private readonly Criterion criterion;
    private readonly bool ascends;
    private readonly VariableScaler[] scalers;
    private readonly CopySearch[] searches;
    private readonly Buffer<double> stiffness;

    // Each variable has one copy, so its coordinates start at the same place in C and in a point.
    private readonly int[] starts;

    // Rows with an entry per coordinate: C x_l for each variable, and C X A and X B for each dimension.
    private readonly Panel images;
    private readonly Panel scoreImages;
    private readonly Panel loaded;
    private readonly Buffer<double> mixture;
    private readonly Panel targets;
    private SubsetComponents components = null!;
    private int[] subset = [];

    public SubsetMap(Design design, Panel burt, SelectionOptions options, Arena arena)
    {
        int count = design.Variables.Length;
        this.design = design;
        this.burt = burt;
        criterion = options.Criterion;
        ascends = options.Accelerator == Accelerator.Auto;
        Copies = Transformations.OfActiveCopies(design, arena);
        Correlations = Panel.Allocate(arena, count, count);
        stiffness = arena.Doubles(count);
        starts = [.. Enumerable.Range(0, count + 1).Select(design.CoordinateStart)];
        images = Panel.Allocate(arena, count, burt.Rows);
        scoreImages = Panel.Allocate(arena, design.Dimensions, burt.Rows);
        loaded = Panel.Allocate(arena, design.Dimensions, burt.Rows);
        mixture = arena.Doubles(burt.Rows);
        targets = Panel.Allocate(arena, burt.Rows, design.Dimensions);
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

    /// <summary>The criterion at the last point measured.</summary>
    public double Value { get; private set; }

    // For P, only the subset's rows are kept up to date.
    private Panel Correlations { get; }

    // The loss is this times 1 - P, which is theta, or times 1 - RV^2.
    private double Ceiling => design.Sample.TotalWeight * scalers.Length;

    private double SquaredCorrelations =>
        criterion == Criterion.RV ? Vectors.Dot(Correlations.Span, Correlations.Span) : 0;

    public void Select(int[] chosen, SubsetComponents solver)
    {
        subset = chosen;
        components = solver;
    }

    public void Measure(ReadOnlySpan<double> point)
    {
        point.CopyTo(Copies.State);
        if (criterion == Criterion.RV)
        {
            Copies.Gather(burt, images);
            for (int j = 0; j < scalers.Length; j++)
            {
                Copies.GatherVector(images[j], j + 1, Correlations[j]);
            }

            Correlations.MirrorLowerTriangle();
        }
        else
        {
            foreach (int j in subset)
            {
                CorrelateWithAll(j, point);
            }
        }

        components.Solve(Correlations);
        Value = SubsetComponents.Value(criterion, components.Eigenvalues, scalers.Length, SquaredCorrelations);
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> image)
    {
        Measure(point);
        SumByDimension(point);
        bool ascendsRV = ascends && criterion == Criterion.RV;
        double perSquare = ascendsRV ? 2 * scalers.Length / SquaredCorrelations : 0;
        for (int j = 0; j < scalers.Length; j++)
        {
            Range own = Copies.StateOf(j);
            Span<double> next = image[own];
            Pull(j, perSquare, next);

            // Only the part across the sphere counts. The part along it sets the step: that of ALS, if unselected.
            double along = ascends ? stiffness[j] - Vectors.Dot(next, point[own]) : 1e-14;
            Vectors.AddScaled(along, point[own], next);
            scalers[j].Project(next);
        }

        double proportion = SubsetComponents.Value(Criterion.Proportion, components.Eigenvalues, scalers.Length, 0);
        return Ceiling * (1 - (ascendsRV ? Value * Value : proportion));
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
        double leastFit = leastGain / design.Sample.TotalWeight;
        scoreImages.TransposeTo(targets);
        for (int j = 0; j < scalers.Length && criterion == Criterion.Proportion; j++)
        {
            if (Array.BinarySearch(subset, j) < 0)
            {
                Span<double> copy = point[Copies.StateOf(j)];
                moved |= searches[j].Improve(copy, design.CoordinatesOf(j, targets), EscapeSteps, leastFit);
            }
        }

        return moved;
    }

    // images[j] = C x_j, from the variable's own rows of C; its correlations are that image's products with each x_l.
    private unsafe void CorrelateWithAll(int j, ReadOnlySpan<double> point)
    {
        Span<double> image = images[j];
        int k = starts[j];
        Vectors.Scale(point[k], burt[k], image);
        for (k++; k < starts[j + 1]; k++)
        {
            Vectors.AddScaled(point[k], burt[k], image);
        }

        TensorPrimitives.Multiply(point, image[..point.Length], mixture);
        double* terms = mixture.Pointer;
        Span<double> correlations = Correlations[j][..scalers.Length];
        for (int l = 0; l < correlations.Length; l++)
        {
            double sum = 0;
            for (double* end = mixture.Pointer + starts[l + 1]; terms < end; terms++)
            {
                sum += *terms;
            }

            correlations[l] = sum;
        }
    }

    private void SumByDimension(ReadOnlySpan<double> point)
    {
        scoreImages.Span.Clear();
        foreach (int l in subset)
        {
            for (int s = 0; s < design.Dimensions; s++)
            {
                Vectors.AddScaled(components.Coefficients[l, s], images[l], scoreImages[s]);
            }
        }

        for (int s = 0; s < design.Dimensions; s++)
        {
            for (int l = 0; l < scalers.Length && ascends; l++)
            {
                Range own = Copies.StateOf(l);
                Vectors.Scale(components.Loadings[l, s], point[own], loaded[s][own]);
            }
        }
    }

    // next = C_j (sum of G_jl x_l), with G = sum over s of weight (b a' + a b' - value a a') - perSquare RV^2 S.
    // The weights are 1 for P, and perSquare times the values for RV. The published iteration has only b a'.
    private void Pull(int j, double perSquare, Span<double> next)
    {
        Range own = Copies.StateOf(j);
        bool movesScores = false;
        next.Clear();
        stiffness[j] = 1e-3;
        for (int s = 0; s < design.Dimensions; s++)
        {
            double value = components.Eigenvalues[s];
            double weight = perSquare > 0 ? perSquare * value : 1;
            double loading = components.Loadings[j, s];
            double coefficient = ascends ? components.Coefficients[j, s] : 0;
            stiffness[j] += weight * loading * loading;
            Vectors.AddScaled(weight * (loading - (coefficient * value)), scoreImages[s][own], next);
            if (movesScores)
            {
                Vectors.AddScaled(weight * coefficient, loaded[s], mixture);
            }
            else if (coefficient != 0)
            {
                Vectors.Scale(weight * coefficient, loaded[s], mixture);
                movesScores = true;
            }
        }

        for (int k = 0; k < next.Length && movesScores; k++)
        {
            next[k] += Vectors.Dot(mixture, burt[starts[j] + k]);
        }

        for (int l = 0; l < scalers.Length && perSquare > 0; l++)
        {
            Vectors.AddScaled(-perSquare * Value * Value * Correlations[j, l], images[l][own], next);
        }
    }
}
