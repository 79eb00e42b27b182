using MathNet.Numerics.Distributions;
using Wynn.BinomialGlm;

namespace Wynn.Tests;

/// <summary>A binomial GLM by textbook Fisher scoring, and its Bartlett factor by sums over pairs of groups.</summary>
internal sealed class PlainGlm
{
    private readonly Link link;
    private readonly Dense x;
    private readonly double[] successes;
    private readonly double[] trials;
    private readonly DenseVector eta;

    public PlainGlm(Link link, Dense x, double[] successes, double[] trials, double[] offsets)
    {
        this.link = link;
        this.x = x;
        this.successes = successes;
        this.trials = trials;
        eta = DenseVector.Build.DenseOfArray(offsets);
        for (int step = 0; step < 40; step++)
        {
            DenseVector residuals = eta.MapIndexed(
                (i, at) => ((successes[i] / trials[i]) - Chance(i)) / Slope(link, at)
            );
            eta += Sigma() * residuals.MapIndexed((i, residual) => Weight(i) * residual);
        }
    }

    public double Deviance => 2 * Groups.Sum(i => LogMass(i, successes[i] / trials[i]) - LogMass(i, Chance(i)));

    /// <summary>Theorem 2.1 of Taneichi, Sekiya and Toyama, with B3 corrected.</summary>
    public double Factor
    {
        get
        {
            Dense sigma = Sigma();
            double Variance(int i) => Chance(i) * (1 - Chance(i));
            double Ratio(int i) => Slope(link, eta[i]) / Variance(i);
            double Skew(int i) => Weight(i) * Ratio(i) * (1 - (2 * Chance(i)));
            double Bend(int i) => trials[i] * Ratio(i) * Curvature(link, eta[i]);
            double Singles(Func<int, double> term) => Groups.Sum(i => term(i) * sigma[i, i] * sigma[i, i]);
            double Pairs(Func<int, int, double> term) => Groups.Sum(i => Groups.Sum(j => term(i, j)));

            double a1 = Groups.Sum(i => (1 - Variance(i)) / (trials[i] * Variance(i)));
            double a2 = Singles(i => Weight(i) * Ratio(i) * Ratio(i) * (1 - (3 * Variance(i))));
            double a3 = Singles(i => Skew(i) * Bend(i) / Weight(i));
            double a4 = Singles(i => Bend(i) * Bend(i) / Weight(i));
            double b1 = Pairs((i, j) => Skew(i) * Skew(j) * Math.Pow(sigma[i, j], 3));
            double b2 = Pairs((i, j) => Skew(i) * Bend(j) * Math.Pow(sigma[i, j], 3));
            double b3 = Pairs((i, j) => Bend(i) * Bend(j) * Math.Pow(sigma[i, j], 3));
            double b4 = Pairs((i, j) => Bend(i) * Bend(j) * sigma[i, i] * sigma[i, j] * sigma[j, j]);
            double sum = (2 * a1) - (6 * a2) + (12 * a3) - (3 * a4) + (4 * b1) - (12 * b2) + (6 * b3) - (3 * b4);
            return 1 - (sum / 12 / (x.RowCount - x.ColumnCount));
        }
    }

    private IEnumerable<int> Groups => Enumerable.Range(0, x.RowCount);

    public static double Chance(Link link, double eta) =>
        link switch
        {
            Link.Logit => 1 / (1 + Math.Exp(-eta)),
            Link.Probit => Normal.CDF(0, 1, eta),
            _ => 1 - Math.Exp(-Math.Exp(eta)),
        };

    public double Chance(int group) => Chance(link, eta[group]);

    private static double Slope(Link link, double eta) => (Chance(link, eta + 1e-5) - Chance(link, eta - 1e-5)) / 2e-5;

    private static double Curvature(Link link, double eta) =>
        (Slope(link, eta + 1e-3) - Slope(link, eta - 1e-3)) / 2e-3;

    private double Weight(int i) => trials[i] * Math.Pow(Slope(link, eta[i]), 2) / (Chance(i) * (1 - Chance(i)));

    private double LogMass(int i, double chance) => Binomial.PMFLn(chance, (int)trials[i], (int)successes[i]);

    // X (X' W X)^-1 X'
    private Dense Sigma() =>
        x * x.TransposeThisAndMultiply(x.MapIndexed((i, _, value) => Weight(i) * value)).Solve(x.Transpose());
}
