using System.Numerics.Tensors;
using MathNet.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// Calibration (Deville and Sarndal, 1992). A respondent's weight w becomes w g(x'b), where b solves
/// sum w g(x'b) x = t for the known totals t. The left side less t is the gradient of a convex function of b.
/// </summary>
internal sealed class Calibration
{
    private const int MostSteps = 100;
    private const int MostHalvings = 60;

    // Of the gap in a total, over the weighted sum of the variable's absolute values. Totals that are given twice,
    // as two margins give the population's size, may disagree by rounding.
    private const double Tolerance = 1e-13;
    private const double Met = 1e-8;

    private readonly KnownTotals known;
    private readonly CalibrationFactor factor;
    private readonly int[] respondents;
    private readonly int columns;

    // A row per respondent. Each variable and its total are divided by its largest absolute value.
    private readonly Panel variables;
    private readonly double[] totals;

    public Calibration(KnownTotals known, Units units, Arena arena)
    {
        this.known = known;
        factor = new(known.Function, known.Lower, known.Upper);
        respondents = units.Respondents;
        columns = known.Variables.Columns.Count;
        totals = known.Totals.ToArray();
        Validate(units.Count);
        variables = Panel.Allocate(arena, respondents.Length, columns);
        Buffer<double> scratch = arena.Doubles(units.Count);
        for (int j = 0; j < columns; j++)
        {
            ReadVariable(j, scratch);
        }
    }

    /// <summary>Calibrates in place. A weight of 0 stays 0.</summary>
    /// <param name="strictly">
    /// A replicate lies further from the totals than the sample does, and bounds may not reach them. It then takes the
    /// linear g without bounds, whose variance is the same in large samples.
    /// </param>
    public void Apply(Span<double> weights, bool strictly)
    {
        int? missed = Solve(weights, factor);
        missed = missed is null || strictly ? missed : Solve(weights, CalibrationFactor.Linear);
        if (missed is { } column)
        {
            throw new InputException(
                $"population cannot be met in '{known.Variables.Columns[column].Name}'; check that the totals agree "
                    + "with each other, merge levels with few respondents, or widen any bounds"
            );
        }
    }

    // Returns a column whose total is not met, or calibrates.
    private int? Solve(Span<double> weights, CalibrationFactor g)
    {
        using var arena = new Arena();
        Panel slopes = Panel.Allocate(arena, columns, columns);
        double[] coefficients = new double[columns];
        double[] sizes = Sizes(weights);
        double[] gaps = Gaps(weights, g, coefficients, slopes);
        for (int iteration = 0; iteration < MostSteps && Worst(gaps, sizes).Gap > Tolerance; iteration++)
        {
            // Newton: step = (sum w g'(x'b) x x')^-1 (t - sum w g(x'b) x)
            double[] step = [.. gaps];
            SmallCholesky.Factor(slopes, tolerance: 1e-13);
            SmallCholesky.Solve(slopes, step);
            double descent = Vectors.Dot(step, gaps);
            if (!(descent > Tolerance * Tolerance * sizes.Max()))
            {
                break;
            }

            // Halved while it goes far beyond the least value along its line.
            Vectors.AddScaled(1, step, coefficients);
            gaps = Gaps(weights, g, coefficients, slopes);
            for (int halving = 1; halving < MostHalvings && !(Vectors.Dot(step, gaps) > -descent / 2); halving++)
            {
                Vectors.AddScaled(-Math.ScaleB(1, -halving), step, coefficients);
                gaps = Gaps(weights, g, coefficients, slopes);
            }
        }

        if (Worst(gaps, sizes) is { Gap: > Met, Column: var missed })
        {
            return missed;
        }

        for (int i = 0; i < respondents.Length; i++)
        {
            ref double weight = ref weights[respondents[i]];
            weight = weight == 0 ? 0 : weight * g.At(Vectors.Dot(coefficients, variables[i])).Value;
        }

        return null;
    }

    private static (double Gap, int Column) Worst(double[] gaps, double[] sizes) =>
        gaps.Select((gap, j) => (double.IsNaN(gap) ? double.PositiveInfinity : Math.Abs(gap) / sizes[j], j)).Max();

