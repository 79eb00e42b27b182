using System.Numerics;
using MathNet.Numerics.Statistics;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// One step on -trace(U^H S U diag(d)) plus the sparsity penalty, over orthonormal U. The penalty is majorized by w
/// |u|^2, as in Benidis et al. They then bound every w by the largest, which makes steps as short as epsilon^2; here
/// each entry keeps its own.
/// </summary>
internal sealed class SparseMap<T> : IFixedPointMap
    where T : unmanaged, INumberBase<T>
{
    // The weight of an entry outside the support.
    private const double Pinned = 1e30;

    private readonly Covariance<T> covariance;
    private readonly double[] weights,
        eigenvalues;
    private readonly Orthogonality<T> orthogonality;
    private readonly Block<T> vectors,
        step;
    private readonly Buffer<double> curvature;
    private readonly double[] magnitudes,
        ceilings,
        losses;
    private readonly ParallelLoop weighing;
    private readonly Buffer<bool> support;
    private double[] strengths = [];
    private int[]? exempt;
    private Penalty? penalty;

    public SparseMap(Covariance<T> covariance, double[] weights, double[] eigenvalues, Arena arena, Job job)
    {
        (int size, int count) = (covariance.Size, weights.Length);
        (this.covariance, this.weights, this.eigenvalues, orthogonality) = (
            covariance,
            weights,
            eigenvalues,
            new Orthogonality<T>(size, count, arena, job)
        );
        (vectors, step) = (new(arena, size, count), new(arena, size, count));
        (curvature, magnitudes, support) = (
            arena.Doubles(Length),
            new double[size],
            arena.Allocate<bool>((long)size * count)
        );
        (ceilings, losses, weighing) = (
            new double[count],
            new double[count],
            new ParallelLoop(job, j => losses![j] = Weigh(j))
        );
    }

    public int Length => vectors.Reals.Length;

    public double NormScale => 1;

    public double LossResolution => 1e-14 * ToleranceUnit;

    public double ToleranceUnit => Vectors.Dot(weights, eigenvalues);

    /// <param name="exemptCounts">If given, this many of each column's largest entries go unpenalised.</param>
    public void Penalize(Penalty stage, double[] columnStrengths, int[]? exemptCounts = null) =>
        (penalty, strengths, exempt) = (stage, columnStrengths, exemptCounts);

    /// <summary>
    /// Drops the penalty, and keeps the point's zeros where they are. False if orthonormal columns cannot have them.
    /// </summary>
    public bool TryFixSupport(Block<T> point)
    {
        penalty = null;
        for (int i = 0; i < support.Length; i++)
        {
            support[i] = point.Span[i] != T.Zero;
            orthogonality.Mobility.Reals.Slice(i * Scalar.Parts<T>(), Scalar.Parts<T>()).Fill(support[i] ? 1 : 0);
        }

        return orthogonality.TryRestore(point);
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> image)
    {
        point.CopyTo(vectors.Reals);
        covariance.Multiply(vectors, step);
        for (int j = 0; j < vectors.Columns; j++)
        {
            ceilings[j] =
                exempt is null || penalty is null
                    ? double.PositiveInfinity
                    : LargestPenalized(vectors.Column(j), exempt[j]);
        }

        weighing.Run(vectors.Columns, 50.0 * Length);
        orthogonality.MakeTangent(vectors, step);
        Vectors.AddScaled(1, step.Reals, vectors.Reals);
        Restore();
        vectors.Reals.CopyTo(image);
        return losses.Sum();
    }

    public void Project(Span<double> point)
    {
        point.CopyTo(vectors.Reals);
        Restore();
        vectors.Reals.CopyTo(point);
    }

    public void GetCurvature(Span<double> curvature) => this.curvature.Span.CopyTo(curvature);

    // Turns column j of S U into the unconstrained step (d S u - w u) / (w + d u^H S u), and returns the column's loss.
    private double Weigh(int j)
    {
        Span<T> column = vectors.Column(j),
            change = step.Column(j);
        Span<double> mobility = Scalar.Reals(orthogonality.Mobility.Column(j)),
            curvatures = curvature.Slice(j * mobility.Length, mobility.Length);
        ReadOnlySpan<bool> isSupported = support.Slice(j * column.Length, column.Length);
        (double importance, double strength, bool isPenalized, Penalty stage) = (
            weights[j],
            penalty is null ? 0 : strengths[j],
            penalty is not null,
            penalty ?? default
        );
        double variance = Vectors.Dot(Scalar.Reals(column), Scalar.Reals(change)),
            stiffness = importance * Math.Max(variance, 1e-3 * eigenvalues[j]);
        double total = -importance * variance,
            free = ceilings[j];

        // Most entries lie in the penalty's quadratic part, and share one weight.
        double smallWeight = isPenalized ? strength * stage.Weight(0) : 0,
            smallEase = 1 / (smallWeight + stiffness);
        for (int i = 0; i < column.Length; i++)
        {
            double magnitude = Scalar.Magnitude(column[i]),
                weight = smallWeight,
                ease = smallEase;
            if (!isPenalized && !isSupported[i])
            {
                (weight, ease, total) = (Pinned, 0, total + (magnitude > 0 ? Pinned : 0));
            }
            else if (!isPenalized || magnitude > free)
            {
                (weight, ease) = (0, 1 / stiffness);
            }
            else if (magnitude <= stage.Epsilon)
            {
                total += weight * magnitude * magnitude;
            }
            else
            {
                (weight, total) = (
                    strength * stage.Weight(magnitude),
                    total + (strength * stage.ValueBeyond(magnitude))
                );
                ease = 1 / (weight + stiffness);
            }

            change[i] = Scalar.Times(ease * importance, change[i]) - Scalar.Times(ease * weight, column[i]);
            for (int part = i * Scalar.Parts<T>(); part < (i + 1) * Scalar.Parts<T>(); part++)
            {
                (mobility[part], curvatures[part]) = (ease, 2 * (weight + stiffness));
            }
        }

        return total;
    }

    private double LargestPenalized(ReadOnlySpan<T> column, int exemptCount)
    {
        for (int i = 0; i < column.Length; i++)
        {
            magnitudes[i] = Scalar.Magnitude(column[i]);
        }

        return exemptCount >= column.Length
            ? -1
            : ArrayStatistics.OrderStatisticInplace(magnitudes, column.Length - exemptCount);
    }

    // Gram-Schmidt always succeeds. It disturbs the zeros, so the driver will reject the point and take a shorter step.
    private void Restore()
    {
        vectors.Span.CopyTo(step.Span);
        if (!orthogonality.TryRestore(vectors))
        {
            step.Span.CopyTo(vectors.Span);
            for (int j = 0; j < vectors.Columns; j++)
            {
                vectors.Orthonormalize(j);
            }
        }
    }
}
