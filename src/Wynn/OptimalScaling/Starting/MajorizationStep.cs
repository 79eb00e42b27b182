using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Results;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Starting;

/// <summary>
/// The step of De Leeuw, Mair and Groenen (2017) on |T - H A|^2: the weights A = H' T, then one majorisation step on
/// the copies H with those weights held. The first copy is projected onto its order; Gram-Schmidt gives the rest.
/// </summary>
internal sealed class MajorizationStep : ICopyStep
{
    private readonly Variable variable;
    private readonly VariableScaler scaler;
    private readonly ICone? contrastOrder;
    private readonly int[] missingCells;
    private readonly int dimension;
    private readonly Buffer<double> gram;
    private readonly Buffer<double> values;
    private readonly Buffer<double> vectors;
    private readonly Buffer<double> next;

    public MajorizationStep(Design design, int index, Arena arena)
    {
        variable = design.Variables[index];
        missingCells = VariableSummary.FreeMissingCells(variable, design.Rows);
        dimension = variable.Basis.Dimension;
        scaler = new VariableScaler(variable, design.PanelWidth, arena);
        contrastOrder = variable.HasCone ? null : OrderOfOneContrast(variable, arena);
        gram = arena.Doubles((long)variable.Copies * variable.Copies);
        values = arena.Doubles(variable.Copies);
        vectors = arena.Doubles(gram.Length);
        next = arena.Doubles((long)variable.Copies * dimension);
    }

    public Panel Weights => scaler.Loadings;

    /// <summary>
    /// The first copy has the coefficients 1, 2, ... on the basis: categories or B-splines, then each free missing
    /// cell. The other copies draw theirs. The weights are those for the first targets.
    /// </summary>
    public void Start(Span<double> copies, Panel targets, Func<double> draw)
    {
        int functions = variable.Basis.Spline?.SplineCount ?? variable.Cells.Categories;
        double[] coefficients = new double[functions + missingCells.Length];
        for (int c = 0; c < variable.Copies; c++)
        {
            for (int k = 0; k < coefficients.Length; k++)
            {
                coefficients[k] = c == 0 ? k + 1 : draw();
            }

            Combine(coefficients, next.Slice(c * dimension, dimension));
        }

        scaler.Project(next);
        next.Span.CopyTo(copies);
        scaler.Fit(copies, targets);
    }

    public void Take(Span<double> copies, Panel targets)
    {
        scaler.Fit(copies, targets);
        double bound = LargestEigenvalue();
        if (bound < 1e-28)
        {
            return;
        }

        // H + (T - H A) A' / bound, where bound is the largest eigenvalue of A A'.
        int count = variable.Copies;
        for (int c = 0; c < count; c++)
        {
            Span<double> copy = next.Slice(c * dimension, dimension);
            for (int k = 0; k < dimension; k++)
            {
                copy[k] = copies[(c * dimension) + k] + (Vectors.Dot(targets[k], Weights[c]) / bound);
            }

            for (int other = 0; other < count; other++)
            {
                double overlap = Vectors.Dot(Weights[c], Weights[other]);
                Vectors.AddScaled(-overlap / bound, copies.Slice(other * dimension, dimension), copy);
            }
        }

        contrastOrder?.Project(next.First(dimension));
        scaler.Project(next);
        next.Span.CopyTo(copies);
    }

    // Elsewhere a single contrast needs no order, since it may change sign. Here that would leave the peer's path.
    private static ICone? OrderOfOneContrast(Variable variable, Arena arena) =>
        variable.Options.Level != Level.Ordinal || variable.Basis.Rank == 1 ? null
        : variable.Basis.Spline is { } spline ? new MonotoneSplineCone(spline, variable.Cells.Observed, arena)
        : new OrderCone(variable.Basis, variable.Ties, arena);

    private double LargestEigenvalue()
    {
        int count = variable.Copies;
        for (int k = 0; k < gram.Length; k++)
        {
            gram[k] = Vectors.Dot(Weights[k / count], Weights[k % count]);
        }

        if (count == 1)
        {
            return gram[0];
        }

        SmallMatrices.Decompose(gram, values, vectors);
        return values[0];
    }

    // The coordinates of a combination of basis functions. Missing cells that share a value take the last one given.
    private void Combine(double[] coefficients, Buffer<double> coordinates)
    {
        using var temporary = new Arena();
        Cells cells = variable.Cells;
        Buffer<double> sums = temporary.Doubles(cells.Count);
        int functions = coefficients.Length - missingCells.Length;
        sums.Span.Fill(coefficients.Take(functions).Average());
        if (variable.Basis.Spline is not null)
        {
            EvaluateSpline(coefficients, sums.First(cells.Observed));
        }
        else
        {
            for (int category = 0; category < functions; category++)
            {
                sums.Span[cells.Start(category)..cells.Start(category + 1)].Fill(coefficients[category]);
            }
        }

        for (int k = 0; k < missingCells.Length; k++)
        {
            sums[missingCells[k]] = coefficients[functions + k];
        }

        for (int cell = 0; cell < cells.Count; cell++)
        {
            sums[cell] *= cells.Shares[cell];
        }

        variable.Basis.Collect(Panel.OfColumn(sums), Panel.OfColumn(coordinates));
    }

    // Only the B-splines that are non-zero on the data have a coefficient.
    private void EvaluateSpline(double[] coefficients, Span<double> cellValues)
    {
        BSplines splines = variable.IsLinear
            ? new(1, [], variable.Range)
            : new(variable.Options.Degree!.Value, variable.Knots, variable.Range);
        Span<double> heights = stackalloc double[splines.Degree + 1];
        double[] padded = new double[splines.Count];
        foreach (double value in variable.Cells.Column.Values.Span)
        {
            int first = splines.Evaluate(value, heights);
            Vectors.AddScaled(1, heights, padded.AsSpan(first, heights.Length));
        }

        for (int k = 0, used = 0; k < padded.Length; k++)
        {
            padded[k] = padded[k] != 0 ? coefficients[used++] : 0;
        }

        for (int cell = 0; cell < cellValues.Length; cell++)
        {
            Cancellation.CheckAt(cell);
            int first = splines.Evaluate(variable.Cells.Column.Values[cell], heights);
            cellValues[cell] = Vectors.Dot(heights, padded.AsSpan(first));
        }
    }
}
