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
    private readonly double[] weights;
    private readonly double[] eigenvalues;
    private readonly Orthogonality<T> orthogonality;
    private readonly Block<T> vectors;
    private readonly Block<T> step;

    // The last U and S U. A stage starts where the one before it ended.
    private readonly Block<T> multiplied;
    private readonly Block<T> product;
    private readonly Buffer<double> curvature;
    private readonly double[] magnitudes;
    private readonly double[] ceilings;
    private readonly double[] losses;
    private readonly ParallelLoop weighing;
    private readonly Buffer<bool> support;
    private double[] strengths = [];
    private int[]? exempt;
    private Penalty? penalty;

    public SparseMap(Covariance<T> covariance, double[] weights, double[] eigenvalues, Arena arena, Job job)
    {
        int size = covariance.Size;
        int count = weights.Length;
        this.covariance = covariance;
        this.weights = weights;
        this.eigenvalues = eigenvalues;
        orthogonality = new Orthogonality<T>(size, count, arena, job);
        vectors = new Block<T>(arena, size, count);
        step = new Block<T>(arena, size, count);
        multiplied = new Block<T>(arena, size, count);
        product = new Block<T>(arena, size, count);
        curvature = arena.Doubles(Length);
        support = arena.Allocate<bool>((long)size * count);
        magnitudes = new double[size];
        ceilings = new double[count];
        losses = new double[count];
        weighing = new ParallelLoop(job, j => losses[j] = Weigh(j));
    }

    public int Length => vectors.Reals.Length;

    public double NormScale => 1;

    public double LossResolution => 1e-14 * ToleranceUnit;

    public double ToleranceUnit => Vectors.Dot(weights, eigenvalues);

    /// <param name="exemptCounts">If given, this many of each column's largest entries go unpenalised.</param>
    public void Penalize(Penalty stage, double[] columnStrengths, int[]? exemptCounts = null)
    {
        penalty = stage;
        strengths = columnStrengths;
        exempt = exemptCounts;
    }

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
        if (!point.SequenceEqual(multiplied.Reals))
        {
            covariance.Multiply(vectors, product);
            point.CopyTo(multiplied.Reals);
        }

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

    // The unconstrained step of column j is (d S u - w u) / (w + d u^H S u), entry by entry. Returns the column's loss.
    private unsafe double Weigh(int j)
    {
        nint size = vectors.Rows;
        T* column = vectors.Slice(j, 1).Data;
        T* image = product.Slice(j, 1).Data;
        T* change = step.Slice(j, 1).Data;
        var mobility = (double*)orthogonality.Mobility.Slice(j, 1).Data;
        double* curvatures = curvature.Pointer + (j * size * Scalar.Parts<T>());
        bool* isSupported = support.Pointer + (j * size);
        bool isPenalized = penalty is not null;
        Penalty stage = penalty ?? default;
        double importance = weights[j];
        double strength = isPenalized ? strengths[j] : 0;
        double variance = Vectors.Dot(Scalar.Reals(vectors.Column(j)), Scalar.Reals(product.Column(j)));
        double stiffness = importance * Math.Max(variance, 1e-3 * eigenvalues[j]);
        double total = -importance * variance;
        double free = ceilings[j];

        // Most entries lie in the penalty's quadratic part, and share one weight.
        double smallWeight = isPenalized ? strength * stage.Weight(0) : 0;
        double smallEase = 1 / (smallWeight + stiffness);
        for (nint i = 0; i < size; i++)
        {
            double magnitude = Scalar.Magnitude(column[i]);
            double weight = smallWeight;
            double ease = smallEase;
            if (!isPenalized && !isSupported[i])
            {
                weight = Pinned;
                ease = 0;
                total += magnitude > 0 ? Pinned : 0;
            }
            else if (!isPenalized || magnitude > free)
            {
                weight = 0;
                ease = 1 / stiffness;
            }
            else if (magnitude <= stage.Epsilon)
            {
                total += weight * magnitude * magnitude;
            }
            else
            {
                weight = strength * stage.Weight(magnitude);
                ease = 1 / (weight + stiffness);
                total += strength * stage.ValueBeyond(magnitude);
            }

            change[i] = Scalar.Times(ease * importance, image[i]) - Scalar.Times(ease * weight, column[i]);
            nint first = i * Scalar.Parts<T>();
            mobility[first] = ease;
            curvatures[first] = 2 * (weight + stiffness);
            if (Scalar.IsComplex<T>())
            {
                mobility[first + 1] = ease;
                curvatures[first + 1] = curvatures[first];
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
