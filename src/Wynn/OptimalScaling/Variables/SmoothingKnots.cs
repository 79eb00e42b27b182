namespace Wynn.OptimalScaling.Variables;

/// <summary>Where a smoothed transformation may bend.</summary>
internal static class SmoothingKnots
{
    /// <summary>A column with more values than this bends at <see cref="Quantiles"/> of them only.</summary>
    public const int MostValues = 21;

    public const int Quantiles = 10;

    // As a share of the range. Across a narrower gap a slope would be rounding.
    private const double LeastGap = 1e-6;

    /// <summary>The knots that have a value since the last one kept, so that the data determine every slope.</summary>
    public static double[] Determined(double[] knots, ReadOnlySpan<double> values, ValueRange range)
    {
        List<double> kept = [];
        double last = range.Low;
        int next = 1;
        foreach (double knot in knots)
        {
            double position = range.Position(knot);
            if (values[next] <= knot && position - range.Position(last) > LeastGap && position < 1 - LeastGap)
            {
                kept.Add(last = knot);
                while (values[next] <= knot)
                {
                    next++;
                }
            }
        }

        return [.. kept];
    }
}
