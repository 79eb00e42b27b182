using CsCheck;
using MathNet.Numerics.Statistics;
using Wynn.LowRank;
using static Wynn.Tests.LowRankReportedNumberTests;

namespace Wynn.Tests;

public class ImputationTests
{
    // Tall, wide, and with so much missing in a row that the regressions are solved iteratively.
    public static TheoryData<int, int, double> Shapes =>
        new()
        {
            { 600, 12, 0.2 },
            { 40, 300, 0.2 },
            { 300, 130, 0.45 },
        };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheErrorIsNearThatOfKnowingTheCovarianceAndIsReported(int rows, int columns, double share)
    {
        Dense truth = Planted(rows, columns, seed: 1);
        Dense x = Holey(truth, share, seed: 1);
        (ImputationResult fit, Dense completed) = Impute(x);
        Dense loadings = Gaussian(2, columns, seed: 2);
        Dense covariance = loadings.TransposeThisAndMultiply(loadings) + (Dense.Build.DenseIdentity(columns) / 4);
        double[] means = [.. Enumerable.Range(0, columns).Select(j => 3.0 * j)];
        double best = Error(Regress(x, means, covariance.Inverse()), truth, x);
        Assert.InRange(Error(completed, truth, x) / best, 0.99, 1.12);
        Close(1, fit.Error!.Value / Error(completed, truth, x), 0.1);
        Assert.True(fit.Converged);
        Assert.InRange(fit.Evaluations, 4, 40);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheReportedModelGivesTheImputations(int rows, int columns, double share)
    {
        Dense x = Holey(Planted(rows, columns, seed: 2), share, seed: 2);
        (ImputationResult fit, Dense completed) = Impute(x);
        ImputationModel model = fit.Model;
        Dense axes = model.Loadings.ToDense();
        Close(Dense.Build.DenseIdentity(axes.ColumnCount), axes.TransposeThisAndMultiply(axes), 1e-8);
        Close(
            x.EnumerateColumns().Select(column => column.Where(double.IsFinite).StandardDeviation()),
            model.Scales,
            1e-9
        );
        Close(completed.ColumnSums() / rows, model.Centre, 0.02);
        Dense kept = axes * Dense.Build.DenseOfDiagonalArray([.. model.Shrinkage]) * axes.Transpose();
        Dense precision = kept.MapIndexed(
            (j, k, value) => ((j == k ? 1 : 0) - value) / model.Scales[j] / model.Scales[k]
        );
        Close(Regress(x, [.. model.Centre], precision), completed, 1e-6);

        double[] again = new double[rows * columns];
        Assert.Empty(ImputationModel.FromArray(model.ToArray()).Complete(x.ToColumnMajorArray(), rows, again));
        Assert.Equal(completed.ToColumnMajorArray(), again);
    }

    [Fact]
    public void AModelOfLowRankRegressesAsItsFullPrecisionDoes()
    {
        Dense axes = Gaussian(80, 3, 1).QR().Q.SubMatrix(0, 80, 0, 3);
        double[] shrinkage = [0.99, 0.8, 0.3];
        double[] zeros = new double[80];
        var model = ImputationModel.FromArray([
            1,
            80,
            3,
            .. zeros,
            .. zeros.Select(_ => 1.0),
            .. shrinkage,
            .. axes.ToColumnMajorArray(),
        ]);
        Dense x = Holey(Gaussian(40, 80, 2), 0.4, seed: 1);
        double[] completed = new double[40 * 80];
        model.Complete(x.ToColumnMajorArray(), 40, completed);
        Dense precision =
            Dense.Build.DenseIdentity(80) - (axes * Dense.Build.DenseOfDiagonalArray(shrinkage) * axes.Transpose());
        Close(Regress(x, zeros, precision).Enumerate(), completed, 1e-9);
    }

    [Fact]
    public void WithManyRowsABlockGetsTheRegressionOfTheCompleteOnes()
    {
        // Missing where the first column is high: the observed mean is biased, and the regression is not.
        Dense truth = Planted(5000, 4, seed: 3);
        Dense x = truth.MapIndexed((i, j, value) => j == 3 && truth[i, 0] > 0 ? double.NaN : value);
        Dense design = truth.MapIndexed((_, j, value) => j == 3 ? 1 : value);
        int[] seen = [.. Enumerable.Range(0, 5000).Where(i => !double.IsNaN(x[i, 3]))];
        Dense Seen(Dense all) => Dense.Build.DenseOfRowVectors(seen.Select(all.Row));
        var predicted = design * Seen(design).QR().Solve(Seen(truth).Column(3));
        (ImputationResult fit, Dense completed) = Impute(x);
        Close(x.Column(3).Select((value, i) => double.IsNaN(value) ? predicted[i] : value), completed.Column(3), 0.15);
        Close(predicted.Average(), fit.Model.Centre[3], 0.02);
    }

    [Fact]
    public void NoiseGetsAboutTheMeans()
    {
        Dense truth = Gaussian(60, 20, 1);
        Dense x = Holey(truth, 0.2, seed: 4);
        (ImputationResult fit, Dense completed) = Impute(x);
        Assert.InRange(Error(completed, 0 * truth, x), 0.05, 0.25);
        Close(1, fit.Error!.Value, 0.05);
    }

    [Fact]
    public void AnyTableIsCompletedWithFiniteNumbersAndKeepsItsCells() =>
        Gen.Select(Gen.Int[1, 14], Gen.Int[1, 14], Gen.Double[0, 0.9], Gen.Int[0, 9999])
            .ForAll(400, c =>
            {
                (int rows, int columns, double share, int seed) = c;
                Dense whole = Planted(rows, columns, seed).MapIndexed((i, _, v) => seed % 3 == 0 ? i : Math.Round(v));
                Dense x = Holey(whole, share, seed).MapIndexed((i, j, value) => i == j % rows ? whole[i, j] : value);
                (ImputationResult fit, Dense completed) = Impute(x);
                Close(x.MapIndexed((i, j, value) => double.IsNaN(value) ? completed[i, j] : value), completed, 0);
                Close(whole, completed, 50);
                Assert.True(double.IsFinite(fit.Error ?? 0));
                ImputationModel.FromArray(fit.Model.ToArray());
            });

    [Fact]
    public void TheThreadCountDoesNotChangeABit()
    {
        double[] x = Holey(Planted(3000, 40, seed: 5), 0.2, seed: 5).ToColumnMajorArray();
        double[] Model(int threads) =>
            PcaImputation.Fit(x, 3000, 40, execution: new() { Threads = threads }).Model.ToArray();
        Assert.Equal(Model(1), Model(3));
    }

    private static (ImputationResult Fit, Dense Completed) Impute(Dense x)
    {
        double[] completed = new double[x.RowCount * x.ColumnCount];
        ImputationResult fit = PcaImputation.Fit(x.ToColumnMajorArray(), x.RowCount, x.ColumnCount, completed);
        return (fit, Dense.Build.Dense(x.RowCount, x.ColumnCount, completed));
    }

    private static Dense Regress(Dense x, double[] means, Dense precision)
    {
        Dense completed = x.Clone();
        for (int i = 0; i < x.RowCount; i++)
        {
            int[] missing = [.. Enumerable.Range(0, x.ColumnCount).Where(j => double.IsNaN(x[i, j]))];
            var pull = precision * x.Row(i).MapIndexed((j, value) => double.IsNaN(value) ? 0 : means[j] - value);
            Dense block = Dense.Build.Dense(missing.Length, missing.Length, (a, b) =>
                precision[missing[a], missing[b]]
            );
            Dense right = Dense.Build.Dense(missing.Length, 1, (a, _) => pull[missing[a]]);
            Dense solution = missing.Length > 0 ? block.Solve(right) : right;
            for (int a = 0; a < missing.Length; a++)
            {
                completed[i, missing[a]] = means[missing[a]] + solution[a, 0];
            }
        }

        return completed;
    }

    private static double Error(Dense completed, Dense truth, Dense holey)
    {
        double[] deviations = [.. holey.EnumerateColumns().Select(c => c.Where(double.IsFinite).StandardDeviation())];
        return (completed - truth)
            .EnumerateIndexed()
            .Where(cell => double.IsNaN(holey[cell.Item1, cell.Item2]))
            .Select(cell => cell.Item3 / deviations[cell.Item2])
            .RootMeanSquare();
    }
}
