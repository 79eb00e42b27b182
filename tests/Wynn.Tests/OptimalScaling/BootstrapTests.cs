using MathNet.Numerics.Statistics;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

public class BootstrapTests
{
    [Fact]
    public void StandardErrorsMatchTheSpreadOverFreshSamples()
    {
        Dense population = Surveys.Items(120_000, 6, 4, seed: 11);
        Dense Part(int k) => population.SubMatrix(600 * k, 600, 0, 6);
        NonlinearPcaOptions options = new() { Dimensions = 1 };
        NonlinearPcaResult[] fresh =
        [
            .. Enumerable.Range(0, 200).Select(k => NonlinearPca.Fit(Part(k).ToTable(), options)),
        ];
        BootstrapResult result = NonlinearPca.Bootstrap(Part(0).ToTable(), options, new() { Replicates = 400 });
        int strongest = fresh[0].Loadings.ToDense().Column(0).AbsoluteMaximumIndex();
        Assert.InRange(
            result.Eigenvalues.StandardError[0, 0] / fresh.Select(fit => fit.Eigenvalues[0]).StandardDeviation(),
            0.75,
            1.33
        );
        Assert.InRange(
            result.Loadings.StandardError[strongest, 0]
                / fresh.Select(fit => Math.Abs(fit.Loadings[strongest, 0])).StandardDeviation(),
            0.7,
            1.4
        );
        Assert.InRange(
            result.Variables[strongest].Quantifications.StandardError[1, 0]
                / fresh.Select(fit => fit.Variables[strongest].Quantifications[1, 0]).StandardDeviation(),
            0.7,
            1.4
        );
    }

    [Theory]
    [InlineData(Level.Nominal, RotationMethod.Varimax)]
    [InlineData(Level.MultipleNominal, RotationMethod.Varimax)]
    [InlineData(Level.Ordinal, RotationMethod.Promax)]
    public void AlignmentRemovesTheTurnBetweenEqualEigenvalues(Level level, RotationMethod rotation)
    {
        Dense factors = Gaussian(3000, 2, 1),
            data = Gaussian(3000, 8, 2)
                .MapIndexed((i, j, e) => Math.Clamp(Math.Round((0.5 * e) + factors[i, j % 2]), -1, 1));
        BootstrapResult result = NonlinearPca.Bootstrap(
            data.ToTable(),
            Surveys.All(level) with
            {
                Rotation = rotation,
            },
            new() { Replicates = 60 }
        );
        foreach (
            Intervals intervals in result.Variables.Select(variable => variable.CategoryPoints).Append(result.Loadings)
        )
        {
            Close(intervals.Estimate.Data, intervals.Lower.Data, 0.12);
            Close(intervals.Estimate.Data, intervals.Upper.Data, 0.12);
        }
    }

    [Fact]
    public void UnrotatedAxesOfEqualEigenvaluesAreUncertain()
    {
        Dense factors = Gaussian(3000, 2, 1);
        Dense data = Gaussian(3000, 8, 2).MapIndexed((i, j, e) => (0.5 * e) + factors[i, j % 2]);
        Intervals loadings = NonlinearPca
            .Bootstrap(data.ToTable(), Surveys.All(Level.Numeric), new() { Replicates = 60 })
            .Loadings;
        Assert.True((loadings.Upper.ToDense() - loadings.Lower.ToDense()).Enumerate().Average() > 0.3);
    }

    [Fact]
    public void TheSeedDecidesAndTheThreadsDoNot()
    {
        Data.Table data = Surveys.Items(100, 5, 4, seed: 1).ToTable();
        double[] Lower(int seed, int threads) =>
            NonlinearPca
                .Bootstrap(data, new(), new() { Replicates = 20, Seed = seed }, new() { Threads = threads })
                .Loadings.Lower.Data;
        Assert.Equal(Lower(1, 1), Lower(1, 3));
        Assert.NotEqual(Lower(1, 1), Lower(2, 1));
    }

    [Fact]
    public void CountsAreResampledAsCases()
    {
        Data.Table data = Surveys.Items(200, 5, 3, seed: 1).ToTable();
        double Error(double weight, Resampling resampling) =>
            NonlinearPca
                .Bootstrap(
                    data,
                    new() { Weights = Enumerable.Repeat(weight, 200).ToArray() },
                    new() { Replicates = 300, Resampling = resampling }
                )
                .Eigenvalues.StandardError[0, 0];
        Assert.InRange(Error(100, Resampling.Rows) / Error(100, Resampling.Auto), 8, 12.5);
        Close(Error(100, Resampling.Rows), Error(0.3, Resampling.Auto), 1e-5);
    }

    [Theory]
    [InlineData(10, 0.3)]
    [InlineData(1e9, 1e-8)]
    [InlineData(5000, 0.6)]
    public void BinomialDrawsHaveTheRightMoments(double trials, double probability)
    {
        var random = new SplitMix(1, 0);
        double[] draws = [.. Enumerable.Range(0, 20_000).Select(_ => random.NextBinomial(trials, probability))];
        double variance = trials * probability * (1 - probability);
        Close(trials * probability, draws.Mean(), 4 * Math.Sqrt(variance / draws.Length));
        Close(1, draws.Variance() / variance, 0.05);
    }
}
