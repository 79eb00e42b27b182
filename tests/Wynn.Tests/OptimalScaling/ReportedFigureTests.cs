using MathNet.Numerics.Statistics;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

/// <summary>The summaries of a fit and of a bootstrap, each against its definition.</summary>
public class ReportedFigureTests
{
    [Theory]
    [InlineData(0.95, 2.5, 97.5)]
    [InlineData(0.5, 25, 75)]
    public void LimitsArePercentiles(double confidence, double lower, double upper)
    {
        using var arena = new Arena();
        var store = new ReplicateStore(new Matrix(3, 1), 101, arena);
        for (int b = 0; b < 101; b++)
        {
            store.Set(b, new Matrix(3, 1, [b * 37 % 101, b == 0 ? 1 : double.NaN, b < 2 ? b : double.NaN]));
        }

        Intervals intervals = store.Summarize(confidence);
        Close([lower, upper], [intervals.Lower[0, 0], intervals.Upper[0, 0]], 1e-9);
        Close(Math.Sqrt(101 * 102 / 12.0), intervals.StandardError[0, 0], 1e-9);
        Assert.True(double.IsNaN(intervals.Upper[1, 0]));
        Close(upper / 100, intervals.Upper[2, 0], 1e-9);
    }

    [Fact]
    public void TheBootstrapIsThatOfLinearPcaOnTheSameDraws()
    {
        Dense data = Surveys.Items(60, 5, 6, seed: 3);
        BootstrapResult result = NonlinearPca.Bootstrap(
            data.ToTable(),
            Surveys.All(Level.Numeric),
            new() { Replicates = 41, Confidence = 0.9 }
        );
        List<double> values = [];
        List<double> loadings = [];
        for (int b = 0; b < 41; b++)
        {
            var random = new SplitMix(1, b);
            Dense drawn = data.Rows([.. Enumerable.Range(0, 60).Select(_ => random.Next(60))]);
            var pca = Correlation
                .PearsonMatrix(drawn.ToColumnArrays())
                .Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric);
            DenseVector second = pca.EigenVectors.Column(3) * Math.Sqrt(pca.EigenValues[3].Real);
            values.Add(pca.EigenValues[3].Real);
            loadings.Add(second[0] * Math.Sign(second * result.Loadings.Estimate.ToDense().Column(1)));
        }

