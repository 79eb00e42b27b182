using Wynn.Data;
using Wynn.Nonresponse;
using static Wynn.Tests.Nonresponse.Samples;

namespace Wynn.Tests.Nonresponse;

public class ReportedNumberTests
{
    private const int Size = 120;

    private static readonly double[] X = Normals(Size, 1);
    private static readonly double[] Group = Each(Size, i => i % 2);
    private static readonly double[] Inclusion = Each(Size, i => 0.1 + (0.2 * (i % 5)));
    private static readonly double[] Y = Thinned(
        [.. Normals(Size, 2).Select((e, i) => 9 + X[i] + (3 * Group[i]) + e)],
        X,
        1
    );
    private static readonly double[] Design = Each(Size, i => double.IsNaN(Y[i]) ? 0 : 1 / Inclusion[i]);
    private static readonly SurveySample Sample = new(Y, Columns(X))
    {
        Inclusion = Inclusion,
        Groups = new Column("g", Group),
    };

    [Fact]
    public void ASmallSampleGivesTheNumbersWorkedOnPaper()
    {
        // Half respond at 0 and a third at 1, so the weights are 2 x 2 and 4 x 3.
        double[] y = [4, double.NaN, 7, double.NaN, double.NaN];
        var sample = new SurveySample(y, Columns([0, 0, 1, 1, 1])) { Inclusion = Each(5, i => i < 2 ? 0.5 : 0.25) };
        NonresponseResult result = NonresponseWeighting.Fit(sample, ByAuxiliaries);
        Close([4, 0, 12, 0, 0], result.Weights, 1e-8);
        Close([100, 6.25, 1.6, 0.5], [result.Total, result.Mean, result.EffectiveSize, result.WeightVariation], 1e-8);
        Close([((4 / 6.0) - 0.75) / Math.Sqrt(0.24), 0], result.Balance.Entries.ToArray(), 1e-8);
        Assert.True(result.Converged);
        Assert.Empty(result.Warnings);
        Assert.All<object?>(
            [result.Groups, result.Mixture, result.ReplicateWeights, result.MeanUncertainty, result.TotalUncertainty],
            Assert.Null
        );
    }

    [Theory]
    [InlineData(ResponseModel.Auxiliary)]
    [InlineData(ResponseModel.Groups)]
    [InlineData(ResponseModel.Imputed)]
    [InlineData(ResponseModel.Neighbour)]
    public void EveryNumberFollowsItsDefinition(ResponseModel model)
    {
        Dense lines = WithIntercept(X, Group, Each(Size, i => X[i] * Group[i]));
        DenseVector predicted = lines * Regression(lines, Y, Design);
        double Nearest(int unit) =>
            Y[Enumerable.Range(0, Size).Where(i => Design[i] > 0).MinBy(i => Math.Abs(X[i] - X[unit]))];
        Dense covariates = model switch
        {
            ResponseModel.Auxiliary => WithIntercept(X),
            ResponseModel.Groups => lines,
            ResponseModel.Imputed => WithIntercept(Each(Size, i => Design[i] > 0 ? Y[i] : predicted[i])),
            _ => WithIntercept(Each(Size, Nearest)),
        };
        double[] chances = Logistic(covariates, Y);
        double[] weights = Each(Size, i => Design[i] / chances[i]);
        double count = weights.Count(weight => weight > 0);
        double size = weights.Sum() * weights.Sum() / Dot(weights, weights);
        double Shift(double[] by) =>
            ((Dot(by, X) / by.Sum()) - (Dot(X, Inclusion.Select(p => 1 / p)) / Inclusion.Sum(p => 1 / p)))
            / Math.Sqrt(Variance(X) * (Size - 1) / Size);

        NonresponseResult result = NonresponseWeighting.Fit(Sample, new() { Model = model });
        Close(chances, result.Propensities, 1e-8);
        Close(weights, result.Weights, 1e-7);
        Close(Dot(weights, Y), result.Total, 1e-5);
        Close(Dot(weights, Y) / weights.Sum(), result.Mean, 1e-8);
        Close(size, result.EffectiveSize, 1e-6);
        Close(Math.Sqrt((count / size) - 1), result.WeightVariation, 1e-8);
        Close([Shift(Design), Shift(weights)], result.Balance.Entries.ToArray(), 1e-8);
        Assert.Equal(model is ResponseModel.Groups or ResponseModel.Imputed ? Group : null, result.Groups);
    }

