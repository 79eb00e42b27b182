using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>How much of each unit counts as a respondent and as a nonrespondent: 1 or 0 in the sample.</summary>
internal sealed record Masses(double[] Responding, double[] Absent)
{
    public static Masses Observed(Units units) =>
        new(
            [.. units.Values.Select(value => double.IsNaN(value) ? 0.0 : 1)],
            [.. units.Values.Select(value => double.IsNaN(value) ? 1.0 : 0)]
        );

    /// <summary>
    /// A replicate, from two multipliers of mean 1. The design's stands for the sampling. The other, of variance
    /// a (1 - propensity), stands for the share a of the response variance that the first leaves out: it moves a
    /// respondent's mass to or from a nonresponding twin, so that a census keeps its size.
    /// </summary>
    public static Masses Perturbed(Units units, double[] propensities, SplitMix random)
    {
        double[] sampling = units.Design.DrawMultipliers(random);
        var masses = new Masses(new double[units.Count], new double[units.Count]);
        for (int unit = 0; unit < units.Count; unit++)
        {
            double variance = (1 - propensities[unit]) * units.Design.Unexplained(unit);
            double share = units.Responds(unit) ? SamplingDesign.Multiplier(variance, random) : 0;
            masses.Responding[unit] = sampling[unit] * share;
            masses.Absent[unit] = sampling[unit] * (1 - share);
        }

        return masses;
    }

    /// <summary>The respondents that count at all.</summary>
    public int[] Donors(Units units) => Array.FindAll(units.Respondents, unit => Responding[unit] > 0);
}
