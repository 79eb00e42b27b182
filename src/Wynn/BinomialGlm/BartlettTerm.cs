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
        Buffer<double> skewMoments = arena.Doubles(whitened.Width);
        Buffer<double> bendMoments = arena.Doubles(whitened.Width);
        for (int a = 0; a < design.Rank; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                job.Checkpoint();
                skewMoments.Span.Clear();
                bendMoments.Span.Clear();
                for (int i = 0; i < trials.Length; i++)
                {
                    Vectors.AddScaled(skews[i] * whitened[i, a] * whitened[i, b], whitened[i], skewMoments);
                    Vectors.AddScaled(bends[i] * whitened[i, a] * whitened[i, b], whitened[i], bendMoments);
                }

                double b1 = Vectors.Dot(skewMoments, skewMoments);
                double b2 = Vectors.Dot(skewMoments, bendMoments);
                double b3 = Vectors.Dot(bendMoments, bendMoments);
                paired += (a == b ? 1 : 2) * ((4 * b1) - (12 * b2) + (6 * b3));
            }
        }

        return (single + paired) / 12;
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
