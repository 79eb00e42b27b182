using Wynn.Nonresponse;
using static Wynn.Tests.Nonresponse.Samples;

namespace Wynn.Tests.Nonresponse;

public class MixtureTests
{
    private const int Size = 300;

    private static readonly double[] Group = Each(Size, i => i % 3 == 0 ? 1 : 2);
    private static readonly double[] Even = Each(Size, i => i * 0.6180339887 % 1);
    private static readonly double[] Noise = Normals(Size, 1);
    private static readonly double[] Apart = Each(Size, i => Even[i] + (2 * (Group[i] - 1)));

    // Groups that leave no doubt have the likelihood of their separate lines. Only constant shares add to it.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheSummaryIsThatOfTheSeparateLines(bool apart)
    {
        double[] x = apart ? Apart : Even;
        double[] z = Normals(Size, 2);
        double[] y = Each(Size, i =>
            (5 * x[i]) + z[i] + (Group[i] == 1 ? 2 * Noise[i] : (apart ? 16 : 60) + (3 * Noise[i]))
        );
        double Deviation(double[] member)
        {
            Dense covariates = WithIntercept(x, z);
            DenseVector residuals = DenseVector.Build.Dense(y) - (covariates * Regression(covariates, y, member));
            return Math.Sqrt(Dot(member, residuals.PointwisePower(2)) / member.Sum());
        }

        static double LogLikelihood(int count, double deviation) =>
            -count * (Math.Log(2 * Math.PI * deviation * deviation) + 1) / 2;
        double[] deviations = [Deviation(Indicator(Group, 1)), Deviation(Indicator(Group, 2))];
        double ofShares = apart ? 0 : (100 * Math.Log(1 / 3.0)) + (200 * Math.Log(2 / 3.0));
        double two = LogLikelihood(100, deviations[0]) + LogLikelihood(200, deviations[1]) + ofShares;
        double one = LogLikelihood(Size, Deviation(Each(Size, _ => 1)));

        NonresponseResult result = NonresponseWeighting.Fit(new(y, Columns(x, z)), new() { MaxGroups = 3 });
        MixtureSummary mixture = result.Mixture!;
        Assert.Equal(Group, result.Groups);
        Assert.Equal(apart, mixture.Apart);
        Assert.True(result.Converged);
        Close([1 / 3.0, 2 / 3.0], mixture.Shares, 1e-5);
        Close(deviations, mixture.Deviations, 1e-4);
        Close(two, mixture.LogLikelihood, 1e-3);
        Close(
            [(4 * Math.Log(Size)) - (2 * one), ((apart ? 11 : 9) * Math.Log(Size)) - (2 * two)],
            mixture.Bic.Take(2),
            2e-3
        );
        Assert.True(mixture.Bic[2] > mixture.Bic[1]);
    }

    [Fact]
    public void GroupsOnOneLineAreFoundWhenTheyAreAskedFor()
    {
        var sample = new SurveySample(Each(Size, i => Apart[i] + Noise[i]), Columns(Apart));
        Assert.Equal(Group, NonresponseWeighting.Fit(sample, new() { GroupCount = 2 }).Groups);
        Assert.Single(NonresponseWeighting.Fit(sample, new() { MaxGroups = 2 }).Mixture!.Shares);
    }

    [Fact]
    public void LinesThatCrossWinOverClustersThatDoNotMatter()
    {
        double[] y = Each(Size, i => (i % 2 * 30) + Apart[i] + Noise[i]);
        NonresponseResult result = NonresponseWeighting.Fit(new(y, Columns(Apart)), new() { GroupCount = 2 });
        Assert.Equal(Each(Size, i => 1 + (i % 2)), result.Groups);
    }

    [Theory]
    [InlineData("flat")]
    [InlineData("skewed")]
    [InlineData("rounded")]
    public void ACurveOverOneClusterIsNotGroupsApart(string shape)
    {
        double[] x = Each(Size, i => shape == "flat" ? 5 * Even[i]
            : shape == "skewed" ? -Math.Log(1 - Even[i])
            : i % 6);
        var sample = new SurveySample(Each(Size, i => (x[i] * x[i]) + (0.3 * Noise[i])), Columns(x));
        Assert.False(NonresponseWeighting.Fit(sample, new() { MaxGroups = 3 }).Mixture!.Apart);
    }

    [Fact]
    public void FoundGroupsGiveTheErrorOfKnownOnes()
    {
        double[] y = Thinned(Each(Size, i => (5 * Apart[i]) + (16 * Group[i]) + (3 * Noise[i])), Even, 1);
        var sample = new SurveySample(y, Columns(Apart));
        var options = new NonresponseOptions { MaxGroups = 2, Replicates = 20 };
        NonresponseResult known = NonresponseWeighting.Fit(sample with { Groups = new("g", Group) }, options);
        NonresponseResult found = NonresponseWeighting.Fit(sample, options);
        Assert.True(found.Mixture!.Apart);
        Close(known.ReplicateWeights!.ToDense(), found.ReplicateWeights!.ToDense(), 1e-8);
    }
}
