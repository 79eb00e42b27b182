using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>
/// The best copies of a variable for fixed targets. Without a cone they are the leading singular vectors of T. With one
/// there are local optima, one for each way the variable can point, so the ascent is run from several directions.
/// </summary>
internal sealed class CopySearch
{
    private const int MostDirections = 3;

    private readonly Variable variable;
    private readonly VariableScaler scaler;
    private readonly int dimension,
        rank;
    private readonly Buffer<double> gram,
        values,
        directions,
        axes,
        candidate,
        next;

    public CopySearch(Variable variable, VariableScaler scaler, int dimensions, Arena arena)
    {
        this.variable = variable;
        this.scaler = scaler;
        dimension = variable.Basis.Dimension;
        rank = dimensions;
        gram = arena.Doubles(rank * rank);
        values = arena.Doubles(rank);
        directions = arena.Doubles(rank * rank);
        axes = arena.Doubles(rank * rank);
        candidate = arena.Doubles((long)variable.Copies * dimension);
        next = arena.Doubles((long)variable.Copies * dimension);
    }

    /// <summary>Replaces the copies if others raise the fit by more than <paramref name="leastGain"/>.</summary>
    public bool Improve(
        Span<double> copies,
        Panel targets,
        int steps,
        double leastGain,
        int directionCount = MostDirections
    )
    {
        double bar = scaler.Fit(copies, targets) + leastGain;
        bool improved = false;
        FindAxes(targets, [], directions);
        double bound = TensorPrimitives.Sum<double>(values.First(Math.Min(rank, variable.Copies)));
        int tries = variable.HasCone ? 2 * Math.Min(rank, directionCount) : 1;
        for (int attempt = 0; attempt < tries && bound > bar; attempt++)
        {
            Combine(targets, directions.Slice(attempt / 2 * rank, rank), attempt % 2 == 0 ? 1 : -1, candidate);
            scaler.ProjectFirst(candidate);
            Complete(candidate, targets);
            double fit = variable.HasCone ? Ascend(targets, steps) : scaler.Fit(candidate, targets);
            if (fit > bar)
            {
                candidate.Span.CopyTo(copies);
                bar = fit + 1e-12;
                improved = true;
            }
        }

        return improved;
    }

    /// <summary>Makes the other copies the leading singular vectors of what the first leaves of the targets.</summary>
    public void Complete(Span<double> copies, Panel targets)
    {
        if (variable.Copies > 1)
        {
            copies[dimension..].Clear();
            FindAxes(targets, copies[..dimension], axes);
            for (int c = 1; c < Math.Min(variable.Copies, rank + 1); c++)
            {
                Combine(targets, axes.Slice((c - 1) * rank, rank), 1, copies[(c * dimension)..]);
            }
        }

        scaler.Project(copies);
    }

    private double Ascend(Panel targets, int steps)
    {
        double last = double.NegativeInfinity;
        for (int step = 0; step < steps; step++)
        {
            double fit = scaler.Update(candidate, targets, next);
            next.Span.CopyTo(candidate);
            if (fit - last < 1e-15)
            {
                break;
            }

            last = fit;
        }

        return scaler.Fit(candidate, targets);
    }

    // The eigenvectors of T' (I - h h') T.
    private void FindAxes(Panel targets, ReadOnlySpan<double> removed, Span<double> vectors)
    {
        gram.Span.Clear();
        values.Span.Clear();
        for (int k = 0; k < dimension; k++)
        {
            for (int s = 0; s < rank; s++)
            {
                Vectors.AddScaled(targets[k, s], targets[k], gram.Slice(s * rank, rank));
            }

            Vectors.AddScaled(removed.IsEmpty ? 0 : removed[k], targets[k], values);
        }

        for (int s = 0; s < rank; s++)
        {
            Vectors.AddScaled(-values[s], values, gram.Slice(s * rank, rank));
        }

        Jacobi.Decompose(gram, values, vectors);
    }

    private void Combine(Panel targets, ReadOnlySpan<double> direction, double sign, Span<double> destination)
    {
        for (int k = 0; k < dimension; k++)
        {
            destination[k] = sign * Vectors.Dot(direction, targets[k]);
        }
    }
}
