using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// Shares that depend on the numeric covariates x. In component k these are normal with mean m_k and a common
/// covariance S, so its share is multiplied by exp(x'S^-1 m_k - m_k'S^-1 m_k / 2).
/// </summary>
/// <param name="numeric">In the order of their columns.</param>
internal sealed class Gate(NumericCovariate[] numeric, int components)
{
    // Of the variance 1 of a covariate: keeps S regular where a group is constant in it.
    private const double Ridge = 1e-4;

    // A valley holds less than this share of the units on its lower side, by this many standard errors.
    private const double Depth = 2.0 / 3;
    private const double Clear = 3;
    private const double LeastSteps = 3;

    // m_k and S^-1 m_k. Fit replaces them, so clones can share them.
    private double[][] means = [.. Enumerable.Repeat(new double[numeric.Length], components)];
    private double[][] slopes = [.. Enumerable.Repeat(new double[numeric.Length], components)];

    /// <summary>The squared distance by which the last fit moved the means.</summary>
    public double Moved { get; private set; }

    public Gate Clone() => (Gate)MemberwiseClone();

    /// <summary>The M step.</summary>
    /// <param name="moments">For each component, the lower triangle of sum membership (1, x)(1, x)'.</param>
    public void Fit(Panel moments)
    {
        using var arena = new Arena();
        int columns = moments.Rows / components;
        Panel covariance = Panel.Allocate(arena, numeric.Length, numeric.Length);
        double total = Enumerable.Range(0, components).Sum(k => moments[k * columns, 0]);
        means = [.. means];
        Moved = 0;
        for (int k = 0; k < components; k++)
        {
            Panel own = moments.Slice(k * columns, columns);
            double size = Math.Max(own[0, 0], 1e-12);
            double[] mean = [.. numeric.Select(covariate => own[covariate.Column, 0] / size)];
            Moved += Math.Pow(TensorPrimitives.Distance<double>(means[k], mean), 2);
            means[k] = mean;

            // S = sum_k (sum membership x x' - size_k m_k m_k') / total
            for (int j = 0; j < mean.Length; j++)
            {
                for (int l = 0; l <= j; l++)
                {
                    covariance[j, l] +=
                        (own[numeric[j].Column, numeric[l].Column] - (size * mean[j] * mean[l])) / total;
                }
            }
        }

        for (int j = 0; j < numeric.Length; j++)
        {
            covariance[j, j] += Ridge;
        }

        SmallCholesky.Factor(covariance, tolerance: 0);
        slopes = [.. means.Select(mean => mean.ToArray())];
        Array.ForEach(slopes, slope => SmallCholesky.Solve(covariance, slope));
    }

    /// <summary>Adds the logarithm of a component's factor, for the rows from start.</summary>
    public void AddTo(int k, Block<double> data, int start, Span<double> destination)
    {
        double constant = Vectors.Dot(slopes[k], means[k]) / 2;
        TensorPrimitives.Subtract(destination, constant, destination);
        for (int j = 0; j < numeric.Length; j++)
        {
            Vectors.AddScaled(slopes[k][j], data.Column(numeric[j].Column)[start..], destination);
        }
    }

    /// <summary>
    /// Whether the rows thin out between some two components. Normal components also fit any one skewed or flat
    /// distribution better than a single one does, but that has no valley.
    /// </summary>
    public bool LiesApart(Block<double> data) =>
        Enumerable.Range(0, components).Any(k => Enumerable.Range(0, k).Any(other => HasValley(k, other, data)));

    // Counts the rows in three adjacent windows on the discriminant: around one mean, midway, and around the other.
    private bool HasValley(int one, int other, Block<double> data)
    {
        Cancellation.Check(data.Rows);
        double[] direction = [.. slopes[other].Zip(slopes[one], (to, from) => to - from)];
        double origin = Vectors.Dot(direction, means[one]);
        double width = (Vectors.Dot(direction, means[other]) - origin) / 2;

        // A window that holds only a few of the steps of a rounded covariate may hold fewer than its neighbours.
        if (!(width > LeastSteps * direction.Zip(numeric, (slope, x) => Math.Abs(slope) * x.Resolution).Max()))
        {
            return false;
        }

        double[] places = new double[data.Rows];
        Array.Fill(places, 0.5 - (origin / width));
        for (int j = 0; j < numeric.Length; j++)
        {
            Vectors.AddScaled(direction[j] / width, data.Column(numeric[j].Column), places);
        }

        int[] counts = new int[3];
        foreach (double place in places)
        {
            if (place is >= 0 and < 3)
            {
                counts[(int)place]++;
            }
        }

        int side = Math.Min(counts[0], counts[2]);
        return counts[1] < Depth * side && side - counts[1] > Clear * Math.Sqrt(side + counts[1]);
    }
}
