using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.BinomialGlm;

/// <summary>
/// -2 v_0 / n of Taneichi, Sekiya and Toyama's Theorem 2.1, the first-order excess of the mean deviance over its
/// degrees of freedom: e = (2 A1 - 6 A2 + 12 A3 - 3 A4 + 4 B1 - 12 B2 + 6 B3 - 3 B4) / 12. The A sum over groups, and
/// the B over pairs. With whitened covariates z, sigma is z' z, and each B is an inner product of third moments of z.
/// </summary>
internal static class BartlettTerm
{
    private const int Chunk = 192;

    public static double Excess(GlmDesign design, ReadOnlySpan<double> trials, LinkValue[] fitted, Job job)
    {
        using var arena = new Arena();
        Panel whitened = Whiten(design, trials, fitted, arena);
        Buffer<double> skews = arena.Doubles(trials.Length);
        Buffer<double> bends = arena.Doubles(trials.Length);
        Buffer<double> drift = arena.Doubles(whitened.Width);
        double single = 0;
        for (int i = 0; i < trials.Length; i++)
        {
            Cancellation.CheckAt(i);
            (_, _, double up, double down, double bend) = fitted[i];
            double weight = trials[i] * up * down;
            double sigma = Vectors.Dot(whitened[i], whitened[i]);
            skews[i] = weight * (up - down);
            bends[i] = weight * bend;

            // 2 A1 - 6 A2 + 12 A3 - 3 A4. The last three share the factor weight sigma^2.
            double a1 = (Math.Exp(-fitted[i].LogSuccess - fitted[i].LogFailure) - 1) / trials[i];
            double a2 = (up * up) - (up * down) + (down * down);
            double a3 = (up - down) * bend;
            double a4 = bend * bend;
            single += (2 * a1) + (weight * sigma * sigma * ((-6 * a2) + (12 * a3) - (3 * a4)));
            Vectors.AddScaled(bends[i] * sigma, whitened[i], drift);
        }

        // 4 B1 - 12 B2 + 6 B3 - 3 B4. The paper prints B3 with a stray factor sigma_aa^3.
        double paired = -3 * Vectors.Dot(drift, drift);
        Panel skewMoments = Panel.Allocate(arena, design.Rank, design.Rank);
        Panel bendMoments = Panel.Allocate(arena, design.Rank, design.Rank);
        Panel scaled = Panel.Allocate(arena, Chunk, design.Rank);
        for (int a = 0; a < design.Rank; a++)
        {
            job.Checkpoint();
            SumThirdMoments(whitened, skews, a, scaled, skewMoments);
            SumThirdMoments(whitened, bends, a, scaled, bendMoments);
            for (int b = 0; b <= a; b++)
            {
                for (int c = 0; c <= b; c++)
                {
                    int orders =
                        a == c ? 1
                        : a == b || b == c ? 3
                        : 6;
                    double skew = skewMoments[b, c];
                    double bend = bendMoments[b, c];
                    paired += orders * ((4 * skew * skew) - (12 * skew * bend) + (6 * bend * bend));
                }
            }
        }

        return (single + paired) / 12;
    }

    // moments[b, c] = the sum of weight z_a z_b z_c, for c <= b <= a.
    private static void SumThirdMoments(Panel whitened, Buffer<double> weights, int a, Panel scaled, Panel moments)
    {
        Window<double> sums = moments.Slice(0, a + 1).Transposed(a + 1);
        for (int start = 0; start < whitened.Rows; start += Chunk)
        {
            Cancellation.Check(whitened.Span.Length);
            Panel rows = whitened.Slice(start, Math.Min(Chunk, whitened.Rows - start));
            for (int i = 0; i < rows.Rows; i++)
            {
                Vectors.Scale(weights[start + i] * rows[i, a], rows[i], scaled[i][..(a + 1)]);
            }

            Window<double> right = scaled.Slice(0, rows.Rows).Transposed(a + 1);
            DenseProduct.Multiply(
                rows.Transposed(a + 1),
                right,
                sums,
                Adjoint.Right,
                keep: start == 0 ? 0 : 1,
                below: 0
            );
        }
    }

    // z_a = L^-1 x_a, where L L' is the information n K, so that sigma_ac / n = z_a' z_c.
    private static Panel Whiten(GlmDesign design, ReadOnlySpan<double> trials, LinkValue[] fitted, Arena arena)
    {
        Panel information = Panel.Allocate(arena, design.Rank, design.Rows.Width);
        Panel whitened = Panel.Allocate(arena, trials.Length, design.Rows.Width);
        design.Rows.Span.CopyTo(whitened.Span);
        for (int i = 0; i < trials.Length; i++)
        {
            Cancellation.CheckAt(i);
            for (int s = 0; s < design.Rank; s++)
            {
                Vectors.AddScaled(
                    trials[i] * fitted[i].Up * fitted[i].Down * whitened[i, s],
                    whitened[i],
                    information[s]
                );
            }
        }

        SmallCholesky.Factor(information, tolerance: 0);
        for (int i = 0; i < trials.Length; i++)
        {
            Cancellation.CheckAt(i);
            SmallCholesky.Whiten(information, whitened[i]);
        }

        return whitened;
    }
}
