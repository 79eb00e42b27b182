using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// For fixed correlations, the eigenvalues after adding or dropping one variable. The part of S that a subset explains, W' W, then
/// changes by a rank-one term, so one decomposition serves all candidates and each costs a secular equation.
/// </summary>
internal sealed class RankOneUpdates
{
    private readonly Panel correlations,
        factor,
        whitened,
        axes;
    private readonly int[] subset;
    private readonly double[] values;

    public RankOneUpdates(Panel correlations, int[] subset, Arena arena, Job job)
    {
        int count = correlations.Rows;
        (this.correlations, this.subset) = (correlations, subset);
        (factor, whitened, axes) = (
            Panel.Allocate(arena, subset.Length, subset.Length),
            Panel.Allocate(arena, count, subset.Length),
            Panel.Allocate(arena, count, count)
        );
        SubsetComponents.Whiten(correlations, subset, factor, whitened);
        Panel rows = Panel.Allocate(arena, subset.Length, count);
        whitened.TransposeTo(rows);
        var blas = new Blas(arena, job);
        blas.AddGram(rows, axes);
        values = blas.PrepareDecomposition(axes, wantsVectors: true)();
    }

    /// <summary>False if the subset is collinear, where dropping a variable may change nothing.</summary>
    public bool IsUsable => Enumerable.Range(0, subset.Length).All(k => factor[k, k] > 0);

    public double[] Eigenvalues(int toggled, int dimensions)
    {
        int place = Array.BinarySearch(subset, toggled);
        double[] change = new double[values.Length],
            direction = new double[whitened.Width];
        if (place >= 0)
        {
            // What leaves is the variable's own part: the direction L^-1 e, on the whitened scale.
            direction[place] = 1;
            SmallCholesky.Whiten(factor, direction);
            Vectors.Normalize(direction);
        }

        double own =
            place >= 0 ? 1 : correlations[toggled, toggled] - Vectors.Dot(whitened[toggled], whitened[toggled]);
        for (int j = 0; j < change.Length && own > SubsetComponents.Dependent; j++)
        {
            change[j] =
                place >= 0
                    ? Vectors.Dot(direction, whitened[j])
                    : (correlations[j, toggled] - Vectors.Dot(whitened[toggled], whitened[j])) / Math.Sqrt(own);
        }

        double[] squares = [.. values.Select((_, k) => Math.Pow(Vectors.Dot(change, axes[k]), 2))];
        return [.. Enumerable.Range(1, dimensions).Select(s => Root(values.Length - s, squares, place >= 0 ? -1 : 1))];
    }

    // The new value k lies between the old one and its neighbour, where sign + sum of z^2 / (value - x) rises through zero.
    private double Root(int k, double[] squares, int sign)
    {
        double neighbour =
            k + sign == values.Length ? values[k] + squares.Sum()
            : k + sign < 0 ? 0
            : values[k + sign];
        (double low, double high) = (Math.Min(values[k], neighbour), Math.Max(values[k], neighbour));
        while (high - low > 1e-15 * values[^1])
        {
            double middle = (low + high) / 2,
                secular = sign;
            for (int i = 0; i < values.Length; i++)
            {
                secular += squares[i] / (values[i] - middle);
            }

            (low, high) = secular < 0 ? (middle, high) : (low, middle);
        }

        return Math.Max(low, 0);
    }
}
