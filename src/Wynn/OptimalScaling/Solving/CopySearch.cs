using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>
/// The best copies of a variable for fixed targets. Without a cone they are the leading singular vectors of T. With one
/// there are local optima, one for each way the variable can point, so the ascent is run from several directions.
/// </summary>
internal sealed class CopySearch
{
    private const int MostDirections = 3;

    private readonly Variable variable;
    private readonly VariableScaler scaler;
    private readonly int dimension;
    private readonly int rank;

    // The singular vectors come from T' T or from T T', whichever is smaller.
    private readonly int order;
    private readonly Buffer<double> gram;
    private readonly Buffer<double> values;
    private readonly Buffer<double> directions;
    private readonly Buffer<double> axes;
    private readonly Buffer<double> overlap;
    private readonly Buffer<double> candidate;
    private readonly Buffer<double> next;

    public CopySearch(Variable variable, VariableScaler scaler, int dimensions, Arena arena)
    {
        this.variable = variable;
        this.scaler = scaler;
        dimension = variable.Basis.Dimension;
        rank = dimensions;
        order = Math.Min(rank, dimension);
        gram = arena.Doubles(order * order);
        values = arena.Doubles(order);
        directions = arena.Doubles(order * order);
        axes = arena.Doubles(variable.Copies > 1 ? order * order : 0);
        overlap = arena.Doubles(rank);
        candidate = arena.Doubles((long)variable.Copies * dimension);
        next = arena.Doubles((long)variable.Copies * dimension);
    }

    private bool IsWide => order < rank;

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
        if (bar >= Vectors.Dot(targets.Span, targets.Span))
        {
            // No copies fit more than all of T.
            return false;
        }

        bool improved = false;
        FindAxes(targets, [], directions);
        double bound = TensorPrimitives.Sum<double>(values.First(Math.Min(order, variable.Copies)));
        int tries = variable.HasCone ? 2 * Math.Min(order, directionCount) : 1;
        for (int attempt = 0; attempt < tries && bound > bar; attempt++)
        {
            Combine(targets, directions.Slice(attempt / 2 * order, order), attempt % 2 == 0 ? 1 : -1, candidate);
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
                Combine(targets, axes.Slice((c - 1) * order, order), 1, copies[(c * dimension)..]);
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

    // The singular vectors of B = (I - h h') T = T - h a', where h is the copy to be removed and a = T' h.
    private void FindAxes(Panel targets, ReadOnlySpan<double> removed, Span<double> vectors)
    {
        overlap.Span.Clear();
        for (int k = 0; k < removed.Length; k++)
        {
            Vectors.AddScaled(removed[k], targets[k], overlap);
        }

        if (IsWide)
        {
            FillLeftGram(targets, removed);
        }
        else
        {
            FillRightGram(targets);
        }

        SmallMatrices.Decompose(gram, values, vectors);
        for (int s = 0; s < order && IsWide; s++)
        {
            // B v = sigma u: a direction that the targets lack must come out as nothing.
            Span<double> vector = vectors.Slice(s * order, order);
            Vectors.Scale(values[s] > 1e-14 * values[0] ? Math.Sqrt(Math.Abs(values[s])) : 0, vector, vector);
        }
    }

    // B' B = T' T - a a'
    private void FillRightGram(Panel targets)
    {
        gram.Span.Clear();
        for (int k = 0; k < dimension; k++)
        {
            for (int s = 0; s < rank; s++)
            {
                Vectors.AddScaled(targets[k, s], targets[k], gram.Slice(s * rank, rank));
            }
        }

        for (int s = 0; s < rank; s++)
        {
            Vectors.AddScaled(-overlap[s], overlap, gram.Slice(s * rank, rank));
        }
    }

    // B B' = T T' - g h' - h g', with g = T a - |a|^2 h / 2.
    private void FillLeftGram(Panel targets, ReadOnlySpan<double> removed)
    {
        Span<double> pull = values;
        double half = Vectors.Dot(overlap, overlap) / 2;
        for (int k = 0; k < order; k++)
        {
            pull[k] = removed.IsEmpty ? 0 : Vectors.Dot(overlap, targets[k]) - (half * removed[k]);
            for (int l = 0; l <= k; l++)
            {
                double correction = removed.IsEmpty ? 0 : (pull[k] * removed[l]) + (removed[k] * pull[l]);
                gram[(k * order) + l] = Vectors.Dot(targets[k][..rank], targets[l]) - correction;
                gram[(l * order) + k] = gram[(k * order) + l];
            }
        }
    }

    // The left singular vector, times its singular value.
    private void Combine(Panel targets, ReadOnlySpan<double> direction, double sign, Span<double> destination)
    {
        if (IsWide)
        {
            Vectors.Scale(sign, direction, destination[..dimension]);
            return;
        }

        for (int k = 0; k < dimension; k++)
        {
            destination[k] = sign * Vectors.Dot(direction, targets[k]);
        }
    }
}