    private void Validate(int rows)
    {
        InputException.ThrowUnless(
            known.Variables.Rows == rows,
            $"calibrate has {known.Variables.Rows} rows but the response has {rows}; give a row per unit"
        );
        InputException.ThrowUnless(
            totals.Length == columns && TensorPrimitives.IsFiniteAll<double>(totals),
            $"population must hold a finite total for each of the {columns} calibration variable(s)"
        );
        InputException.ThrowUnless(
            known.Lower < 1 && known.Upper > 1,
            $"bounds is {known.Lower} to {known.Upper}; give one factor below 1 and one above"
        );
        InputException.ThrowUnless(
            known.Function != CalibrationFunction.Logit || double.IsFinite(known.Upper - known.Lower),
            "bounds must be finite for the logit function; give two factors, such as 0.5 and 2"
        );
    }

    private void ReadVariable(int j, Span<double> scratch)
    {
        Data.Column column = known.Variables.Columns[j];
        ReadOnlySpan<double> values = column.Read(0, scratch);
        double largest = 0;
        foreach (int unit in respondents)
        {
            largest = double.IsFinite(values[unit])
                ? Math.Max(largest, Math.Abs(values[unit]))
                : throw column.Error(
                    $"is missing or infinite in row {unit + 1}; calibration needs it of every respondent"
                );
        }

        if (largest == 0 && totals[j] != 0)
        {
            throw column.Error($"has no respondent to carry its total of {totals[j]}; merge it with another level");
        }

        double scale = largest > 0 ? largest : 1;
        totals[j] /= scale;
        for (int i = 0; i < respondents.Length; i++)
        {
            Cancellation.CheckAt(i);
            variables[i, j] = values[respondents[i]] / scale;
        }
    }

    private double[] Sizes(ReadOnlySpan<double> weights)
    {
        double[] sizes = [.. totals.Select(total => Math.Abs(total) + double.Epsilon)];
        for (int i = 0; i < respondents.Length; i++)
        {
            Cancellation.CheckAt(i);
            for (int j = 0; j < columns; j++)
            {
                sizes[j] += weights[respondents[i]] * Math.Abs(variables[i, j]);
            }
        }

        return sizes;
    }

    // Returns t - sum w g x, and sets the lower triangle of slopes to sum w g' x x'.
    private double[] Gaps(ReadOnlySpan<double> weights, CalibrationFactor g, double[] coefficients, Panel slopes)
    {
        double[] gaps = [.. totals];
        slopes.Span.Clear();
        for (int i = 0; i < respondents.Length; i++)
        {
            Cancellation.CheckAt(i);
            double weight = weights[respondents[i]];
            if (weight == 0)
            {
                continue;
            }

            ReadOnlySpan<double> row = variables[i];
            (double value, double slope) = g.At(Vectors.Dot(coefficients, row));
            Vectors.AddScaled(-weight * value, row, gaps);
            for (int j = 0; j < columns; j++)
            {
                // Most variables are the indicators of levels, so nearly all are zero in a row.
                if (row[j] != 0)
                {
                    // The floor lets a level whose factors all sit on a bound leave it.
                    Vectors.AddScaled(weight * Math.Max(slope, 1e-8) * row[j], row, slopes[j]);
                }
            }
        }

        return gaps;
    }
}

/// <summary>The function g, with g(0) = 1, and its derivative.</summary>
internal sealed record CalibrationFactor(CalibrationFunction Function, double Lower, double Upper)
{
    public static CalibrationFactor Linear { get; } =
        new(CalibrationFunction.Linear, double.NegativeInfinity, double.PositiveInfinity);

    public (double Value, double Slope) At(double u)
    {
        if (Function == CalibrationFunction.Logit)
        {
            double range = Upper - Lower;
            double place = SpecialFunctions.Logistic(u + Math.Log((1 - Lower) / (Upper - 1)));
            return (Lower + (range * place), range * place * (1 - place));
        }

        bool isLinear = Function == CalibrationFunction.Linear;
        double free = isLinear ? 1 + u : Math.Exp(u);
        double value = Math.Clamp(free, Lower, Upper);
        double slope = isLinear ? 1 : free;
        return (value, value == free ? slope : 0);
    }
}
