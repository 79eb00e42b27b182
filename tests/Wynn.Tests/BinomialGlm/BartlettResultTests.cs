using CsCheck;
using MathNet.Numerics.Distributions;
using Wynn.BinomialGlm;
using Wynn.Runtime;

namespace Wynn.Tests;

/// <summary>Each reported number against an independent value.</summary>
public class BartlettResultTests
{
    internal static BinomialData OneChance(double[] successes, double[] trials) =>
        new(successes.Select(_ => 1.0).ToArray(), 1, successes, trials);

    [Fact]
    public void TheResultIsThatOfThePlainFormulas() =>
        Gen.Select(Gen.Int[0, 9999], Gen.Enum<Link>(), Gen.Int[1, 5])
            .ForAll(12, input =>
            {
                (int seed, Link link, int columns) = input;
                var random = new Random(seed);
                Dense x = Gaussian(9, columns, seed);
                double[] trials = [.. Enumerable.Range(0, 9).Select(_ => (double)random.Next(30, 60))];
                double[] offsets = [.. trials.Select(_ => random.NextDouble() - 0.8)];
                double[] successes =
                [
                    .. trials.Select(
                        (n, i) =>
                            (double)Binomial.Sample(random, PlainGlm.Chance(link, offsets[i] + (x[i, 0] / 4)), (int)n)
                    ),
                ];

                BartlettResult test = BartlettTest.Run(
                    new(x.ToColumnMajorArray(), columns, successes, trials, offsets),
                    link
                );
                var plain = new PlainGlm(link, x, successes, trials, offsets);
                Close(plain.Deviance, test.Deviance, 1e-8);
                Close(plain.Factor, test.Factor, 1e-6);
                Close(plain.Factor * plain.Deviance, test.Statistic, 1e-5);
                Close(1 - ChiSquared.CDF(9 - columns, plain.Factor * plain.Deviance), test.PValue, 1e-5);
                Close(1 - ChiSquared.CDF(9 - columns, plain.Deviance), test.DeviancePValue, 1e-8);
                Assert.Equal((9 - columns, 9, null), (test.DegreesOfFreedom, test.Groups, test.BootstrapPValue));
                Assert.Empty(test.Warnings);
            });

    [Theory]
    [InlineData(Link.Logit, 1, 3, 4, 5)]
    [InlineData(Link.Probit, 0, 4, 3, 9)]
    [InlineData(Link.Cloglog, 1, 2, 1, 40)]
    public void TheBootstrapPValueIsThatOfEnumeration(Link link, int yes, int trials, int otherYes, int otherTrials)
    {
        double LogMass(int k, int n, double chance) => Binomial.PMFLn(chance, n, k);
        double Pooled(int a, int b) => (double)(a + b) / (trials + otherTrials);
        double Joint(int a, int b, double chance) => LogMass(a, trials, chance) + LogMass(b, otherTrials, chance);
        double Deviance(int a, int b) =>
            2
            * (
                LogMass(a, trials, (double)a / trials)
                + LogMass(b, otherTrials, (double)b / otherTrials)
                - Joint(a, b, Pooled(a, b))
            );
        IEnumerable<double> chances =
            from a in Enumerable.Range(0, trials + 1)
            from b in Enumerable.Range(0, otherTrials + 1)
            where Deviance(a, b) > Deviance(yes, otherYes) - 1e-9
            select Math.Exp(Joint(a, b, Pooled(yes, otherYes)));
        double exact = chances.Sum();

        const int Replicates = 5000;
        BartlettResult test = BartlettTest.Run(OneChance([yes, otherYes], [trials, otherTrials]), link, Replicates);
        Close(exact, test.BootstrapPValue!.Value, 3.5 * Math.Sqrt(exact * (1 - exact) / Replicates));
        Close(Deviance(yes, otherYes), test.Deviance, 1e-9);
        Assert.Contains("bootstrap", Assert.Single(test.Warnings), StringComparison.Ordinal);
        Assert.DoesNotContain("set replicates", test.Warnings[0], StringComparison.Ordinal);
    }

    // A batch of two groups holds 2048 replicates.
    [Theory]
    [InlineData(1)]
    [InlineData(2049)]
    public void TheDataCountAsOneMoreReplicate(int replicates)
    {
        double PValue(double first, double second) =>
            BartlettTest.Run(OneChance([first, second], [100, 100]), replicates: replicates).BootstrapPValue!.Value;
        Assert.Equal(1.0 / (replicates + 1), PValue(5, 95));
        Assert.Equal(1, PValue(40, 40));
    }

    [Fact]
    public void WhereTheFactorFailsThePValueIsTheBootstraps()
    {
        BinomialData data = OneChance([1, 0, 1], [2, 2, 200]);
        Assert.Contains(
            "set replicates",
            Assert.Throws<InputException>(() => BartlettTest.Run(data)).Message,
            StringComparison.Ordinal
        );
        BartlettResult test = BartlettTest.Run(data, replicates: 99);
        Assert.Equal((double.NaN, test.Deviance, test.BootstrapPValue), (test.Factor, test.Statistic, test.PValue));
        Close(Math.Exp(-test.Deviance / 2), test.DeviancePValue, 1e-12);
        Assert.StartsWith("the Bartlett factor is -", Assert.Single(test.Warnings), StringComparison.Ordinal);
    }

    // The chance is a half, a tenth and nine tenths.
    [Theory]
    [InlineData(new double[] { 2, 2, 51, 50 }, new double[] { 4, 5, 101, 100 }, "1 of 4 ")]
    [InlineData(new double[] { 1, 1, 1, 10 }, new double[] { 8, 9, 11, 102 }, "2 of 4 ")]
    [InlineData(new double[] { 7, 8, 10, 92 }, new double[] { 8, 9, 11, 102 }, "2 of 4 ")]
    [InlineData(new double[] { 1, 0, 50, 50 }, new double[] { 1, 1, 100, 100 }, "2 of 4 ")]
    public void SmallGroupsAreCounted(double[] successes, double[] trials, string count)
    {
        string warning = Assert.Single(BartlettTest.Run(OneChance(successes, trials)).Warnings);
        Assert.Contains(count, warning, StringComparison.Ordinal);
        Assert.Contains("set replicates", warning, StringComparison.Ordinal);
    }

    [Fact]
    public void SingleTrialsAreAWarningEvenWithTheBootstrap() =>
        Assert.Contains(BartlettTest.Run(OneChance([1, 0, 1, 50], [1, 1, 1, 100]), replicates: 9).Warnings, warning =>
            warning.Contains("single trials", StringComparison.Ordinal)
        );
}
