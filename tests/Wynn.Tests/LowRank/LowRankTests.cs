using CsCheck;
using Wynn.LowRank;

namespace Wynn.Tests;

public class LowRankTests
{
    private static readonly Gen<(Dense X, Dense W, int Rank)> Problems = Gen.Select(
        Gen.Int[25, 50],
        Gen.Int[25, 50],
        Gen.Int[1, 6],
        Gen.Int[0, 9999],
        (rows, columns, rank, seed) =>
            (
                (Gaussian(rows, rank, seed) * Gaussian(rank, columns, seed + 1))
                    + (0.3 * Gaussian(rows, columns, seed + 2)),
                Gaussian(rows, columns, seed + 3).Map(z => z < -1 ? 0 : Math.Exp(z / 2)),
                rank
            )
    );

    [Theory]
    [InlineData(LowRankRoute.CrissCross, 0)]
    [InlineData(LowRankRoute.CrissCross, 2)]
    [InlineData(LowRankRoute.Majorization, 0)]
    [InlineData(LowRankRoute.Majorization, 2)]
    public void TheFitIsStationaryAndNeverReadsCellsOfWeightZero(LowRankRoute route, double ridge) =>
        Problems.ForAll(25, problem =>
        {
            (Dense x, Dense w, int rank) = problem;
            WeightedMatrix data = Weighted(
                x.MapIndexed((i, j, value) => w[i, j] > 0 ? value : double.PositiveInfinity),
                w
            );
            LowRankResult fit = WeightedLowRank.Fit(
                data,
                new()
                {
                    Rank = rank,
                    Route = route,
                    Ridge = ridge,
                    Tolerance = 1e-12,
                }
            );
            Dense scores = fit.Scores.ToDense(),
                loadings = fit.Loadings.ToDense(),
                residuals = x - (scores * loadings.Transpose()),
                pull = w.PointwiseMultiply(residuals);
            Dense left = scores.NormalizeColumns(2);
            Assert.True(fit.History.Converged);
            Close(pull.PointwiseMultiply(residuals).Enumerate().Sum(), fit.Loss, 1e-9);
            Close(ridge * left, pull * loadings, 1e-4);
            Close(ridge * loadings, pull.TransposeThisAndMultiply(left), 1e-4);
            Close(Dense.Build.DenseIdentity(rank), left.TransposeThisAndMultiply(left), 1e-10);
            Close(scores, LowRankModel.FromArray(fit.Model.ToArray()).Score(data).Scores.ToDense(), 1e-9);
        });

    [Fact]
    public void RankOneWeightsGiveTheScaledSingularValueDecomposition() => Problems.ForAll(15, problem =>
        {
            Dense w = problem.W.Column(0).Add(1).OuterProduct(problem.W.Row(0).Add(1));
            double expected = problem
                .X.PointwiseMultiply(w.PointwiseSqrt())
                .Svd()
                .S.Skip(problem.Rank)
                .Sum(value => value * value);
            Close(1, WeightedLowRank.Fit(Weighted(problem.X, w), new() { Rank = problem.Rank }).Loss / expected, 1e-8);
            MajorizationResult paper = Majorization.Fit(Weighted(problem.X, w), new() { Rank = problem.Rank });
            Close(1, paper.Loss / expected, 1e-8);
            Assert.InRange(paper.History.Trace.Count, 1, 3);
        });

