using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>How much of each unit counts as a respondent, and how much as a nonrespondent: 1 and 0 in the sample itself.</summary>
internal sealed record Masses(double[] Responding, double[] Absent)
{
    public static Masses Observed(Units units) =>
        new(
            [.. units.Values.Select(value => double.IsNaN(value) ? 0.0 : 1)],
            [.. units.Values.Select(value => double.IsNaN(value) ? 1.0 : 0)]
        );

    /// <summary>
    /// A replicate, from two multipliers of mean 1. One of variance 1 - pik on every unit stands for the sampling. One of variance
    /// pik (1 - propensity) stands for the response variance that the first leaves out: it moves a respondent's mass to or from a
    /// nonresponding twin, so that a census keeps its size.
    /// </summary>
    public static Masses Perturbed(Units units, double[] propensities, SplitMix random)
    {
        double Multiplier(double variance) => random.NextDouble() * (1 + variance) < variance ? 0 : 1 + variance;
        double Unsampled(int unit) => 1 - (1 / units.BaseWeights[unit]);
        double[] sampling = [.. Enumerable.Range(0, units.Count).Select(unit => Multiplier(Unsampled(unit)))];

        // The sample size is fixed, so take any excess back, most from the units least sure to be drawn.
        double room = sampling.Select((mass, unit) => mass * Unsampled(unit)).Sum(),
            excess = room > 0 ? (sampling.Sum() - units.Count) / room : 0;
        var masses = new Masses(new double[units.Count], new double[units.Count]);
        for (int unit = 0; unit < units.Count; unit++)
        {
            double mass = sampling[unit] * (1 - (excess * Unsampled(unit))),
                share = units.Responds(unit) ? Multiplier((1 - propensities[unit]) / units.BaseWeights[unit]) : 0;
            (masses.Responding[unit], masses.Absent[unit]) = (mass * share, mass * (1 - share));
        }

        return masses;
    }
}
