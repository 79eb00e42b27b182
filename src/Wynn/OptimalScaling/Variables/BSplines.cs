namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// The B-splines of one degree on a range, given increasing interior knots, which may lie on its ends.
/// </summary>
internal sealed class BSplines(int degree, double[] interiorKnots, ValueRange range)
{
    private readonly double[] knots =
    [
        .. Enumerable.Repeat(range.Low, degree + 1),
        .. interiorKnots,
        .. Enumerable.Repeat(range.High, degree + 1),
    ];

    public int Degree => degree;

    public int Count => interiorKnots.Length + degree + 1;

    /// <summary>
    /// Writes the Degree + 1 functions that can be non-zero at x, and returns the number of the first.
    /// </summary>
    public int Evaluate(double x, Span<double> values)
    {
        values.Clear();
        if (x >= range.High)
        {
            // Intervals are closed on the left, so a knot on the upper end gives that value a function of its own.
            values[degree] = 1;
            return interiorKnots.Length;
        }

        int first = 0;
        for (int high = interiorKnots.Length; first < high; )
        {
            int middle = (first + high) / 2;
            if (interiorKnots[middle] <= x)
            {
                first = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        // Cox-de Boor: each function of degree d - 1 splits between two of degree d by x's position in its support.
        values[0] = 1;
        for (int d = 1; d <= degree; d++)
        {
            for (int k = d - 1; k >= 0; k--)
            {
                int right = first + degree + k + 1;
                double position = new ValueRange(knots[right - d], knots[right]).Position(x);
                values[k + 1] += position * values[k];
                values[k] *= 1 - position;
            }
        }

        return first;
    }
}
