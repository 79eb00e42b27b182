using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wynn.Data;
using Wynn.LowRank;

namespace Wynn.Tests;

/// <summary>Each number of a low-rank result, against a value that was found another way.</summary>
public class LowRankReportedNumberTests
{
    private static readonly LowRankOptions Tight = new() { Tolerance = 1e-13, Centres = true };

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 1.5)]
    public void CompleteDataGiveTheShrunkenSingularValueDecomposition(bool scales, double ridge)
    {
        Dense x = Planted(30, 6, seed: 1);
        double[] means = [.. x.EnumerateColumns().Select(column => column.Mean())];
        double[] deviations = [.. x.EnumerateColumns().Select(column => scales ? column.StandardDeviation() : 1)];
        Dense z = x.MapIndexed((_, j, value) => (value - means[j]) / deviations[j]);
        var svd = z.Svd();
        double[] shrunk = [svd.S[0] - ridge, svd.S[1] - ridge];
        Dense expected =
            svd.U.SubMatrix(0, 30, 0, 2) * Dense.Build.DenseOfDiagonalArray(shrunk) * svd.VT.SubMatrix(0, 2, 0, 6);

        LowRankResult fit = WeightedLowRank.Fit(Data(x), Tight with { Scales = scales, Ridge = ridge, Starts = 2 });
        Close(means, fit.Centre, 1e-10);
        Close(deviations, fit.Scales, 1e-10);
        Close(shrunk, fit.SingularValues, 1e-4);
        Close(expected, fit.Scores.ToDense() * fit.Loadings.ToDense().Transpose(), 1e-4);
        Close(expected.MapIndexed((_, j, value) => means[j] + (deviations[j] * value)), Fitted(fit), 1e-3);
        Close(Squares(z), fit.TotalSquares, 1e-8);
        Close(Squares(z - expected), fit.Loss, 1e-3);
        double penalised = Squares(z - expected) + (2 * ridge * shrunk.Sum());
        Close([penalised, penalised], fit.StartLosses, 1e-6);
        Close(penalised, fit.History.Trace[^1].Loss, 1e-6);
        Assert.Equal(ridge, fit.Ridge);
        Assert.Equal(ridge > 0 ? null : (30 - 3) * (6 - 2), fit.DegreesOfFreedom);
        Assert.Null(fit.PValue);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(LowRankRoute.CrissCross, 0)]
    [InlineData(LowRankRoute.CrissCross, 2)]
    [InlineData(LowRankRoute.Majorization, 0)]
    [InlineData(LowRankRoute.Majorization, 2)]
    public void TheMeansAreStationaryWithTheFactors(LowRankRoute route, double ridge) =>
        Gen.Select(Gen.Int[1, 5], Gen.Int[0, 9999])
            .ForAll(8, c =>
            {
                (int rank, int seed) = c;
                Dense x = Planted(40, 25, seed, rank);
                Dense w = Gaussian(40, 25, seed + 5).Map(z => z < -1 ? 0 : Math.Exp(z / 2));
                LowRankResult fit = WeightedLowRank.Fit(
                    Data(x) with
                    {
                        Weights = w.ToColumnMajorArray(),
                    },
                    Tight with
                    {
                        Rank = rank,
                        Route = route,
                        Ridge = ridge,
                    }
                );
                Dense pull = w.PointwiseMultiply(x - Fitted(fit));
                Dense left = fit.Scores.ToDense().NormalizeColumns(2);
                Close(new double[25], pull.ColumnSums(), 1e-3);
                Close(new double[rank], left.ColumnSums(), 1e-3);
                Close(ridge * fit.Loadings.ToDense(), pull.TransposeThisAndMultiply(left), 1e-3);
                Close(ridge * left, pull * fit.Loadings.ToDense(), 1e-3);
                var means = w.PointwiseMultiply(x).ColumnSums().PointwiseDivide(w.ColumnSums());
                Dense terms = x.MapIndexed((i, j, value) => w[i, j] * Math.Pow(value - means[j], 2));
                Close(terms.Enumerate().Sum(), fit.TotalSquares, 1e-7);
            });

    [Theory]
    [InlineData(0, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void RowWeightsEqualRepeatedRows(double ridge, bool comeAsMatrix) =>
        Gen.Int[0, 9999]
            .ForAll(5, seed =>
            {
                Dense x = Holey(Planted(24, 12, seed), 0.1, seed);
                int[] counts = [.. Enumerable.Range(0, 24).Select(i => (i % 4) + (comeAsMatrix ? 1 : 0))];
                Dense repeated = Dense.Build.DenseOfRowVectors(
                    counts.SelectMany((count, i) => Enumerable.Repeat(x.Row(i), count))
                );
                WeightedMatrix data = comeAsMatrix
                    ? Data(x) with
                    {
                        Weights = x.MapIndexed((i, _, _) => (double)counts[i]).ToColumnMajorArray(),
                    }
                    : Data(x) with
                    {
                        RowWeights = Array.ConvertAll(counts, count => (double)count),
                    };
                LowRankOptions options = Tight with { Scales = true, Ridge = ridge };
                LowRankResult fit = WeightedLowRank.Fit(data, options);
                LowRankResult plain = WeightedLowRank.Fit(Data(repeated), options);
                Close(Numbers(plain), Numbers(fit), 1e-3);
                Close(plain.Model.Score(Data(x)).Scores.ToDense(), fit.Scores.ToDense(), 1e-3);
                Close(
                    fit.Scores.ToDense(),
                    LowRankModel.FromArray(fit.Model.ToArray()).Score(data).Scores.ToDense(),
                    1e-8
                );
                Assert.Empty(fit.Warnings);
            });

    [Fact]
    public void ColumnWeightsScaleTheColumnsAndStayWithTheModel()
    {
        Dense x = Planted(20, 5, seed: 2);
        double[] weights = [1, 4, 0.5, 9, 2];
        LowRankResult fit = WeightedLowRank.Fit(
            Data(x) with
            {
                ColumnWeights = weights,
            },
            Tight with
            {
                Centres = false,
            }
        );
        Close(
            x.MapIndexed((_, j, value) => Math.Sqrt(weights[j]) * value).Svd().S.Skip(2).Sum(d => d * d),
            fit.Loss,
            1e-7
        );
        Close(fit.Scores.ToDense(), LowRankModel.FromArray(fit.Model.ToArray()).Score(Data(x)).Scores.ToDense(), 1e-8);
    }

    [Fact]
    public void LeavingOutEachCellGivesTheCrossValidationError()
    {
        // With a fold for each cell, how they are dealt does not matter.
        Dense x = Planted(9, 7, seed: 3);
        double[] rowWeights = [.. Enumerable.Range(0, 9).Select(i => 1.0 + (i % 3))];
        WeightedMatrix Weighted(Dense values) => Data(values) with { RowWeights = rowWeights };
        LowRankOptions options = Tight with { Ridge = 1 };
        double[] Errors(int rank) =>
            [
                .. x.EnumerateIndexed()
                    .Select(cell =>
                    {
                        (int row, int column, double value) = cell;
                        Dense rest = x.MapIndexed((i, j, other) => (i, j) == (row, column) ? double.NaN : other);
                        LowRankResult fit = WeightedLowRank.Fit(Weighted(rest), options with { Rank = rank });
                        return Math.Pow(value - Fitted(fit)[row, column], 2);
                    }),
            ];
        double[][] errors = [Errors(2), Errors(1)];
        RankSelection selection = WeightedLowRank.SelectRank(Weighted(x), [2, 1], folds: 63, options);
        Close(errors.Select(each => each.Mean()), selection.Errors, 1e-3);
        Close(errors.Select(each => each.StandardDeviation() / Math.Sqrt(63)), selection.StandardErrors, 1e-3);
        Assert.Equal([2, 1], selection.Ranks);
        Assert.Equal([1, 1], selection.Ridges);
        Assert.Equal((2, 0), (selection.BestRank, selection.Unconverged));
        Assert.Equal(6, WeightedLowRank.SelectRank(Data(x), [1, 2], 3, Tight with { MaxEvaluations = 1 }).Unconverged);
    }

    [Fact]
    public void TheHeldOutErrorIsTheWeightedNoiseAndTheLowestExactRankWins()
    {
        Dense x = Planted(200, 100, seed: 4);
        WeightedMatrix data = Data(x) with
        {
            Weights = x.MapIndexed((i, j, _) => 5.0 + ((i + j) % 2)).ToColumnMajorArray(),
        };
        Close(1.04 * 0.25, WeightedLowRank.SelectRank(data, [2], 5, Tight).Errors[0], 0.01);
        Dense exact = Gaussian(30, 2, 1) * Gaussian(2, 20, 2);
        Assert.Equal(2, WeightedLowRank.SelectRank(Data(exact), [1, 2], 5, Tight).BestRank);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e3)]
    public void TheChosenRidgePredictsAlmostAsWellAsTheBest(double unit)
    {
        Dense truth = unit * Planted(40, 15, seed: 5);
        WeightedMatrix data = Data(Holey(truth, 0.3, seed: 5));
        LowRankOptions options = new() { Rank = 8, Centres = true };
        double Error(LowRankResult fit) => Squares(Fitted(fit) - truth) - fit.Loss;
        LowRankResult chosen = WeightedLowRank.Fit(data, options with { ChoosesRidge = true });
        double least = Enumerable
            .Range(-6, 16)
            .Min(k => Error(WeightedLowRank.Fit(data, options with { Ridge = unit * Math.Pow(2, k / 2.0) })));
        Assert.InRange(Error(chosen) / least, 0.95, 1.1);
        Assert.Equal(chosen.Loss, WeightedLowRank.Fit(data, options with { Ridge = chosen.Ridge }).Loss);
        Assert.Null(chosen.DegreesOfFreedom);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PearsonsStatisticAtRankOneTestsIndependence(bool isNamed)
    {
        Dense x = Counts(12, 8, mean: 9);
        x[0, 0] = 0;
        Dense expected = x.RowSums().OuterProduct(x.ColumnSums()) / x.Enumerate().Sum();
        double pearson = (x - expected).PointwisePower(2).PointwiseDivide(expected).Enumerate().Sum();
        WeightedMatrix data = isNamed
            ? Data(x) with
            {
                HasPoissonWeights = true,
            }
            : Data(x) with
            {
                Weights = x.Map(count => 1 / Math.Max(count, 1)).ToColumnMajorArray(),
            };
        LowRankResult fit = WeightedLowRank.Fit(data, new() { Rank = 1 });
        Assert.Equal(77, fit.DegreesOfFreedom);
        Close(pearson, fit.Pearson!.Value, 0.02);
        Close(1 - ChiSquared.CDF(77, pearson), fit.PValue!.Value, 1e-3);
    }

    [Fact]
    public void APValueNeedsKnownVariances()
    {
        Dense x = Holey(Planted(20, 10, seed: 6), 0.1, seed: 6);
        WeightedMatrix With(Func<int, int, double> weight) =>
            Data(x) with
            {
                Weights = Dense.Build.Dense(20, 10, weight).ToColumnMajorArray(),
            };
        double? PValue(WeightedMatrix data, LowRankOptions options) => WeightedLowRank.Fit(data, options).PValue;
        WeightedMatrix known = With((_, _) => 4);
        LowRankResult fit = WeightedLowRank.Fit(known, Tight);
        int freedom = x.Enumerate().Count(double.IsFinite) - (20 * 2) - (10 * 3) + (2 * 3);
        Assert.Equal(freedom, fit.DegreesOfFreedom);
        Close(1 - ChiSquared.CDF(freedom, fit.Loss), fit.PValue!.Value, 1e-10);
        Assert.InRange(fit.PValue.Value, 0.02, 0.98);
        Assert.Null(fit.Pearson);
        Assert.Null(PValue(With((i, j) => i == j ? 0 : 1), Tight));
        Assert.Null(PValue(With((i, _) => 1 + i), Tight));
        Assert.Null(PValue(known with { ColumnWeights = x.Row(0).Map(_ => 2.0).ToArray() }, Tight));
        Assert.Null(PValue(known, Tight with { Scales = true }));
        Assert.Null(PValue(known, Tight with { MaxEvaluations = 1 }));
        Assert.Null(PValue(known, Tight with { Rank = 10 }));
        Assert.Null(PValue(Data(Counts(30, 20, mean: 2.5)) with { HasPoissonWeights = true }, new() { Rank = 1 }));
        Assert.NotNull(PValue(Data(Counts(30, 20, mean: 4)) with { HasPoissonWeights = true }, new() { Rank = 1 }));
    }

    [Fact]
    public void WarningsTellOfThinLinesAndOfPredictionsWorseThanTheMeans()
    {
        string Said(Dense x, LowRankOptions options) =>
            string.Join('\n', WeightedLowRank.Fit(Data(x), options).Warnings);
        Dense x = Holey(Planted(40, 12, seed: 7), 0.15, seed: 7);
        Assert.Empty(Said(x, Tight));
        Assert.Contains("worse than the column means", Said(x, new() { Rank = 7, Centres = true }));
        Assert.Empty(
            Said(
                x,
                new()
                {
                    Rank = 7,
                    Centres = true,
                    ChoosesRidge = true,
                }
            )
        );
        Assert.Empty(Said(x, Tight with { Ridge = 1e6 }));
        Assert.EndsWith("or set center", Said(x, new() { Ridge = 1e6 }));
        Assert.Contains("worse than", Said(Holey(Gaussian(100, 40, 1), 0.2, seed: 1), new() { Centres = true }));
        string thin = Said(x.MapIndexed((i, j, value) => i == 4 || (j == 2 && i > 1) ? double.NaN : value), Tight);
        Assert.Contains("1 row(s) have no observed cell (counting from 1: 5)", thin);
        Assert.Contains("1 column(s) have fewer observed cells than the rank plus one (counting from 1: 3)", thin);
        Dense runaway = Dense.Build.DenseOfArray(
            new[,]
            {
                { 0.01, 1 },
                { 1, double.NaN },
            }
        );
        Assert.Contains("reaches 100 times", Said(runaway, new() { Rank = 1 }));
    }

    [Fact]
    public void SparseDataGiveTheNumbersOfDenseDataWithHoles()
    {
        // Enough rows to be turned in several stripes.
        Dense x = Holey(Planted(9000, 8, seed: 8), 0.2, seed: 8).Map(Math.Round);
        (int Row, int Column, double Value)[] seen = [.. x.EnumerateIndexed().Where(cell => !double.IsNaN(cell.Item3))];
        int[] starts = [.. Enumerable.Range(0, 9).Select(j => seen.Count(cell => cell.Column < j))];
        var sparse = WeightedMatrix.OfSparse(
            new SparseColumns(
                9000,
                starts,
                Array.ConvertAll(seen, cell => cell.Row),
                Array.ConvertAll(seen, cell => cell.Value)
            )
        );
        LowRankOptions options = new()
        {
            Centres = true,
            Scales = true,
            Ridge = 5,
        };
        LowRankResult fit = WeightedLowRank.Fit(sparse, options);
        Assert.Equal(Numbers(WeightedLowRank.Fit(Data(x), options)), Numbers(fit));
        Dense fitted = Fitted(fit);
        Close(
            seen.Sum(cell => Math.Pow((cell.Value - fitted[cell.Row, cell.Column]) / fit.Scales[cell.Column], 2)),
            fit.Loss,
            1e-6
        );
        Close([fitted[8999, 0], fitted[0, 7]], fit.Model.Reconstruct(fit.Scores, [8999, 0], [0, 7]), 1e-10);
        Assert.Throws<InputException>(() => fit.Model.Reconstruct(fit.Scores, [0], [8]));
        double[] completed = new double[9000 * 8];
        fit.Model.Complete(sparse, fit.Scores, completed);
        Close(x.MapIndexed((i, j, value) => double.IsNaN(value) ? fitted[i, j] : value).Enumerate(), completed, 0);
    }

    /// <summary>Factors, column means of 0, 3, 6, ..., and noise of variance 1 / 4.</summary>
    internal static Dense Planted(int rows, int columns, int seed, int rank = 2) =>
        (Gaussian(rows, rank, seed) * Gaussian(rank, columns, seed + 1))
        + Gaussian(rows, columns, seed + 2).MapIndexed((_, j, z) => (3 * j) + (z / 2));

    internal static Dense Holey(Dense x, double share, int seed)
    {
        var random = new Random(seed);
        return x.Map(value => random.NextDouble() < share ? double.NaN : value);
    }

    private static Dense Counts(int rows, int columns, double mean) =>
        Dense.Build.DenseOfColumnMajor(
            rows,
            columns,
            Poisson.Samples(new Random(1), mean).Select(k => (double)k).Take(rows * columns)
        );

    private static WeightedMatrix Data(Dense x) => new(x.ToColumnMajorArray(), x.RowCount, x.ColumnCount);

    private static double Squares(Dense x) => Math.Pow(x.FrobeniusNorm(), 2);

    private static double[] Numbers(LowRankResult fit) =>
        [fit.Loss, fit.TotalSquares, .. fit.SingularValues, .. fit.Centre, .. fit.Scales, .. fit.Loadings.Entries];

    private static Dense Fitted(LowRankResult fit)
    {
        double[] fitted = new double[fit.Scores.Rows * fit.Loadings.Rows];
        fit.GetFitted(fitted);
        return Dense.Build.Dense(fit.Scores.Rows, fit.Loadings.Rows, fitted);
    }
}