    // The quantiles are from tables of the normal and of Student's t.
    [Theory]
    [InlineData(0.95, false, 1.959964)]
    [InlineData(0.8, false, 1.281552)]
    [InlineData(0.95, true, 2.262157)]
    [InlineData(0.9, true, 1.833113)]
    public void TheLimitsLieAQuantileFromTheEstimate(double confidence, bool clustered, double quantile)
    {
        SamplingStage[] stages = clustered ? [new() { Clusters = new("c", Each(Size, i => i / 12)) }] : [];
        NonresponseResult result = NonresponseWeighting.Fit(
            Sample with
            {
                Stages = stages,
            },
            new() { Replicates = 12, Confidence = confidence }
        );
        double[][] replicates = result.ReplicateWeights!.ToDense().ToColumnArrays();
        Assert.Equal(12, replicates.Length);
        Assert.Equal(clustered ? 9 : double.PositiveInfinity, result.DegreesOfFreedom);
        Check(result.Total, result.TotalUncertainty!, weights => Dot(weights, Y));
        Check(result.Mean, result.MeanUncertainty!, weights => Dot(weights, Y) / weights.Sum());

        void Check(double estimate, Uncertainty found, Func<double[], double> statistic)
        {
            double error = Math.Sqrt(Variance(replicates.Select(statistic)));
            Close(1, found.StandardError / error, 1e-9);
            Close([-quantile, quantile], [(found.Lower - estimate) / error, (found.Upper - estimate) / error], 1e-5);
        }
    }

    // With one propensity r / n, the mean is that of a simple random sample of r from the population.
    [Theory]
    [InlineData(1, false)]
    [InlineData(0.5, false)]
    [InlineData(0.01, false)]
    [InlineData(1, true)]
    [InlineData(0.5, true)]
    public void TheErrorOfAUniformResponseIsThatOfASmallerSample(double fraction, bool asStage)
    {
        double[] fractions = Each(Size, _ => fraction);
        var sample = new SurveySample(Y, Columns(new double[Size]));
        sample = asStage
            ? sample with
            {
                Stages = [new() { Population = new("fpc", fractions) }],
            }
            : sample with
            {
                Inclusion = fractions,
            };
        double[] answers = [.. Y.Where(double.IsFinite)];
        double rate = (double)answers.Length / Size;

        // With pik alone the two multipliers' variances also multiply, which errs on the safe side.
        double excess = asStage ? 0 : (1 - fraction) * fraction * (1 - rate);
        double error = Math.Sqrt((1 - (fraction * rate) + excess) * Variance(answers) / answers.Length);
        NonresponseResult result = NonresponseWeighting.Fit(sample, ByAuxiliaries with { Replicates = 800 });
        Close(1, result.MeanUncertainty!.StandardError / error, 0.08);
        Close(1, result.TotalUncertainty!.StandardError / (error * Size / fraction), 0.08);
    }

    [Fact]
    public void TrimmingCapsTheFactorsAndRaisesTheOthersAlike()
    {
        double[] whole = [.. NonresponseWeighting.Fit(Sample, ByAuxiliaries).Weights];
        double cap = 1.1 * whole.Sum() / Design.Sum();
        double[] Capped(double raise) => Each(Size, i => Math.Min(raise * whole[i], cap * Design[i]));
        double raise = MathNet.Numerics.RootFinding.Bisection.FindRoot(r => Capped(r).Sum() - whole.Sum(), 1, 3, 1e-11);
        Assert.True(raise > 1.01);
        Close(Capped(raise), NonresponseWeighting.Fit(Sample, ByAuxiliaries with { Trim = cap }).Weights, 1e-7);
        Refused("raise trim", Sample, ByAuxiliaries with { Trim = cap / 1.11 });

        // Half of the replicates need more than this cap allows, and get it.
        NonresponseOptions tight = ByAuxiliaries with { Trim = cap / 1.099, Replicates = 60 };
        Assert.Empty(NonresponseWeighting.Fit(Sample, tight).Warnings);
    }

    [Fact]
    public void NoReplicateRunsAway()
    {
        // Six covariates for a handful of nonrespondents: the twins' negative masses often unbound the likelihood.
        double[][] x = Gaussian(30, 6, 3).ToColumnArrays();
        double[] y = Each(30, i => i % 5 == 0 ? double.NaN : x[0][i]);
        NonresponseResult result = NonresponseWeighting.Fit(
            new(y, Columns(x)),
            ByAuxiliaries with
            {
                Replicates = 100,
            }
        );
        Assert.InRange(result.ReplicateWeights!.ToDense().ColumnSums().Maximum(), 30, 300);
    }

    [Fact]
    public void ManyFailedReplicatesGiveAWarning()
    {
        // A replicate fails when it lacks either cluster that alone carries a total.
        double[] cluster = Each(Size, i => i / 12);
        SurveySample sample = new(X, Columns(X))
        {
            Stages = [new() { Clusters = new("c", cluster) }],
            Calibration = new(Columns(Indicator(cluster, 0), Indicator(cluster, 1)), new double[] { 12, 12 }),
        };
        WarnsOnce("drawn again", NonresponseWeighting.Fit(sample, ByAuxiliaries with { Replicates = 40 }));
        Assert.Null(NonresponseWarnings.Redrawn(50, 200));
        Assert.Null(NonresponseWarnings.Redrawn(10, 4));
        Assert.NotNull(NonresponseWarnings.Redrawn(51, 200));
    }
}
