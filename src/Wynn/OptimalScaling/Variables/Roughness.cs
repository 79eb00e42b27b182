using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// The penalty of Hoshiyar, Kiers and Gertheiss (2023) on one variable, as a share of the total weight n:
///
///     smooth / n * m * sum over the interior nodes of (s_k - s_(k-1))^2 / ((g_k + g_(k-1)) / 2)
///
/// The transformation is a broken line with slopes s over gaps g, on an axis where the gaps sum to m, which is their
/// number up to 10. With equal gaps that is the paper's smooth (K - 1) times the squared second differences.
/// The parameters d are the slopes, then the missing category if it is free. The coordinates are h = E d.
/// </summary>
internal sealed class Roughness
{
    // A longer scale is as stiff as one from 0 to 10, so that one strength suits items and continuous columns.
    private const int LongestScale = 10;

    // Beyond these a line is straight to seven digits, and the systems would lose theirs.
    private const double GreatestStrength = 1e7;
    private const double LeastSpan = 1e-2;

    private readonly Panel gramFactor;
    private readonly double[] bendWeights;

    /// <param name="nodes">The least value, the knots and the greatest value.</param>
    /// <param name="strength">smooth / n.</param>
    public Roughness(Variable variable, double[] nodes, double strength, Arena arena)
    {
        Slopes = nodes.Length - 1;
        int length = Math.Min(Slopes, LongestScale);
        double[] positions =
        [
            .. nodes.Select(
                (node, k) =>
                    length * (variable.Options.SmoothsRanks ? (double)k / Slopes : variable.Range.Position(node))
            ),
        ];
        bendWeights = WeighBends(positions, Math.Min(strength, GreatestStrength) * length);
        Count = Slopes + (variable.HasFreeMissingCategory ? 1 : 0);
        Ramps = TabulateRamps(variable, nodes, positions, arena);
        Gram = GramOf(Ramps, arena);
        gramFactor = Panel.Allocate(arena, Count, Count);
        Gram.Span.CopyTo(gramFactor.Span);
        SmallCholesky.Factor(gramFactor, 0);
    }

    public int Slopes { get; }

    /// <summary>The length of d.</summary>
    public int Count { get; }

    /// <summary>E', a row for each parameter.</summary>
    public Panel Ramps { get; }

    /// <summary>E' E.</summary>
    public Panel Gram { get; }

    /// <summary>parameters = (E' E)^-1 E' coordinates</summary>
    public void ToParameters(ReadOnlySpan<double> coordinates, Span<double> parameters)
    {
        Correlate(coordinates, parameters);
        SmallCholesky.Solve(gramFactor, parameters);
    }

    /// <summary>products = E' coordinates</summary>
    public void Correlate(ReadOnlySpan<double> coordinates, Span<double> products)
    {
        for (int a = 0; a < Count; a++)
        {
            products[a] = Vectors.Dot(Ramps[a], coordinates);
        }
    }

    /// <summary>coordinates = E parameters</summary>
    public void ToCoordinates(ReadOnlySpan<double> parameters, Span<double> coordinates)
    {
        coordinates.Clear();
        for (int a = 0; a < Count; a++)
        {
            Vectors.AddScaled(parameters[a], Ramps[a], coordinates);
        }
    }

    /// <summary>The coordinates v for which E' v = products. It overwrites the products.</summary>
    public void FromProducts(Span<double> products, Span<double> coordinates)
    {
        SmallCholesky.Solve(gramFactor, products);
        ToCoordinates(products, coordinates);
    }

    /// <summary>The penalty d' P d.</summary>
    public double Of(ReadOnlySpan<double> parameters)
    {
        double penalty = 0;
        for (int k = 0; k < bendWeights.Length; k++)
        {
            double bend = parameters[k + 1] - parameters[k];
            penalty += bendWeights[k] * bend * bend;
        }

        return penalty;
    }

    /// <summary>system = P + shift E' E</summary>
    public void FillSystem(double shift, Panel system)
    {
        Vectors.Scale(shift, Gram.Span, system.Span);
        for (int k = 0; k < bendWeights.Length; k++)
        {
            system[k, k] += bendWeights[k];
            system[k + 1, k + 1] += bendWeights[k];
            system[k, k + 1] -= bendWeights[k];
            system[k + 1, k] -= bendWeights[k];
        }
    }

    // strength / ((g_k + g_(k-1)) / 2)
    private static double[] WeighBends(double[] positions, double strength)
    {
        double[] weights = new double[positions.Length - 2];
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = strength / Math.Max((positions[k + 2] - positions[k]) / 2, LeastSpan);
        }

        return weights;
    }

    private static Panel GramOf(Panel ramps, Arena arena)
    {
        Panel gram = Panel.Allocate(arena, ramps.Rows, ramps.Rows);
        for (int a = 0; a < ramps.Rows; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                gram[a, b] = Vectors.Dot(ramps[a], ramps[b]);
            }
        }

        gram.MirrorLowerTriangle();
        return gram;
    }

    // A ramp is level but for slope 1 across its gap.
    private Panel TabulateRamps(Variable variable, double[] nodes, double[] positions, Arena arena)
    {
        Buffer<double> values = variable.Cells.Column.Values;
        int dimension = variable.Basis.Dimension;
        Buffer<double> ramps = arena.Doubles((long)Count * dimension);
        for (int k = 0; k < Slopes; k++)
        {
            var gap = new ValueRange(nodes[k], nodes[k + 1]);
            double rise = positions[k + 1] - positions[k];
            double Ramp(double value) => rise * gap.Position(Math.Clamp(value, gap.Low, gap.High));
            double missing = variable.Missing.AveragesBasis ? nodes.Average(Ramp) : 0;
            variable.ProjectFunction(
                category => category < values.Length ? Ramp(values[category]) : missing,
                ramps.Slice(k * dimension, dimension)
            );
        }

        if (Count > Slopes)
        {
            variable.ProjectFunction(
                category => category < values.Length ? 0 : 1,
                ramps.Slice(Slopes * dimension, dimension)
            );
        }

        unsafe
        {
            return new Panel(ramps.Pointer, Count, dimension);
        }
    }
}
