using CsCheck;
using MathNet.Numerics.Distributions;
using Wynn.BinomialGlm;

namespace Wynn.Tests;

public class BartlettTests
{
    private static readonly double[] Covariates = [1, 1, 1, -1, 0.2, 1];

    // The exact mean deviance has an error of order 1 / n, which two group sizes cancel.
    [Theory]
    [InlineData(Link.Logit, 2.4687)]
    [InlineData(Link.Probit, 2.8720)]
    [InlineData(Link.Cloglog, 2.6384)]
    public void TheFactorIsTheLimitOfExactEnumeration(Link link, double limit)
    {
        double[] chances =
        [
            .. Covariates[3..]
                .Select(x => -0.3 + (0.6 * x))
                .Select(eta =>
                    link switch
                    {
                        Link.Logit => 1 / (1 + Math.Exp(-eta)),
                        Link.Probit => Normal.CDF(0, 1, eta),
                        _ => 1 - Math.Exp(-Math.Exp(eta)),
                    }
                ),
        ];
        BartlettResult Test(double size, double[] successes) =>
            BartlettTest.Run(new(Covariates, 2, successes, new[] { size, size, size }), link);
        double Excess(int size)
        {
            (int Count, double Chance)[][] outcomes =
            [
                .. chances.Select(p =>
                    Enumerable
                        .Range(1, size - 1)
                        .Select(k => (k, Binomial.PMF(p, size, k)))
                        .Where(outcome => outcome.Item2 > 1e-8)
                        .ToArray()
                ),
            ];
            IEnumerable<double> terms =
                from a in outcomes[0]
                from b in outcomes[1]
                from c in outcomes[2]
                where a.Chance * b.Chance * c.Chance > 1e-11
                select a.Chance * b.Chance * c.Chance * (Test(size, [a.Count, b.Count, c.Count]).Deviance - 1);
            return 3 * size * terms.Sum();
        }

        Close(limit, 3e7 * (1 - Test(1e7, [.. chances.Select(p => Math.Round(1e7 * p))]).Factor), 1e-4);
        Close(limit, (2 * Excess(160)) - Excess(80), 0.03);
    }

    [Fact]
    public void AChangeOfCovariatesChangesNothing() =>
        Gen.Select(Gen.Int[0, 9999], Gen.Enum<Link>())
            .ForAll(20, input =>
            {
                (int seed, Link link) = input;
                (Dense x, double[] trials) = (Gaussian(12, 3, seed), [.. Enumerable.Repeat(40.0, 12)]);
                double[] successes = [.. Gaussian(12, 1, seed + 1).Enumerate().Select(z => Math.Round(20 + (3 * z)))];
                double Statistic(Dense covariates) =>
                    BartlettTest
                        .Run(new(covariates.ToColumnMajorArray(), covariates.ColumnCount, successes, trials), link)
                        .Statistic;
                Close(Statistic(x), Statistic(1e6 * x * Gaussian(3, 5, seed + 2)), 1e-6);
            });
}
