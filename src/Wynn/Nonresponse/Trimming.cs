using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>Weights d min(r / propensity, cap), where r keeps the sum that they have without a cap.</summary>
internal static class Trimming
{
    /// <param name="strictly">Whether a cap below the mean adjustment is an error, or is raised to it.</param>
    public static double[] Weigh(Units units, Masses masses, double[] propensities, double trim, bool strictly)
    {
        Cancellation.Check(units.Count);
        int[] donors = masses.Donors(units);
        double Base(int unit) => masses.Responding[unit] * units.BaseWeights[unit];
        double size = donors.Sum(unit => Base(unit) / propensities[unit]);
        double meanFactor = size / donors.Sum(Base);
        InputException.ThrowUnless(
            !strictly || meanFactor <= trim,
            $"trim is {trim}, below the mean adjustment of {meanFactor:g4}; raise trim"
        );
        double cap = Math.Max(trim, meanFactor);
        double capped = 0;
        double rest = size;
        double raise = 1;
        foreach (int unit in double.IsFinite(cap) ? donors.OrderBy(unit => propensities[unit]).SkipLast(1) : [])
        {
            if (raise / propensities[unit] <= cap)
            {
                break;
            }

            capped += cap * Base(unit);
            rest -= Base(unit) / propensities[unit];
            raise = (size - capped) / rest;
        }

        Cancellation.Check(units.Count);
        double[] weights = new double[units.Count];
        Array.ForEach(donors, unit => weights[unit] = Base(unit) * Math.Min(raise / propensities[unit], cap));
        return weights;
    }
}
