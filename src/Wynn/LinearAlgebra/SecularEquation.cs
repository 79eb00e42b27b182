using System.Numerics;

namespace Wynn.LinearAlgebra;

/// <summary>
/// The eigenvalues of diag(d) + z z' are the roots of f(x) = 1 + sum of z_i^2 / (d_i - x): one above each pole d_i.
/// A root is kept as its offset from the nearer pole, so that its distance to every pole has full relative accuracy.
/// </summary>
/// <param name="poles">Strictly increasing.</param>
/// <param name="weights">The z_i^2, all positive.</param>
internal readonly ref struct SecularEquation(ReadOnlySpan<double> poles, ReadOnlySpan<double> weights)
{
    private const int MostSteps = 400;
    private const double Epsilon = 1.1102230246251565e-16;

    private readonly ReadOnlySpan<double> poles = poles;
    private readonly ReadOnlySpan<double> weights = weights;

    /// <summary>Root j is Pole + Offset.</summary>
    public (double Pole, double Offset) Root(int j)
    {
        if (poles.Length == 1)
        {
            return (poles[0], weights[0]);
        }

        if (j == poles.Length - 1)
        {
            double total = 0;
            foreach (double weight in weights)
            {
                total += weight;
            }

            return (poles[j], Refine(j - 1, j, total, 0, 2 * total));
        }

        // The sign at the midpoint tells the nearer pole. The first guess holds all terms but the two neighbours fixed.
        double gap = poles[j + 1] - poles[j];
        double middle = 1 + Sum(0, poles.Length, poles[j], gap / 2).Value;
        double rest = middle + (2 * (weights[j] - weights[j + 1]) / gap);
        int origin = middle > 0 ? j : j + 1;
        double toOther = middle > 0 ? gap : -gap;
        double guess = InnerRoot(rest, (rest * toOther) + weights[j] + weights[j + 1], weights[origin] * toOther);
        double low = Math.Min(0, toOther / 2);
        double high = Math.Max(0, toOther / 2);
        return (poles[origin], Refine(j, origin, guess > low && guess < high ? guess : toOther / 2, low, high));
    }

    // The root (a - sqrt(a^2 - 4 b c)) / 2 c of c x^2 - a x + b, without cancellation.
    private static double InnerRoot(double c, double a, double b)
    {
        double root = Math.Sqrt(Math.Abs((a * a) - (4 * b * c)));
        return a > 0 ? 2 * b / (a + root) : (a - root) / (2 * c);
    }

    // Each step solves a model with the poles left and left + 1 that has f's value and slope. The slope goes either to
    // each pole from its own side, or to the origin by its true weight; a slow step changes from one to the other.
    private double Refine(int left, int origin, double offset, double low, double high)
    {
        bool isOutermost = origin > left && high > 0;
        bool splitsBySide = isOutermost;
        double previous = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            (double Value, double Slope) below = Sum(0, left + 1, poles[origin], offset);
            (double Value, double Slope) above = Sum(left + 1, poles.Length, poles[origin], offset);
            double value = 1 + below.Value + above.Value;
            double slope = below.Slope + above.Slope;
            double noise = (8 * (1 + Math.Abs(below.Value) + Math.Abs(above.Value))) + (Math.Abs(offset) * slope);
            low = value < 0 ? offset : low;
            high = value < 0 ? high : offset;
            if (Math.Abs(value) <= Epsilon * noise || high - low <= 4 * Epsilon * Math.Abs(offset))
            {
                break;
            }

            splitsBySide ^= !isOutermost && value * previous > 0 && Math.Abs(value) > Math.Abs(previous) / 10;
            previous = value;
            double toLeft = poles[left] - poles[origin] - offset;
            double toRight = poles[left + 1] - poles[origin] - offset;
            double ownSlope = weights[origin] / (offset * offset);
            double leftSlope =
                splitsBySide ? below.Slope
                : origin == left ? ownSlope
                : slope - ownSlope;
            double rightSlope =
                splitsBySide ? above.Slope
                : origin == left ? slope - ownSlope
                : ownSlope;
            double c = value - (toLeft * leftSlope) - (toRight * rightSlope);
            double a = ((toLeft + toRight) * value) - (toLeft * toRight * slope);
            double b = toLeft * toRight * value;
            double next = offset + (isOutermost ? -InnerRoot(c, -a, b) : InnerRoot(c, a, b));

            // A step that leaves the bracket gives way to bisection, which is hastened toward a pole.
            offset = next > low && next < high ? next : (low + high) / (low == 0 || high == 0 ? 16 : 2);
        }

        return offset;
    }

    // The terms from first up to end of f and f', at pole + offset.
    private (double Value, double Slope) Sum(int first, int end, double pole, double offset)
    {
        Vector<double> values = default;
        Vector<double> slopes = default;
        int i = first;
        for (; i <= end - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> distances = new Vector<double>(poles[i..]) - Vector.Create(pole) - Vector.Create(offset);
            Vector<double> inverses = Vector<double>.One / distances;
            Vector<double> terms = new Vector<double>(weights[i..]) * inverses;
            values += terms;
            slopes += terms * inverses;
        }

        double value = Vector.Sum(values);
        double slope = Vector.Sum(slopes);
        for (; i < end; i++)
        {
            double inverse = 1 / (poles[i] - pole - offset);
            value += weights[i] * inverse;
            slope += weights[i] * inverse * inverse;
        }

        return (value, slope);
    }
}
