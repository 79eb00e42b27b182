using System.Numerics.Tensors;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// What the two ALS maps share. A point begins with the copies of the variables that are iterated on.
/// </summary>
internal abstract class ScalingMap : IFixedPointMap
{
    private const int EscapeSteps = 4;

    private readonly CopySearch[] searches;
    private readonly int[] iterated;
    private readonly int[] smoothed;

    protected ScalingMap(Design design, NonlinearPcaOptions options, Arena arena, Job job)
    {
        Design = design;
        Scale = LossScale.For(options.Method, design);
        Job = job;
        Transformations = Layout(design, options, arena);
        Scalers = [.. design.Variables.Select(variable => new VariableScaler(variable, design.PanelWidth, arena))];
        searches =
        [
            .. design.Variables.Select((variable, j) => new CopySearch(variable, Scalers[j], design.Dimensions, arena)),
        ];
        iterated = [.. Enumerable.Range(0, Scalers.Length).Where(j => Transformations.Roles[j] == Role.Copies)];
        smoothed = [.. iterated.Where(j => Scalers[j].Smoothing is not null)];
    }

    public abstract int Length { get; }

    /// <summary>Makes a step the norm of the change in vec X*, whose columns have mean square one.</summary>
    public double NormScale => Math.Sqrt(Design.Sample.TotalWeight);

    public double LossResolution => Scale.Resolution;

    /// <summary>Whether the last evaluation's eigenproblem, if any, was solved.</summary>
    public virtual bool IsExact => true;

    protected Design Design { get; }

    protected LossScale Scale { get; }

    protected Job Job { get; }

    protected Transformations Transformations { get; }

    protected VariableScaler[] Scalers { get; }

    protected ReadOnlySpan<int> Iterated => iterated;

    /// <summary>T = Q' Z at the last evaluation.</summary>
    protected abstract Panel Targets { get; }

    /// <summary>
    /// A variable whose copies span its basis enters the eigenproblem whole. Only the default does that for a single
    /// copy: the papers iterate on it.
    /// </summary>
    public static Transformations Layout(Design design, NonlinearPcaOptions options, Arena arena) =>
        new(design, variable => RoleOf(variable, design.Dimensions, options.Accelerator), arena);

    public abstract double Evaluate(ReadOnlySpan<double> point, Span<double> image);

    /// <summary>Sets the first point from copies of all active variables, which are made feasible first.</summary>
    public virtual void Start(Transformations copies, Span<double> point)
    {
        for (int j = 0; j < Scalers.Length; j++)
        {
            if (Design.Variables[j].IsActive)
            {
                Scalers[j].Project(copies.State.Span[copies.StateOf(j)]);
            }
        }

        foreach (int j in Iterated)
        {
            copies.State.Span[copies.StateOf(j)].CopyTo(point[Transformations.StateOf(j)]);
        }
    }

    /// <summary>
    /// Sets the copies of all active variables from the last point. Copies without an order become principal axes.
    /// </summary>
    public void Finish(ReadOnlySpan<double> point, Transformations copies)
    {
        if (
            Design.Variables.Where((variable, j) => variable.Copies > 1 || Transformations.Roles[j] == Role.Whole).Any()
        )
        {
            Refresh(point);
        }

        for (int j = 0; j < Scalers.Length; j++)
        {
            Span<double> own = copies.State.Span[copies.StateOf(j)];
            if (Transformations.Roles[j] == Role.Copies)
            {
                point[Transformations.StateOf(j)].CopyTo(own);
            }

            if (
                Transformations.Roles[j] == Role.Whole
                || (!own.IsEmpty && Design.Variables[j] is { Copies: > 1, HasCone: false })
            )
            {
                searches[j]
                    .Improve(own, Design.CoordinatesOf(j, Targets), steps: 0, leastGain: double.NegativeInfinity);
            }
        }
    }

    public void Project(Span<double> point)
    {
        foreach (int j in Iterated)
        {
            Scalers[j].Project(point[Transformations.StateOf(j)]);
        }
    }

    public void GetCurvature(Span<double> curvature)
    {
        foreach (int j in Iterated)
        {
            Scalers[j].GetCurvature(curvature[Transformations.StateOf(j)]);
        }

        Vectors.Scale(2 * Scale.Factor, curvature, curvature);
    }

    public void GetGradient(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> image,
        ReadOnlySpan<double> curvature,
        Span<double> gradient
    )
    {
        TensorPrimitives.Subtract(point, image, gradient);
        TensorPrimitives.Multiply(gradient, curvature, gradient);
        foreach (int j in smoothed)
        {
            Vectors.Scale(2 * Scale.Factor, Scalers[j].Smoothing!.Gradient, gradient[Transformations.StateOf(j)]);
        }
    }

    public void Precondition(ReadOnlySpan<double> curvature, Span<double> vector)
    {
        TensorPrimitives.Divide(vector, curvature, vector);
        foreach (int j in smoothed)
        {
            // A penalty's curvature is not diagonal, so the division by the shift gives way to the whole system.
            Range own = Transformations.StateOf(j);
            double shift = curvature[own][0] / (2 * Scale.Factor);
            Vectors.Scale(shift, vector[own], vector[own]);
            Scalers[j].Smoothing!.Precondition(shift, vector[own]);
        }
    }

    public bool TryEscape(Span<double> point, double leastGain)
    {
        bool moved = false;
        foreach (int j in Iterated)
        {
            // Reading the clock costs as much as the search of a small variable.
            Cancellation.Check(j % 64 == 0 ? long.MaxValue : 100L * Design.Variables[j].Cells.Count);
            moved |= searches[j]
                .Improve(
                    point[Transformations.StateOf(j)],
                    Design.CoordinatesOf(j, Targets),
                    EscapeSteps,
                    leastGain / Scale.Factor
                );
        }

        return moved;
    }

    private static Role RoleOf(Variable variable, int dimensions, Accelerator accelerator)
    {
        bool spansBasis = variable.Basis.Rank > 1 && variable.SpansBasis(dimensions);
        bool isWhole = spansBasis && (variable.Copies > 1 || accelerator == Accelerator.Auto);
        return !variable.IsActive ? Role.Absent
            : isWhole ? Role.Whole
            : Role.Copies;
    }

    /// <summary>Brings <see cref="Targets"/> up to date for the final point.</summary>
    protected abstract void Refresh(ReadOnlySpan<double> point);

    /// <summary>The roughness penalties of all variables at a point.</summary>
    protected double Penalty(ReadOnlySpan<double> point)
    {
        double penalty = 0;
        foreach (int j in smoothed)
        {
            penalty += Scalers[j].Smoothing!.Penalty(point[Transformations.StateOf(j)]);
        }

        return penalty;
    }

    /// <summary>The optimal scaling step for every iterated variable; returns their fit before it.</summary>
    protected double Rescale(ReadOnlySpan<double> point, Span<double> image)
    {
        double fit = 0;
        foreach (int j in Iterated)
        {
            Range own = Transformations.StateOf(j);
            fit += Scalers[j].Update(point[own], Design.CoordinatesOf(j, Targets), image[own]);
        }

        return fit;
    }
}
