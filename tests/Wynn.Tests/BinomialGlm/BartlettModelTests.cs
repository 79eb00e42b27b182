using Wynn.BinomialGlm;
using Wynn.Runtime;
using static Wynn.Tests.BartlettResultTests;

namespace Wynn.Tests;

/// <summary>The model that is tested is the one that was given: its terms, its groups and its fit.</summary>
public class BartlettModelTests
{
    private static readonly double[] Years = [.. Enumerable.Range(0, 10).Select(k => 2000.0 + (2 * k))];
    private static readonly double[] Cases = [4, 12, 16, 15, 11, 8, 6, 5, 8, 15];

    public static TheoryData<double[], int> Columns =>
        new()
        {
            { [0.3, 0.1 + 0.2], 1 },
            { [1e6 + 0.5, Math.BitIncrement(1e6 + 0.5), 1e6 + 0.501], 2 },
            { [-1, -1e-10, 0, 2e-10, 1], 3 },
            { [100.1, 100.1 + 1e-9, 100.1 + 2e-8, 100.5, 101.1], 3 },
            { [0.1, 0.1f, 0.5, 1], 3 },
            { [0, 1e-15, 1e-13, 1e-11, 1e-8, 1e-5, 1e-2, 1], 6 },
            { [.. Enumerable.Repeat(0.0, 300), 1e-10, 1e-10, 1e-8, 3e-7, .. Enumerable.Repeat(1.0, 300)], 2 },
            { [0, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1], 9 },
            { [100.5, 100.5 + 1e-6, 101.5], 3 },
            { [1, 2, 3, 1e10], 4 },
            { [1.7e9, 1.7e9 + 0.5, 1.7e9 + 1], 3 },
            { [1, 1 + 1e-9, 2], 2 },
            { [1000.5, 0.5 + 1e-6, 500.5, 0.5, 1000.5 - 1e-6], 3 },
            { [1e-3, 1e-3 + 1e-8, 2e-3], 3 },
            { [0.5 - 1e-4, .. Enumerable.Repeat(0.5, 200), .. Enumerable.Repeat(30.5, 200)], 2 },
            { [.. Enumerable.Repeat(0.5, 200), 0.5 + 1e-4, .. Enumerable.Repeat(30.5, 200)], 2 },
            { [.. Enumerable.Repeat(0.5, 200), 0.5 + 1e-3, .. Enumerable.Repeat(30.5, 200)], 3 },
            { [.. Enumerable.Repeat(0.5, 200), 0.5 + 1e-4, 0.5 + 1e-4, .. Enumerable.Repeat(30.5, 200)], 3 },
            { [.. Enumerable.Repeat(0.5, 200), 0.5 + 1e-4, 30.5], 3 },
        };

    [Theory]
    [MemberData(nameof(Columns))]
    public void OnlyRoundingIsPooled(double[] column, int patterns)
    {
        int[] rows = [.. Enumerable.Range(0, column.Length)];
        double[] zeros = new double[column.Length];
        Assert.Equal(patterns, CovariatePatterns.Of(new((double[])[.. zeros, .. column], 2, zeros), rows).Max() + 1);
        Assert.Equal(patterns, CovariatePatterns.Of(new(zeros, 1, zeros, Offsets: column), rows).Max() + 1);
    }

    [Fact]
    public void SingleTrialsGiveTheTestOfTheirGroups()
    {
        double[] successes = [3, 5, 12, 13];
        double[] first = [0, 0, 1, 1];
        double[] second = [0, 1, 0, 1];
        double[] offsets = [0.1, 0, 0.3, -0.2];
        double[] trials = [20, 20, 20, 20];
        Dense x = Dense.Build.DenseOfColumnArrays(first, second);
        var plain = new PlainGlm(Link.Logit, x, successes, trials, offsets);

        double[] Rows(double[] column) => [.. Enumerable.Range(0, 80).Select(row => column[row % 4])];
        double[] outcomes = [.. Enumerable.Range(0, 80).Select(row => row / 4 < successes[row % 4] ? 1.0 : 0)];
        double[] covariates = [.. Rows(first), .. Rows(second)];
        double rowDeviance = -2 * outcomes.Select((y, row) => Math.Log(Math.Abs(1 - y - plain.Chance(row % 4)))).Sum();
        BartlettResult test = BartlettTest.Run(
            new(covariates, 2, outcomes, Offsets: Rows(offsets)) { FitRank = 2, FitDeviance = rowDeviance }
        );
        Assert.Equal((4, 2), (test.Groups, test.DegreesOfFreedom));
        Close(plain.Deviance * plain.Factor, test.Statistic, 1e-5);
    }

    [Fact]
    public void OffsetsAloneAreAModel()
    {
        double[] successes = [5, 15];
        BartlettResult test = BartlettTest.Run(new(default, 0, successes, (double[])[20, 20], (double[])[0, 0]));
        Close(4 * ((5 * Math.Log(0.5)) + (15 * Math.Log(1.5))), test.Deviance, 1e-12);
        Close(1 - (2 * 3.0 / 20 / 6 / 2), test.Factor, 1e-12);
    }

