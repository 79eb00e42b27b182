using System.Numerics.Tensors;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// EM for a mixture of normal regressions. The loss is -sum_i w_i log sum_k share_k N(y_i; x_i'b_k, s_k^2). A point
/// holds, for each component, b, log s, and the logarithm of its share up to a constant. The complete-data information
/// is the curvature.
/// </summary>
/// <param name="data">A column per covariate, then the standardised values, then the case weights.</param>
/// <param name="gate">Makes the shares depend on x. Each step refits it, so only plain steps may be taken.</param>
internal sealed class MixtureMap(Block<double> data, int components, Arena arena, Gate? gate = null) : IFixedPointMap
{
    // Without a floor the likelihood is unbounded: a component can shrink onto a few points.
    public const double LeastLogDeviation = -12;

    private const int Chunk = 512;

    // From this many covariates on, one matrix product forms the normal equations sooner than their dot products.
    private const int WideColumns = 12;

    private readonly int columns = data.Columns - 2;
    private readonly int stride = data.Columns;
    private readonly double totalWeight = TensorPrimitives.Sum<double>(data.Column(data.Columns - 1));
    private readonly Panel systems = Panel.Allocate(arena, components * (data.Columns - 2), data.Columns - 2);
    private readonly Block<double> residuals = new(arena, Chunk, components);
    private readonly Block<double> memberships = new(arena, Chunk, components);
    private readonly Block<double> scratch = new(arena, Chunk, 2);
    private readonly Block<double> weightedCovariates = new(arena, Chunk, data.Columns - 2);

    // For each component: the sums of membership * residual * covariate, of membership * residual^2, and of membership.
    private readonly Block<double> sums = new(arena, data.Columns, components);
    private readonly Buffer<double> last = arena.Doubles(data.Columns * components);

    public int Length => stride * components;

    public double NormScale => 1;

    public double LossResolution => 1e-13 * totalWeight;

