using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// PRINCALS (Kuroda et al. 2011, section 3.2) on the loss sum_j |Z - X_j A_j|^2: the scores Z are the orthonormalised
/// sum of the fitted variables, then the loadings A and the transformed variables X follow them. A point is the paper's
/// X*: the copies, then the category points of the multiple variables.
/// The loadings are carried from one evaluation to the next, so this map serves the plain sequence only.
/// </summary>
internal sealed class PrincalsMap : ScalingMap
{
    private readonly ICrossProduct product;
    private readonly int[] pointStarts;
    private readonly Panel weights;
    private readonly Panel fitted;
    private readonly Panel sums;
    private readonly Panel targets;
    private readonly Panel gram;
    private readonly Panel whitening;
    private readonly Buffer<double> small;
    private readonly Buffer<double> values;
    private readonly Buffer<double> vectors;

    public PrincalsMap(Design design, NonlinearPcaOptions options, ICrossProduct product, Arena arena, Job job)
        : base(design, options, arena, job)
    {
        this.product = product;
        int width = design.PanelWidth;
        int rank = design.Dimensions;
        pointStarts = new int[Scalers.Length + 1];
        pointStarts[0] = Transformations.State.Length;
        for (int j = 0; j < Scalers.Length; j++)
        {
            pointStarts[j + 1] = checked(
                pointStarts[j] + (Transformations.Roles[j] == Role.Whole ? Transformations.ColumnsOf(j) * width : 0)
            );
        }

        weights = Panel.Allocate(arena, Transformations.Columns, width);
        gram = Panel.Allocate(arena, width, width);
        whitening = Panel.Allocate(arena, width, width);
        fitted = Panel.Allocate(arena, design.Coordinates, width);
        sums = Panel.Allocate(arena, design.Coordinates, width);
        targets = Panel.Allocate(arena, design.Coordinates, width);
        small = arena.Doubles(rank * rank);
        values = arena.Doubles(rank);
        vectors = arena.Doubles(rank * rank);
    }

    public override int Length => pointStarts[^1];

    protected override Panel Targets => targets;

    /// <summary>The first scores are the start's principal components, where the paper draws them at random.</summary>
    public override void Start(Transformations copies, Span<double> point)
    {
        base.Start(copies, point);
        using var temporary = new Arena();
        var components = new ComponentSolver(Design, copies, product, temporary, Job);
        components.Solve(ComponentSolver.Exact);
        components.Targets.Span.CopyTo(targets.Span);
        point[..Transformations.State.Length].CopyTo(Transformations.State);
        Transformations.Gather(targets, weights);
        TakeCategoryPoints(point);
    }

    public override double Evaluate(ReadOnlySpan<double> point, Span<double> image)
    {
        // Z = sum_j X*_j A_j / p, made orthonormal (6).
        Refresh(point);

        // A_j = Z' X*_j / X*_j' X*_j
        Transformations.Gather(targets, weights);

        // X*_j = G_j (G_j' G_j)^-1 G_j' Z A_j / A_j' A_j if it is single, and G_j (G_j' G_j)^-1 G_j' Z if multiple.
        double singleFit = Rescale(point, image);
        double multipleFit = TakeCategoryPoints(image);
        return Scale.Loss(singleFit + multipleFit);
    }

    // With the fitted variables Y = U A, the scores are Z = Q Y (Y' C Y)^(-1/2).
    protected override void Refresh(ReadOnlySpan<double> point)
    {
        point[..Transformations.State.Length].CopyTo(Transformations.State);
        for (int j = 0; j < Scalers.Length; j++)
        {
            point[pointStarts[j]..pointStarts[j + 1]]
                .CopyTo(weights.Slice(Transformations.ColumnStart(j), Transformations.ColumnsOf(j)).Span);
        }

        Transformations.Spread(weights, fitted);
        product.Multiply(fitted, sums);
        Panel.TransposeMultiply(fitted, sums, gram);
        int rank = values.Length;
        for (int s = 0; s < rank; s++)
        {
            gram[s][..rank].CopyTo(small.Slice(s * rank, rank));
        }

        SmallMatrices.InverseSquareRoot(small, values, vectors);
        for (int s = 0; s < rank; s++)
        {
            small.Slice(s * rank, rank).Span.CopyTo(whitening[s]);
        }

        Panel.Multiply(sums, whitening, targets);
    }

    // A multiple variable's category points are its targets. Returns their fit.
    private double TakeCategoryPoints(Span<double> point)
    {
        for (int j = 0; j < Scalers.Length; j++)
        {
            if (Transformations.Roles[j] == Role.Whole)
            {
                Design.CoordinatesOf(j, targets).Span.CopyTo(point[pointStarts[j]..]);
            }
        }

        return Vectors.Dot(point[pointStarts[0]..], point[pointStarts[0]..]);
    }
}
