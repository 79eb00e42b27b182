namespace Wynn.OptimalScaling.Permutation;

/// <summary>A statistic beside its replicates under the null hypothesis.</summary>
/// <param name="Null">Their mean.</param>
/// <param name="Lower">Their alpha quantile.</param>
/// <param name="Upper">Their 1 - alpha quantile: the statistic is above it just if PValue is at most alpha.</param>
internal sealed record Comparison(double Observed, double Null, double Lower, double Upper, double PValue)
{
    // Small discrete tables give exact ties, which the solver's rounding must not break.
    private const double Tie = 1e-7;

    public static Comparison Of(double observed, ReadOnlySpan<double> replicates, PermutationOptions options)
    {
        double[] sorted = [.. replicates];
        Array.Sort(sorted);

        // p = (1 + replicates that reach the statistic) / (1 + replicates)
        double pValue = (1.0 + sorted.Count(value => value >= observed - Tie)) / (1 + sorted.Length);
        return new(observed, sorted.Average(), sorted[options.Tolerated], sorted[^(options.Tolerated + 1)], pValue);
    }

    public bool IsSignificant(double alpha) => PValue <= alpha * (1 + 1e-9);
}
