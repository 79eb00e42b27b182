using MathNet.Numerics;

namespace Wynn.SparseEigen;

/// <summary>
/// The sizes z of one vector's m entries as two groups: the Z smallest are true zeros seen through noise of variance s,
/// and the others are real. A split is charged minus twice its log-likelihood, and 2 log C(m, Z) for naming the zeros.
/// A vector whose entries fade away smoothly has no split that pays.
/// </summary>
internal sealed class ZeroGroup
{
    // The price of having a split at all.
    private const double Toll = 3;

    // The real entries' mean square is at least this many times the noise, and a zero's square at most that many.
    private const double LeastSignal = 9;
    private const double MostNoise = 20;

    private readonly int parts;
    private readonly double[] sizes;
    private readonly double[] sums;
    private readonly double[] squares;
    private readonly double[] namingCosts;
    private readonly double[] realCosts;

    /// <param name="parts">The real numbers in an entry: 2 if it is complex.</param>
    public ZeroGroup(IEnumerable<double> entrySizes, int parts)
    {
        this.parts = parts;
        sizes = [.. entrySizes];
        Array.Sort(sizes);
        sums = new double[sizes.Length + 1];
        squares = new double[sizes.Length + 1];
        namingCosts = new double[sizes.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            sums[i + 1] = sums[i] + sizes[i];
            squares[i + 1] = squares[i] + (sizes[i] * sizes[i]);
            namingCosts[i] = 2 * SpecialFunctions.BinomialLn(sizes.Length, i);
        }

        // The real entries are N(0, t), with t their mean square: (m - Z) (1 + log t).
        realCosts = [.. sizes.Select((_, zeros) => (sizes.Length - zeros) * (1 + Math.Log(Signal(zeros) + 1e-300)))];
    }

    /// <summary>The best split, and how much less it costs than none. Both are 0 if none pays.</summary>
    public (int Zeros, double Evidence) Split(double noise)
    {
        (int Zeros, double Evidence) best = (0, 0);
        double logNoise = Math.Log(noise);
        for (int zeros = 1; zeros < sizes.Length; zeros++)
        {
            // The zeros cost the sum of z^2 / s + log s.
            double cost = (squares[zeros] / noise) + (zeros * logNoise) + realCosts[zeros];
            double evidence = (parts * (realCosts[0] - cost)) - namingCosts[zeros] - Toll;
            if (evidence > best.Evidence && Signal(zeros) > LeastSignal * noise)
            {
                best = (zeros, evidence);
            }
        }

        return best;
    }

    /// <summary>
    /// The largest size among the zeros, given that a split pays. Real entries that are N(0, t) would claim the tail of
    /// the noise, so here they have a mean of their own, which moves the cut into the gap.
    /// </summary>
    public double Cut(double noise)
    {
        (int Zeros, double Cost) best = (Split(noise).Zeros, double.PositiveInfinity);
        for (int zeros = best.Zeros; zeros < sizes.Length - 1; zeros++)
        {
            if (sizes[zeros - 1] * sizes[zeros - 1] >= MostNoise * noise)
            {
                break;
            }

            int real = sizes.Length - zeros;
            double mean = (sums[^1] - sums[zeros]) / real;
            double spread = Math.Max(Signal(zeros) - (mean * mean), 0);
            double variance = Math.Max(spread, noise);

            // A zero's size is half-normal, with twice the density.
            double cost =
                (squares[zeros] / noise)
                + (zeros * Math.Log(noise / 4))
                + (real * ((spread / variance) + Math.Log(variance)))
                + namingCosts[zeros];
            best = cost < best.Cost ? (zeros, cost) : best;
        }

        return sizes[best.Zeros - 1];
    }

    private double Signal(int zeros) => (squares[^1] - squares[zeros]) / (sizes.Length - zeros);
}
