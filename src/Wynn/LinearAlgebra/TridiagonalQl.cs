using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// The QL iteration with implicit shifts, for a symmetric tridiagonal matrix with entries up to about 1.
/// </summary>
internal static class TridiagonalQl
{
    private const int MostSteps = 100;
    private const double Epsilon = 1.1102230246251565e-16;

    /// <summary>
    /// Turns the diagonal into the eigenvalues, in no order, and rotates the columns of vectors alike.
    /// </summary>
    /// <param name="offDiagonal">As long as the diagonal, and destroyed.</param>
    /// <param name="vectors">May have no rows.</param>
    public static void Solve(Span<double> diagonal, Span<double> offDiagonal, Window<double> vectors)
    {
        int n = diagonal.Length;
        for (int first = 0; first < n; first++)
        {
            Cancellation.Check(32L * n);
            for (int step = 0; ; step++)
            {
                int last = first;
                while (last < n - 1 && !IsNegligible(offDiagonal[last], diagonal[last], diagonal[last + 1]))
                {
                    last++;
                }

                if (last == first)
                {
                    break;
                }

                if (step == MostSteps)
                {
                    throw new ArithmeticException("the QL iteration did not converge");
                }

                Step(diagonal, offDiagonal, vectors, first, last);
            }
        }
    }

    // The floor ends the iteration among eigenvalues that are only rounding errors of the largest.
    private static bool IsNegligible(double link, double above, double below) =>
        Math.Abs(link) <= Epsilon * (Math.Abs(above) + Math.Abs(below) + 1e-3);

    // Chases a bulge from the last row to the first. The shift is the nearer eigenvalue of the leading 2 x 2 block.
    private static void Step(Span<double> d, Span<double> e, Window<double> vectors, int first, int last)
    {
        double ratio = (d[first + 1] - d[first]) / (2 * e[first]);
        double pivot = d[last] - d[first] + (e[first] / (ratio + Math.CopySign(Math.Sqrt((ratio * ratio) + 1), ratio)));
        double sine = 1;
        double cosine = 1;
        double moved = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sine * e[i];
            double link = cosine * e[i];
            double length = Math.Sqrt((bulge * bulge) + (pivot * pivot));
            e[i + 1] = length;
            if (length < 1e-140)
            {
                d[i + 1] -= moved;
                e[last] = 0;
                return;
            }

            sine = bulge / length;
            cosine = pivot / length;
            double lower = d[i + 1] - moved;
            double mixed = ((d[i] - lower) * sine) + (2 * cosine * link);
            moved = sine * mixed;
            d[i + 1] = lower + moved;
            pivot = (cosine * mixed) - link;
            if (vectors.Rows > 0)
            {
                Vectors.Rotate(vectors.Column(i), vectors.Column(i + 1), cosine, sine);
            }
        }

        d[first] -= moved;
        e[first] = pivot;
        e[last] = 0;
    }
}
