namespace Wynn.OptimalScaling.Permutation;

/// <summary>A correction for testing many variables.</summary>
internal enum PValueAdjustment
{
    /// <summary>Benjamini and Hochberg's, which bounds the expected share of false discoveries.</summary>
    FalseDiscoveryRate,

    /// <summary>Holm's, which bounds the chance of any false discovery.</summary>
    Holm,

    None,
}

internal static class PValues
{
    public static double[] Adjust(IReadOnlyList<double> pValues, PValueAdjustment adjustment)
    {
        int count = pValues.Count;
        int[] order = [.. Enumerable.Range(0, count).OrderBy(j => pValues[j])];
        double[] adjusted = [.. pValues];
        if (adjustment == PValueAdjustment.Holm)
        {
            // The running maximum of (m - i + 1) p_(i), from the smallest p up.
            double bound = 0;
            for (int i = 1; i <= count; i++)
            {
                bound = Math.Max(bound, (count - i + 1) * pValues[order[i - 1]]);
                adjusted[order[i - 1]] = Math.Min(1, bound);
            }
        }
        else if (adjustment == PValueAdjustment.FalseDiscoveryRate)
        {
            // The running minimum of m p_(i) / i, from the largest p down.
            double bound = 1;
            for (int i = count; i >= 1; i--)
            {
                bound = Math.Min(bound, count * pValues[order[i - 1]] / i);
                adjusted[order[i - 1]] = bound;
            }
        }

        return adjusted;
    }
}
