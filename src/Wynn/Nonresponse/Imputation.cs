using Wynn.BinomialGlm;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>A group's imputing regression: b minimises sum w (y - x'b)^2 over its respondents.</summary>
internal static class Imputation
{
    private const double Dependent = 1e-10;
    private const double Ridge = 1e-7;
    private const int Refinements = 4;

    /// <summary>Throws if a group has fewer respondents than its units' covariates have dimensions.</summary>
    public static void RequireEnough(Units units, int[] members, int respondents, string name)
    {
        if (respondents >= Math.Min(units.Columns, members.Length))
        {
            return;
        }

        using var arena = new Arena();
        int needed = GlmDesign.Of(members.Length, units.Columns, (i, j) => units.Covariates[members[i], j], arena).Rank;
        InputException.ThrowUnless(
            respondents >= needed,
            $"group {name} has {respondents} respondent(s), but its regression needs {needed}; merge it with another, "
                + "or use fewer auxiliaries"
        );
    }

    /// <summary>The coefficients of the leading covariates.</summary>
    public static double[] Fit(Units units, ReadOnlySpan<int> respondents, Masses masses)
    {
        using var arena = new Arena();
        Panel normal = Panel.Allocate(arena, units.Coordinates, units.Coordinates);
        double[] moments = new double[units.Coordinates];
        foreach (int unit in respondents)
        {
            Cancellation.CheckAt(unit);
            ReadOnlySpan<double> row = units.Covariates[unit];
            double weight = masses.Responding[unit] * units.BaseWeights[unit];
            Vectors.AddScaled(weight * units.Values[unit], row, moments);
            for (int j = 0; j < units.Coordinates; j++)
            {
                Vectors.AddScaled(weight * row[j], row, normal[j]);
            }
        }

        Panel factor = Panel.Allocate(arena, units.Coordinates, units.Coordinates);
        normal.Span.CopyTo(factor.Span);
        Panel leading = factor.Slice(0, units.Columns);
        SmallCholesky.Factor(leading, Dependent);
        if (Enumerable.Range(0, units.Columns).Any(j => leading[j, j] == 0))
        {
            return Shortest(normal, moments, factor);
        }

        double[] coefficients = moments[..units.Columns];
        SmallCholesky.Solve(leading, coefficients);
        return coefficients;
    }

    // Of the many solutions, the one with the smallest slopes: a level without respondents gets the others' mean
    // effect, whichever comes first. It is the limit of b += (N + ridge)^-1 (m - N b), with the intercept free.
    private static double[] Shortest(Panel normal, double[] moments, Panel factor)
    {
        normal.Span.CopyTo(factor.Span);
        for (int j = 1; j < moments.Length; j++)
        {
            factor[j, j] += Ridge * normal[0, 0];
        }

        SmallCholesky.Factor(factor, tolerance: 0);
        double[] coefficients = new double[moments.Length];
        for (int pass = 0; pass < Refinements; pass++)
        {
            double[] step = [.. moments.Select((moment, j) => moment - Vectors.Dot(coefficients, normal[j]))];
            SmallCholesky.Solve(factor, step);
            Vectors.AddScaled(1, step, coefficients);
        }

        return coefficients;
    }
}
