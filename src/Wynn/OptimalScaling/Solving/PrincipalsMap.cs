using System.Numerics.Tensors;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// PRINCIPALS (Kuroda et al. 2011, section 3.1): a PCA of the transformed variables, then optimal scaling toward its
/// fit.
/// </summary>
internal sealed class PrincipalsMap : ScalingMap
{
    // The eigenvectors need only be good to a fraction of the step they lead to; the loss is then good to its square.
    private const double StepFraction = 1e-3;

    private readonly ComponentSolver components;
    private readonly bool adaptsTolerance;
    private double tolerance = ComponentSolver.Exact;

    public PrincipalsMap(Design design, NonlinearPcaOptions options, ICrossProduct product, Arena arena, Job job)
        : base(design, options, arena, job)
    {
        components = new ComponentSolver(design, Transformations, product, arena, job);
        adaptsTolerance = options.Accelerator == Accelerator.Auto;
    }

    public override int Length => Transformations.State.Length;

    public override bool IsExact => components.Converged;

    protected override Panel Targets => components.Targets;

    public override double Evaluate(ReadOnlySpan<double> point, Span<double> image)
    {
        point.CopyTo(Transformations.State);

        // (X*' X* / n) A = A D_r (5) and Z = X* A, at which theta = n (c - trace D_r) (4).
        double fit = components.Solve(tolerance) - Penalty(point);

        // X* = argmin |X* - Z A'|^2 under each variable's level, then centred and normalised (3).
        Rescale(point, image);
        if (adaptsTolerance && !point.IsEmpty)
        {
            double typicalStep = TensorPrimitives.Distance(point, image) / Math.Sqrt(Transformations.Columns);
            tolerance = Math.Max(StepFraction * typicalStep, ComponentSolver.Exact);
        }

        return Scale.Loss(fit);
    }

    protected override void Refresh(ReadOnlySpan<double> point)
    {
        point.CopyTo(Transformations.State);
        components.Solve(ComponentSolver.Exact);
    }
}
