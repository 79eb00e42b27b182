using Wynn.Data;
using Wynn.Nonresponse;
using static Wynn.Tests.Nonresponse.Samples;

namespace Wynn.Tests.Nonresponse;

/// <summary>Two strata of six clusters of five units, against the textbook variances of a total.</summary>
public class DesignTests
{
    private const int Size = 60;

    private static readonly double[] Strata = Each(Size, i => i / 30);
    private static readonly double[] Clusters = Each(Size, i => i / 5 % 6);
    private static readonly double[] Effects = Normals(12, 1);
    private static readonly double[] Y =
    [
        .. Normals(Size, 2).Select((e, i) => 2 + (5 * Strata[i]) + Effects[i / 5] + (3 * e)),
    ];
    private static readonly SamplingStage First = new() { Strata = new("h", Strata), Clusters = new("c", Clusters) };
    private static readonly SurveySample Sample = new(Y, Columns(Strata));

    // A fraction of 6 / 6.2 takes so many draws that they are counted by binomials.
    [Theory]
    [InlineData(6.2, 5)]
    [InlineData(8, 5)]
    [InlineData(11, 5)]
    [InlineData(60, 5)]
    [InlineData(8, 20)]
    [InlineData(12, 50)]
    [InlineData(6, 7)]
    public void TwoStagesHaveTheirVariance(double clusters, double units)
    {
        double weight = clusters / 6 * units / 5;
        double between = Y.Chunk(30).Sum(stratum => 6 * Variance(stratum.Chunk(5).Select(own => own.Sum())));
        double within = Y.Chunk(5).Sum(own => 5 * Variance(own));
        double variance = ((1 - (6 / clusters)) * between) + (6 / clusters * (1 - (5 / units)) * within);
        NonresponseResult result = Fit(
            Sample with
            {
                Stages = [First with { Population = Constant(clusters) }, new() { Population = Constant(5 / units) }],
            }
        );
        Close(weight * Y.Sum(), result.Total, 1e-7);
        Close(1, result.TotalUncertainty!.StandardError / (weight * Math.Sqrt(variance)), 0.05);
        Close(1, result.ReplicateWeights!.Entries.ToArray().Average() / weight, 1e-9);
        Assert.Equal(clusters > 6 ? 10 : 48, result.DegreesOfFreedom);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(0.45)]
    public void PairsOfClustersHaveTheirVariance(double fraction)
    {
        SamplingStage pairs = First with
        {
            Strata = new("h", Each(Size, i => i / 10)),
            Population = Constant(fraction),
        };
        double variance = (1 - fraction) * Y.Chunk(10).Sum(pair => Math.Pow(pair[..5].Sum() - pair[5..].Sum(), 2));
        NonresponseResult result = Fit(Sample with { Stages = [pairs], Weights = Each(Size, _ => 0.5) });
        Close(1, result.TotalUncertainty!.StandardError / (0.5 * Math.Sqrt(variance)), 0.035);
    }

    [Fact]
    public void WeightsAloneAreASampleWithReplacement()
    {
        double[] weights = Each(Size, i => 1 + (i % 3));
        NonresponseResult result = Fit(Sample with { Weights = weights });
        Close(
            1,
            result.TotalUncertainty!.StandardError / Math.Sqrt(Size * Variance(Each(Size, i => weights[i] * Y[i]))),
            0.05
        );
        Assert.Equal(Size - 1, result.DegreesOfFreedom);
    }

    [Fact]
    public void TheClustersThatASubsetLacksCountAsZero()
    {
        double variance = Y.Chunk(30)
            .Sum(stratum => 9 * Variance([0, 0, 0, .. stratum.Chunk(5).Select(own => own.Sum())]));
        NonresponseResult result = Fit(Sample with { Stages = [First with { Drawn = Constant(9) }] });
        Close(1, result.TotalUncertainty!.StandardError / Math.Sqrt(variance), 0.05);
    }

    [Fact]
    public void ACertainClusterAddsNoVariance()
    {
        SamplingStage stage = First with { Population = new("fpc", Each(Size, i => Clusters[i] == 0 ? 1 : 0.5)) };
        double variance = Y.Chunk(30)
            .Sum(stratum => 0.5 * 5 * Variance(stratum[5..].Chunk(5).Select(own => 2 * own.Sum())));
        NonresponseResult result = Fit(Sample with { Stages = [stage] });
        Close(1, result.TotalUncertainty!.StandardError / Math.Sqrt(variance), 0.05);
        Assert.Equal(8, result.DegreesOfFreedom);
    }

    [Fact]
    public void AStratumWithoutRespondentsGivesAWarning()
    {
        var sample = new SurveySample(Each(Size, i => i < 30 ? Y[i] : double.NaN), Columns(Y)) { Stages = [First] };
        WarnsOnce("1 of the strata (first rows, counting from 1: 31)", NonresponseWeighting.Fit(sample, ByAuxiliaries));
    }

    [Fact]
    public void BadDesignsAreRefused()
    {
        void Stage(string message, SamplingStage stage) =>
            Refused(message, Sample with { Stages = [stage] }, ByAuxiliaries with { Replicates = 2 });
        Stage("a single cluster was sampled in 2", First with { Clusters = Constant(1) });
        Stage("clusters is missing or infinite in row 1", First with { Clusters = Constant(double.NaN) });
        Stage("strata has 12 entries", First with { Strata = new("h", Effects) });
        Stage("fpc is 5 in row 1", First with { Population = Constant(5) });
        Stage("fpc is -1", First with { Population = Constant(-1) });
        Stage("fpc varies within the cluster of row 2", First with { Population = new("fpc", Each(Size, i => 9 + i)) });
        Stage("drawn is 5 in row 1", First with { Drawn = Constant(5) });
        Stage("drawn is 6.5", First with { Drawn = Constant(6.5) });
        Refused("weights is 0 in row 1", Sample with { Weights = Strata });
        Refused("weights has 12", Sample with { Weights = Effects });
        Refused("pik has 12", Sample with { Inclusion = Effects });
        Refused("pik is 0 in row 1", Sample with { Inclusion = Strata });
        Refused("both given", Sample with { Weights = Y, Inclusion = Y });
    }

    private static Column Constant(double value) => new("constant", Each(Size, _ => value));

    private static NonresponseResult Fit(SurveySample sample) =>
        NonresponseWeighting.Fit(sample, ByAuxiliaries with { Replicates = 3000 });
}
