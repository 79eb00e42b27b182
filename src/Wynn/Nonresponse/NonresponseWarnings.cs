using Wynn.Data;

namespace Wynn.Nonresponse;

/// <summary>What a user must know before trusting the weights. <see cref="Balance"/> has one more.</summary>
internal static class NonresponseWarnings
{
    private const int MostNamed = 3;

    /// <summary>Levels and strata without a respondent, and other nonrespondents that no weight stands for.</summary>
    public static IEnumerable<string> Unrepresented(Units units, double[] propensities)
    {
        bool[] named = new bool[units.Count];
        foreach (Auxiliary auxiliary in units.Auxiliaries)
        {
            if (auxiliary.Factor is { } factor && Silent(units, factor, named) is ([_, ..] levels, int count))
            {
                string list = string.Join(", ", levels.Take(MostNamed).Select(auxiliary.Describe));
                string more = levels.Length > MostNamed ? $" and {levels.Length - MostNamed} more" : "";
                yield return $"there is no respondent in {list}{more} (separation), so the estimates rest on other "
                    + $"levels and miss whatever sets these {count} unit(s) apart; merge levels or drop the auxiliary";
            }
        }

        if (units.Design.Stages is [{ Strata: var strata }, ..] && Silent(units, strata, named) is ([_, ..] empty, _))
        {
            int[] rows = [.. empty.Select(stratum => strata.FirstRows[stratum])];
            yield return $"there is no respondent in {empty.Length} of the strata "
                + $"(first rows, {Positions.List(rows)}), so the estimates rest on the others; merge strata";
        }

        int[] left =
        [
            .. Enumerable
                .Range(0, units.Count)
                .Where(unit => !units.Responds(unit) && !named[unit] && propensities[unit] < 1e-6),
        ];
        if (left.Length > 0)
        {
            yield return $"the response model shows separation: no respondent resembles {left.Length} nonrespondent(s) "
                + $"({Positions.List(left)}), so the weights leave them out; merge levels or drop auxiliaries";
        }
    }

    public static string? Negative(double[] weights) =>
        weights.Count(weight => weight < 0) is > 0 and var count
            ? $"calibration made {count} weight(s) negative; use calfun 'raking', or give bounds"
            : null;

    /// <summary>Replicates that fail are the extreme ones, so leaving many out narrows the interval.</summary>
    public static string? Redrawn(int failures, int replicates) =>
        failures > Math.Max(10, replicates / 4)
            ? $"{failures} replicates could not be adjusted and were drawn again, so the standard errors may be too "
                + "small; use fewer groups, auxiliaries or totals"
            : null;

    // The levels in which no one responded, and the number of their units, which are marked.
    private static (int[] Levels, int Units) Silent(Units units, Factor factor, bool[] marked)
    {
        double[] answers = factor.Sums(unit => units.Responds(unit) ? 1 : 0);
        int[] levels = [.. Enumerable.Range(0, factor.Count).Where(level => answers[level] == 0)];
        int count = 0;
        for (int unit = 0; unit < units.Count && levels.Length > 0; unit++)
        {
            if (answers[factor.Levels[unit]] == 0)
            {
                marked[unit] = true;
                count++;
            }
        }

        return (levels, count);
    }
}