    [Theory]
    [InlineData(BoundKind.All, false)]
    [InlineData(BoundKind.Optimal, false)]
    [InlineData(BoundKind.Row, true)]
    [InlineData(BoundKind.Optimal, true)]
    public void TheRateIsTheSpectralRadiusOfANumericalJacobian(BoundKind bound, bool isSymmetric) =>
        Gen.Int[0, 9999]
            .ForAll(4, seed =>
            {
                Dense factors = Gaussian(9, 2, seed),
                    noise = 0.2 * Gaussian(9, 9, seed + 1),
                    w = Gaussian(9, 9, seed + 2).Map(Math.Exp),
                    x = (factors * factors.Transpose()) + noise;
                (x, w) = isSymmetric
                    ? (x + x.Transpose(), w + w.Transpose())
                    : (x.SubMatrix(0, 7, 0, 9), w.SubMatrix(0, 7, 0, 9));
                WeightedMatrix data = Weighted(x, w);
                var options = new MajorizationOptions
                {
                    Bound = bound,
                    IsSymmetric = isSymmetric,
                    Tolerance = 0,
                    MaxIterations = 1_000_000,
                };
                MajorizationResult fit = Majorization.Fit(data, options);
                Dense z = fit.Fitted.ToDense(),
                    roots = x.MapIndexed((i, j, _) => Math.Sqrt(fit.Bound.Rows[i] * fit.Bound.Columns[j]));
                double[] Step(int cell, double change)
                {
                    Dense moved = z.MapIndexed((i, j, value) => value + (i + (j * z.RowCount) == cell ? change : 0));
                    Dense target =
                        moved.PointwiseMultiply(roots) + w.PointwiseMultiply(x - moved).PointwiseDivide(roots);

                    // The shift makes the largest eigenvalues the largest singular values.
                    Dense basis = (
                        isSymmetric
                            ? (target = (target + target.Transpose()) / 2)
                                + (target.FrobeniusNorm() * Dense.Build.DenseIdentity(9))
                            : target
                    )
                        .Svd()
                        .U.SubMatrix(0, z.RowCount, 0, 2);
                    return (basis * basis.Transpose() * target).PointwiseDivide(roots).ToColumnMajorArray();
                }

                Dense jacobian = Dense.Build.DenseOfColumns(
                    Enumerable
                        .Range(0, z.RowCount * 9)
                        .Select(cell => Step(cell, 1e-5).Zip(Step(cell, -1e-5), (up, down) => (up - down) / 2e-5))
                );
                Close(
                    jacobian.Evd().EigenValues.Max(value => value.Magnitude),
                    Majorization
                        .ConvergenceRate(data, options, fit.Fitted.Entries, fit.Bound.Rows, fit.Bound.Columns)
                        .Rate,
                    1e-6
                );
                Assert.True(!isSymmetric || Eigenvalues(fit.Fitted.ToDense())[^1] > -1e-10);
            });

    [Fact]
    public void TheOptimalBoundHoldsExactlyOnAnyPatternOfZeros() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 30], Gen.Double[-3, 1.5], Gen.Int[0, 9999])
            .ForAll(150, c =>
            {
                Dense w = Gaussian(c.Item1, c.Item2, c.Item4)
                    .MapIndexed(
                        (i, j, z) => z < c.Item3 && i + j > 0 ? 0 : Math.Exp(Math.Round(4 * z) * (c.Item4 % 3))
                    );
                RankOneBound bound = Majorization.FindBound(w.ToColumnMajorArray(), c.Item1, c.Item2),
                    turned = Majorization.FindBound(w.ToRowMajorArray(), c.Item2, c.Item1);
                Assert.True(bound.Converged);
                Assert.All(w.EnumerateIndexed(), cell =>
                    Assert.True(
                        bound.Rows[cell.Item1] * bound.Columns[cell.Item2] >= Math.Max(cell.Item3, double.Epsilon)
                    )
                );
                Close(turned.Objective, bound.Objective, 1e-8 * (1 + bound.Objective));
            });

    [Fact]
    public void TheThreadCountDoesNotChangeABit()
    {
        WeightedMatrix data = Weighted(Gaussian(900, 80, 1), Gaussian(900, 80, 2).PointwiseAbs());
        double[] Model(int threads) =>
            WeightedLowRank
                .Fit(data, new() { Rank = 9, MaxEvaluations = 4 }, new() { Threads = threads })
                .Model.ToArray();
        Assert.Equal(Model(1), Model(3));
    }

    private static WeightedMatrix Weighted(Dense x, Dense w) =>
        new(x.ToColumnMajorArray(), x.RowCount, x.ColumnCount, w.ToColumnMajorArray());
}