        double[] Expected(List<double> draws) =>
            [draws.Order().ElementAt(2), draws.Order().ElementAt(38), draws.StandardDeviation()];
        double[] Actual(Intervals found, int row, int column) =>
            [found.Lower[row, column], found.Upper[row, column], found.StandardError[row, column]];
        Close(Expected(values), Actual(result.Eigenvalues, 1, 0), 1e-8);
        Close(Expected(loadings), Actual(result.Loadings, 0, 1), 1e-8);
        Assert.Equal(
            (Resampling.Rows, 60, 0, 0),
            (result.Resampling, result.SampleSize, result.Redrawn, result.Unconverged)
        );
    }

    [Theory]
    [InlineData(Resampling.Cases, 1.0)]
    [InlineData(Resampling.Rows, 1.0)]
    [InlineData(Resampling.Auto, 0.25)]
    public void DrawsAverageTheWeights(Resampling resampling, double unit)
    {
        using var arena = new Arena();
        double[] weights = [.. Enumerable.Range(0, 12).Select(row => unit * (1 + (row % 4)))];
        Sample sample = Sample.Select(Surveys.Items(12, 3, 4, seed: 1).ToTable(), new() { Weights = weights }, arena);
        var sampler = new WeightSampler(sample, weights, resampling);
        double[] drawn = new double[12];
        DenseVector mean = DenseVector.Build.Dense(12);
        for (int b = 0; b < 2000; b++)
        {
            sampler.Draw(new SplitMix(1, b), drawn);
            double size = resampling == Resampling.Cases ? drawn.Sum() : drawn.Zip(weights, (x, w) => x / w).Sum();
            Close(sampler.Size, size, 1e-9);
            mean += DenseVector.Build.Dense(drawn) / 2000;
        }

        Close(weights, mean, 0.3 * unit);
        Assert.Equal(resampling == Resampling.Cases ? 30 : 12, sampler.Size);
        Assert.Throws<InputException>(() =>
            new WeightSampler(sample, weights.Select(w => w / 7).ToArray(), Resampling.Cases)
        );
    }

    [Fact]
    public void AMultipleVariableCountsOnceInTheTotalAlpha()
    {
        NonlinearPcaResult fit = NonlinearPca.Fit(
            Surveys.Items(150, 7, 4, seed: 5).ToTable(),
            Surveys.All(Level.MultipleNominal)
        );
        Close(7 / 6.0 * (1 - (1 / fit.Eigenvalues.Average())), fit.Alpha[2], 1e-8);
    }

    [Theory]
    [InlineData(99, Resampling.Auto, 0)]
    [InlineData(100, Resampling.Auto, 1)]
    [InlineData(100, Resampling.Cases, 0)]
    public void VeryLargeWholeWeightsAreQueried(double weight, Resampling resampling, int warnings)
    {
        NonlinearPcaOptions options = Surveys.All(Level.Numeric) with
        {
            Weights = Enumerable.Repeat(weight, 60).ToArray(),
        };
        BootstrapResult result = NonlinearPca.Bootstrap(
            Surveys.Items(60, 5, 6, seed: 3).ToTable(),
            options,
            new() { Replicates = 2, Resampling = resampling }
        );
        Assert.Equal(
            (Resampling.Cases, 60 * weight, warnings),
            (result.Resampling, result.SampleSize, result.Warnings.Count)
        );
    }

    [Theory]
    [InlineData(Level.Ordinal, RotationMethod.None)]
    [InlineData(Level.Nominal, RotationMethod.Varimax)]
    [InlineData(Level.Numeric, RotationMethod.Promax)]
    public void VarianceAndAlphaFollowFromTheScores(Level level, RotationMethod rotation)
    {
        Dense data = Surveys.Items(150, 7, 4, seed: 5);
        VariableOptions[] columns =
        [
            .. Enumerable.Range(0, 7).Select(j => new VariableOptions { Level = level, Active = j > 0 }),
        ];
        NonlinearPcaResult fit = NonlinearPca.Fit(data.ToTable(), new() { Variables = columns, Rotation = rotation });
        (Dense scores, Dense table) = fit.Model.Apply(data);
        Dense structure = table.TransposeThisAndMultiply(scores) / 150;
        Dense pattern = scores.QR().Solve(table).Transpose();
        Dense vaf = pattern.PointwiseMultiply(structure);
        DenseVector explained = vaf.RemoveRow(0).ColumnSums();
        Close(pattern, fit.Loadings.ToDense(), 1e-8);
        Close(vaf, fit.VarianceAccountedFor.ToDense(), 1e-8);
        Close(explained, fit.ExplainedVariance, 1e-8);
        Close(explained / 6, fit.ExplainedShare, 1e-8);
        Close(explained.Append(explained.Sum()).Select(v => 6 / 5.0 * (1 - (1 / v))), fit.Alpha, 1e-8);
        Close(
            structure.RemoveRow(0).TransposeThisAndMultiply(structure.RemoveRow(0)) / 6,
            fit.MeanDiscrimination.ToDense(),
            1e-8
        );
        Close(scores.TransposeThisAndMultiply(scores) / 150, fit.ComponentCorrelations.ToDense(), 1e-8);
        Close(
            Math.Pow((table - scores.TransposeAndMultiply(pattern)).RemoveColumn(0).FrobeniusNorm(), 2),
            fit.Loss,
            1e-6
        );
        Close(1 - (explained.Sum() / 12), fit.MeetLoss, 1e-8);
    }
}