    [Fact]
    public void AnInterceptAbsorbsAHugeOffset()
    {
        BinomialData data = OneChance([5, 9], [20, 20]);
        BartlettResult shifted = BartlettTest.Run(data with { Offsets = (double[])[1e3, 1e3] }, Link.Cloglog, 99);
        BartlettResult plain = BartlettTest.Run(data, Link.Cloglog, 99);
        Close(plain.Statistic, shifted.Statistic, 1e-8);
        Assert.Equal(plain.BootstrapPValue, shifted.BootstrapPValue);
    }

    [Fact]
    public void MixedRowsAreNotPooledAndEmptyOnesDoNotCount() =>
        Assert.Equal(3, BartlettTest.Run(OneChance([0, 9, 0, 5], [9, 9, 0, 9])).Groups);

    [Fact]
    public void NearlyAliasedTermsAreKeptAndAliasedOnesDropped()
    {
        double[] Powers(double centre, params int[] powers) =>
            [.. powers.SelectMany(power => Years.Select(year => Math.Pow(year - centre, power)))];
        BinomialData Model(params double[] covariates) =>
            new(covariates, covariates.Length / 10, Cases, Years.Select(_ => 20.0).ToArray());

        BartlettResult centred = BartlettTest.Run(Model(Powers(2009, 0, 1, 2, 3)));
        BartlettResult raw = BartlettTest.Run(
            Model([.. Powers(0, 0, 1, 1, 2, 3), .. Powers(2009, 3, 2), .. new double[10]])
        );
        Assert.Equal((6, 0), (raw.DegreesOfFreedom, raw.Warnings.Count));
        Close(centred.Statistic, raw.Statistic, 1e-5);

        BinomialData quintic = Model(Powers(0, 0, 1, 2, 3, 4, 5));
        Assert.StartsWith("column(s) 6 ", Assert.Single(BartlettTest.Run(quintic).Warnings), StringComparison.Ordinal);
        Assert.Empty(BartlettTest.Run(quintic with { FitRank = 5 }).Warnings);
        Refuses("has 6 parameter(s)", quintic with { FitRank = 6 });
    }

    [Fact]
    public void TheRefitMustBeTheCallersFit()
    {
        BinomialData data = OneChance([50_000, 150_000], [200_000, 200_000]);
        double deviance = 4 * ((50_000 * Math.Log(0.5)) + (150_000 * Math.Log(1.5)));
        Close(deviance, BartlettTest.Run(data with { FitRank = 1, FitDeviance = deviance + 0.01 }).Deviance, 1e-6);
        Refuses("its refit", data with { FitDeviance = deviance + 0.02 });
        Refuses("its refit", data with { FitDeviance = deviance - 0.02 });
        Refuses("its refit", data with { FitDeviance = double.NaN });
        Refuses("rank 1", data with { FitRank = 0.99 });
    }

    [Fact]
    public void WhatCannotBeTestedIsRefused()
    {
        BinomialData sound = OneChance([5, 7], [20, 20]);
        Refuses("saturated", OneChance([5], [20]));
        Refuses("separation", sound with { Covariates = new double[] { -1, 1 }, Successes = new double[] { 0, 20 } });
        Refuses("no row has a trial", OneChance([0, 0], [0, 0]));
        Refuses("a row for each", sound with { Columns = 2 });
        Refuses("trials has 1 entries", sound with { Trials = new double[] { 20 } });
        Refuses("offset has a missing", sound with { Offsets = new[] { 0, double.NaN } });
        Refuses("covariates has a missing", sound with { Covariates = new[] { 1, double.PositiveInfinity } });
        Refuses("successes has a missing", OneChance([5, double.NaN], [20, 20]));
        Refuses("row 2 has 7.5", OneChance([5, 7.5], [20, 20]));
        Refuses("row 2 has 21", OneChance([5, 21], [20, 20]));
        Refuses("row 1 has -1", OneChance([-1, 7], [20, 20]));
        Refuses("in 20.5 trials", OneChance([5, 7], [20.5, 20]));
        Assert.Throws<InputException>(() => BartlettTest.Run(sound, replicates: -1));
        Assert.Throws<ArgumentNullException>(() => BartlettTest.Run(null!));
    }

    [Fact]
    public void CountsFromProportionsAreRounded() =>
        Assert.Equal(
            BartlettTest.Run(OneChance([5, 4e9], [20, 1e10])).Statistic,
            BartlettTest.Run(OneChance([5 - 5e-7, 4e9 + 1e-3], [20 + 5e-7, 1e10])).Statistic
        );

    private static void Refuses(string reason, BinomialData data) =>
        Assert.Contains(
            reason,
            Assert.Throws<InputException>(() => BartlettTest.Run(data)).Message,
            StringComparison.Ordinal
        );
}