    public double ToleranceUnit => totalWeight;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> image) => Step(point, image, labels: []);

    /// <summary>The fit to rows assigned by label, ignoring those labelled -1.</summary>
    public void Start(ReadOnlySpan<int> labels, Span<double> point) => Step(new double[Length], point, labels);

    public int[] Classify(ReadOnlySpan<double> point)
    {
        int[] labels = new int[data.Rows];
        for (int start = 0; start < data.Rows; start += Chunk)
        {
            int rows = Math.Min(Chunk, data.Rows - start);
            Expect(point, start, rows);
            for (int i = 0; i < rows; i++)
            {
                for (int k = 1; k < components; k++)
                {
                    labels[start + i] = memberships[i, k] > memberships[i, labels[start + i]] ? k : labels[start + i];
                }
            }
        }

        return labels;
    }

    /// <summary>The log-likelihood of the values, given the covariates.</summary>
    public double LogLikelihood(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int start = 0; start < data.Rows; start += Chunk)
        {
            int rows = Math.Min(Chunk, data.Rows - start);
            sum += Expect(point, start, rows);

            // The gated shares do not sum to 1.
            for (int k = 0; k < components; k++)
            {
                Span<double> share = memberships.Column(k)[..rows];
                share.Fill(Math.Log(Share(point, k)));
                gate?.AddTo(k, data, start, share);
            }

            sum -= Normalize(start, rows);
        }

        return sum;
    }

    public void Project(Span<double> point)
    {
        for (int k = 0; k < components; k++)
        {
            ref double logDeviation = ref point[(k * stride) + columns],
                logShare = ref point[(k * stride) + columns + 1];
            logDeviation = Math.Clamp(logDeviation, LeastLogDeviation, 5);
            logShare = Math.Clamp(logShare, -40, 40);
        }
    }

    public void GetCurvature(Span<double> curvature) { }

    public void GetGradient(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> image,
        ReadOnlySpan<double> curvature,
        Span<double> gradient
    )
    {
        for (int k = 0; k < components; k++)
        {
            Span<double> own = gradient.Slice(k * stride, stride);
            Vectors.Scale(-Math.Pow(Deviation(point, k), -2), sums.Column(k), own);
            own[columns] += sums[columns + 1, k];
            own[columns + 1] = (totalWeight * Share(point, k)) - sums[columns + 1, k];
            own[columns] =
                point[(k * stride) + columns] <= LeastLogDeviation ? Math.Min(own[columns], 0) : own[columns];
        }
    }

    public void Precondition(ReadOnlySpan<double> curvature, Span<double> vector)
    {
        for (int k = 0; k < components; k++)
        {
            Span<double> own = vector.Slice(k * stride, stride);
            SmallCholesky.Solve(Normal(k), own);
            Vectors.Scale(Math.Pow(Deviation(last, k), 2), own, own[..columns]);
            double size = Math.Max(sums[columns + 1, k], 1);
            own[columns] /= 2 * size;
            own[columns + 1] /= size;
        }
    }

    private double Deviation(ReadOnlySpan<double> point, int k) => Math.Exp(point[(k * stride) + columns]);

    private double Share(ReadOnlySpan<double> point, int k) =>
        Math.Exp(point[(k * stride) + columns + 1] - LogTotal(point));

    private Panel Normal(int k) => systems.Slice(k * columns, columns);

    private ReadOnlySpan<double> Part(int column, int start, int rows) => data.Column(column).Slice(start, rows);

    private double LogTotal(ReadOnlySpan<double> point)
    {
        double total = 0;
        for (int k = 0; k < components; k++)
        {
            total += Math.Exp(point[(k * stride) + columns + 1]);
        }

        return Math.Log(total);
    }

    private double Step(ReadOnlySpan<double> point, Span<double> image, ReadOnlySpan<int> labels)
    {
        point.CopyTo(last);
        sums.Span.Clear();
        systems.Span.Clear();
        double logLikelihood = 0;
        for (int start = 0; start < data.Rows; start += Chunk)
        {
            int rows = Math.Min(Chunk, data.Rows - start);
            logLikelihood += Expect(point, start, rows);
            for (int k = 0; k < components; k++)
            {
                for (int i = 0; i < rows && !labels.IsEmpty; i++)
                {
                    memberships[i, k] = labels[start + i] == k ? data[start + i, columns + 1] : 0;
                }

                AddSums(k, start, rows);
            }
        }

        gate?.Fit(systems);
        for (int k = 0; k < components; k++)
        {
            Span<double> own = image.Slice(k * stride, stride);
            sums.Column(k).CopyTo(own);
            SmallCholesky.Factor(Normal(k), tolerance: 1e-11);
            SmallCholesky.Solve(Normal(k), own);
            double size = Math.Max(sums[columns + 1, k], 1e-12);
            double squares = sums[columns, k] - Vectors.Dot(own[..columns], sums.Column(k));
            Vectors.AddScaled(1, point[(k * stride)..], own[..columns]);
            own[columns] = Math.Log(Math.Max(squares, 0) / size) / 2;
            own[columns + 1] = Math.Log(size / totalWeight);
        }

        Project(image);
        return -logLikelihood;
    }

    // Sets the residuals and the weighted memberships of a chunk, and returns its log-likelihood.
    private double Expect(ReadOnlySpan<double> point, int start, int rows)
    {
        Cancellation.Check(gate is null ? 0 : (long)data.Rows * Length);
        for (int k = 0; k < components; k++)
        {
            Span<double> residual = residuals.Column(k)[..rows];
            Span<double> density = memberships.Column(k)[..rows];
            Part(columns, start, rows).CopyTo(residual);
            for (int j = 0; j < columns; j++)
            {
                Vectors.AddScaled(-point[(k * stride) + j], Part(j, start, rows), residual);
            }

            double deviation = Deviation(point, k);
            Vectors.Scale(-0.5 / (deviation * deviation), residual, density);
            TensorPrimitives.MultiplyAdd<double>(
                density,
                residual,
                Math.Log(Share(point, k) / deviation) - MathNet.Numerics.Constants.LogSqrt2Pi,
                density
            );
            gate?.AddTo(k, data, start, density);
        }

        return Normalize(start, rows);
    }

    // Turns a chunk's log-densities into weighted memberships, and returns sum w log(total density).
    private double Normalize(int start, int rows)
    {
        Span<double> largest = scratch.Column(0)[..rows];
        Span<double> total = scratch.Column(1)[..rows];
        largest.Fill(double.NegativeInfinity);
        total.Clear();
        for (int k = 0; k < components; k++)
        {
            TensorPrimitives.Max<double>(largest, memberships.Column(k)[..rows], largest);
        }

        for (int k = 0; k < components; k++)
        {
            // Far below, the exponential underflows, which is slow and changes nothing.
            Span<double> density = memberships.Column(k)[..rows];
            Vectors.AddScaled(-1, largest, density);
            TensorPrimitives.Max(density, -200, density);
            TensorPrimitives.Exp<double>(density, density);
            Vectors.AddScaled(1, density, total);
        }

        ReadOnlySpan<double> weights = Part(columns + 1, start, rows);
        double logLikelihood = Vectors.Dot(weights, largest);
        TensorPrimitives.Log<double>(total, largest);
        TensorPrimitives.Divide(weights, total, total);
        for (int k = 0; k < components; k++)
        {
            TensorPrimitives.Multiply(memberships.Column(k)[..rows], total, memberships.Column(k));
        }

        return logLikelihood + Vectors.Dot(weights, largest);
    }

    private void AddSums(int k, int start, int rows)
    {
        Span<double> weighted = scratch.Column(0)[..rows];
        bool isWide = columns >= WideColumns;
        Span<double> membership = memberships.Column(k)[..rows];
        Span<double> residual = residuals.Column(k)[..rows];
        for (int j = 0; j < columns; j++)
        {
            Span<double> covariate = weightedCovariates.Column(isWide ? j : 0)[..rows];
            TensorPrimitives.Multiply(membership, Part(j, start, rows), covariate);
            sums[j, k] += Vectors.Dot(covariate, residual);
            for (int l = 0; l <= j && !isWide; l++)
            {
                Normal(k)[j, l] += Vectors.Dot(covariate, Part(l, start, rows));
            }
        }

        if (isWide)
        {
            Window<double> plain = ((Window<double>)data).Part((start, rows), (0, columns));
            Window<double> scaled = ((Window<double>)weightedCovariates).Part((0, rows), (0, columns));
            DenseProduct.Multiply(plain, scaled, Normal(k).Transposed(columns), Adjoint.Left, keep: 1, below: 0);
        }

        TensorPrimitives.Multiply(membership, residual, weighted);
        sums[columns, k] = sums[columns, k] + Vectors.Dot(weighted, residual);
        sums[columns + 1, k] = Normal(k)[0, 0];
    }
}
