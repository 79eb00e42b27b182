using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// For fixed correlations, the eigenvalues after adding or dropping one variable. The part of S that a subset explains,
/// W' W, then changes by c c', so one decomposition serves all candidates and each costs a secular equation.
/// </summary>
internal sealed class RankOneUpdates
{
    private readonly Panel correlations;
    private readonly int[] subset;
    private readonly Whitening whitening;

    // The eigenvectors of W' W, one per row, and their increasing values.
    private readonly Panel axes;
    private readonly double[] values;

    public RankOneUpdates(Panel correlations, int[] subset, Arena arena, Job job)
    {
        this.correlations = correlations;
        this.subset = subset;
        whitening = new Whitening(correlations.Rows, subset, arena);
        whitening.Compute(correlations);
        axes = Panel.Allocate(arena, correlations.Rows, correlations.Rows);
        var blas = new Blas(arena, job);
        blas.AddGram(whitening.Rows, axes);
        values = blas.PrepareDecomposition(axes, wantsVectors: true)();
    }

    /// <summary>False if the subset is collinear, where dropping a variable may change nothing.</summary>
    public bool IsUsable => Enumerable.Range(0, subset.Length).All(k => whitening.Factor[k, k] > 0);

    public double[] Eigenvalues(int toggled, int dimensions)
    {
        int place = Array.BinarySearch(subset, toggled);
        double[] change = place >= 0 ? Leaving(place) : Entering(toggled);
        double[] squares = new double[values.Length];
        for (int k = 0; k < squares.Length; k++)
        {
            double overlap = Vectors.Dot(change, axes[k]);
            squares[k] = overlap * overlap;
        }

        return [.. Enumerable.Range(1, dimensions).Select(s => Root(values.Length - s, squares, place >= 0 ? -1 : 1))];
    }

    // c = W' d, where d = L^-1 e at unit length is the variable's own part.
    private double[] Leaving(int place)
    {
        double[] direction = new double[subset.Length];
        direction[place] = 1;
        SmallCholesky.Whiten(whitening.Factor, direction);
        Vectors.Normalize(direction);
        double[] change = new double[values.Length];
        for (int k = place; k < subset.Length; k++)
        {
            Vectors.AddScaled(direction[k], whitening.Rows[k], change);
        }

        return change;
    }

    // c = (S - W' W) e, over the root of its own entry.
    private double[] Entering(int variable)
    {
        double[] change = [.. correlations[variable][..values.Length]];
        for (int k = 0; k < subset.Length; k++)
        {
            Vectors.AddScaled(-whitening.Rows[k, variable], whitening.Rows[k], change);
        }

        double own = change[variable];
        Vectors.Scale(own > Whitening.Dependent ? 1 / Math.Sqrt(own) : 0, change, change);
        return change;
    }

    // The new value k lies between the old one and its neighbour, where sign + sum of z^2 / (value - x) rises through
    // zero. Bisection, unlike SecularEquation, allows equal values and weights of zero.
    private double Root(int k, double[] squares, int sign)
    {
        double neighbour =
            k + sign == values.Length ? values[k] + squares.Sum()
            : k + sign < 0 ? 0
            : values[k + sign];
        double low = Math.Min(values[k], neighbour);
        double high = Math.Max(values[k], neighbour);
        while (high - low > 1e-15 * Math.Max(high, values[^1]))
        {
            double middle = (low + high) / 2;
            (low, high) = sign + PoleSum(squares, middle) < 0 ? (middle, high) : (low, middle);
        }

        return Math.Max(low, 0);
    }

    private double PoleSum(double[] squares, double x)
    {
        Vector<double> sums = default;
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            sums += new Vector<double>(squares, i) / (new Vector<double>(values, i) - Vector.Create(x));
        }

        double sum = Vector.Sum(sums);
        for (; i < values.Length; i++)
        {
            sum += squares[i] / (values[i] - x);
        }

        return sum;
    }
}
