using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// Splines that do not decrease from one observed value to the next: A u >= 0, one unit row of A per gap. This is wider
/// than asking for increasing coefficients, and is Gifi's restriction. The projection of t is t + A' m, where m >= 0
/// minimises its length: non-negative least squares (Lawson and Hanson), started from the last call's active rows.
/// </summary>
internal sealed class MonotoneSplineCone : ICone
{
    private readonly int size;
    private readonly int gaps;
    private readonly Buffer<double> constraints;
    private readonly Buffer<double> slack;
    private readonly Buffer<double> target;
    private readonly Buffer<double> orthonormal;
    private readonly Buffer<double> triangle;
    private readonly Buffer<double> multipliers;
    private readonly Buffer<double> proposal;
    private readonly Buffer<int> active;
    private int activeCount;

    public MonotoneSplineCone(SplineTable spline, int observedCells, Arena arena)
    {
        size = spline.CentredCount;
        gaps = observedCells - 1;
        constraints = arena.Doubles((long)size * gaps);
        slack = arena.Doubles(gaps);
        orthonormal = arena.Doubles(size * size);
        triangle = arena.Doubles(size * size);
        active = arena.Allocate<int>(size);
        target = arena.Doubles(size);
        multipliers = arena.Doubles(size);
        proposal = arena.Doubles(size);
        FillConstraints(spline);
    }

    public void Project(Span<double> coordinates)
    {
        Span<double> solution = coordinates[..size];
        solution.CopyTo(target);
        double tolerance = 1e-12 * Vectors.Norm(target);
        Settle(solution);
        for (int step = 0; step < 100 + (20 * size) && activeCount < size; step++)
        {
            Vectors.Scale(solution[0], constraints, slack);
            for (int k = 1; k < size; k++)
            {
                Vectors.AddScaled(solution[k], constraints.Slice(k * gaps, gaps), slack);
            }

            double worst = TensorPrimitives.Min<double>(slack);
            if (worst >= -tolerance)
            {
                return;
            }

            int gap = slack.Span.IndexOf(worst);
            active[activeCount] = gap;
            multipliers[activeCount] = 0;
            activeCount++;
            Settle(solution);
            if (!active.First(activeCount).Span.Contains(gap))
            {
                // Only rounding can expel the row just added.
                return;
            }
        }
    }

    // Moves the multipliers toward their least-squares values, dropping each row whose multiplier reaches zero.
    private void Settle(Span<double> solution)
    {
        while (true)
        {
            int blocking = SolveActive(solution);
            double step = 0;
            if (blocking < 0)
            {
                step = 1;
                for (int a = 0; a < activeCount; a++)
                {
                    double reach = multipliers[a] > 0 ? multipliers[a] / (multipliers[a] - proposal[a]) : 0;
                    if (proposal[a] <= 0 && reach <= step)
                    {
                        blocking = a;
                        step = reach;
                    }
                }
            }

            for (int a = 0; a < activeCount; a++)
            {
                multipliers[a] += step * (proposal[a] - multipliers[a]);
            }

            if (blocking < 0)
            {
                return;
            }

            activeCount--;
            active[blocking] = active[activeCount];
            multipliers[blocking] = multipliers[activeCount];
        }
    }

    // With the active rows as equalities, by QR. Returns a row that depends on the earlier ones, or -1.
    private int SolveActive(Span<double> solution)
    {
        target.Span.CopyTo(solution);
        for (int a = 0; a < activeCount; a++)
        {
            Span<double> row = orthonormal.Slice(a * size, size);
            for (int k = 0; k < size; k++)
            {
                row[k] = constraints[(k * gaps) + active[a]];
            }

            for (int b = 0; b < a; b++)
            {
                triangle[(a * size) + b] = Vectors.Dot(orthonormal.Slice(b * size, size), row);
            }

            GramSchmidt.Orthogonalize<double>(orthonormal.First(a * size), row);
            if ((triangle[(a * size) + a] = Vectors.Normalize(row)) < 1e-13)
            {
                return a;
            }

            proposal[a] = -Vectors.Dot(row, solution);
            Vectors.AddScaled(proposal[a], row, solution);
        }

        for (int a = activeCount - 1; a >= 0; a--)
        {
            proposal[a] /= triangle[(a * size) + a];
            Vectors.AddScaled(-proposal[a], triangle.Slice(a * size, a), proposal.First(a));
        }

        return -1;
    }

    // Row k of A is the rise of each function over gap k, scaled to unit length.
    private void FillConstraints(SplineTable spline)
    {
        for (int gap = 0; gap < gaps; gap++)
        {
            for (int k = 0; k < size; k++)
            {
                target[k] = spline.Function(k)[gap + 1] - spline.Function(k)[gap];
            }

            // Across a gap this small the direction is rounding, and so is any decrease.
            bool matters = Vectors.Normalize(target) > 1e-11;
            for (int k = 0; k < size && matters; k++)
            {
                constraints[(k * gaps) + gap] = target[k];
            }
        }
    }
}
