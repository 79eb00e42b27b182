using CsCheck;
using MathNet.Numerics.Statistics;
using Wynn.Iteration;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

public class SmoothingTests
{
    // Unequal gaps, since the values are squared.
    private static readonly Gen<(Dense Data, NonlinearPcaOptions Options)> Problems = Gen.Select(
        Gen.Int[0, 99999],
        Gen.Double[-2, 3],
        OneOf(Level.Ordinal, Level.Nominal),
        OneOf(MissingRule.Category, MissingRule.Mean, MissingRule.Average, MissingRule.Passive),
        (seed, power, level, missing) =>
            (
                Surveys.Items(90 + (seed % 90), 6, 3 + (seed % 6), seed, missing: seed % 2 * 0.05).PointwisePower(2),
                Surveys.All(level, 1 + (seed % 3)) with
                {
                    Smooth = Math.Pow(10, power),
                    Missing = missing,
                }
            )
    );

    [Fact]
    public void TheTraceFallsToThetaPlusThePenalty() => Problems.ForAll(60, problem =>
        {
            foreach (Accelerator accelerator in (Accelerator[])[Accelerator.Auto, Accelerator.None])
            {
                NonlinearPcaOptions options = problem.Options with { Accelerator = accelerator, Tolerance = 1e-9 };
                NonlinearPcaResult fit = NonlinearPca.Fit(problem.Data.ToTable(), options);
                double[] losses = [.. fit.History.Trace.Select(entry => entry.Loss)];
                Assert.True(fit.History.Converged);
                Assert.All(losses.Zip(losses.Skip(1)), pair => Assert.True(pair.Second <= pair.First + 1e-8));
                double penalty = fit.Variables.Sum(variable =>
                {
                    double[] values = [.. variable.Categories.Where(double.IsFinite)];
                    return Penalty(values, variable.Quantifications.Data);
                });
                Close(fit.Loss + (options.Smooth!.Value * penalty), losses[^1], 1e-6);
            }
        });

    [Fact]
    public void NoNearbyFeasibleScalingIsBetter() => Problems.ForAll(30, problem =>
        {
            Dense data = problem.Data.Map(x => double.IsNaN(x) ? 1 : x);
            NonlinearPcaResult fit = NonlinearPca.Fit(data.ToTable(), problem.Options);
            double[][] best = [.. fit.Variables.Select(variable => variable.Quantifications.Data)];
            double least = Objective(data, best, problem.Options);
            bool isOrdinal = problem.Options.Variables[0].Level == Level.Ordinal;
            for (int trial = 0; trial < 20; trial++)
            {
                double[][] moved =
                [
                    .. best.Select(
                        (values, j) =>
                            (
                                DenseVector.Build.Dense(values)
                                + (1e-3 * Gaussian(values.Length, 1, (trial * 7) + j).Column(0))
                            ).ToArray()
                    ),
                ];
                Array.ForEach(isOrdinal ? moved : [], Array.Sort);
                Assert.True(Objective(data, moved, problem.Options) >= least - 1e-7);
            }
        });

    [Theory]
    [InlineData(1e9)]
    [InlineData(double.PositiveInfinity)]
    public void AStrongPenaltyIsLinearPcaOfContinuousColumns(double smooth)
    {
        Dense data = (Gaussian(300, 2, 1) * Gaussian(2, 6, 2)) + Gaussian(300, 6, 3).PointwiseExp();
        NonlinearPcaResult fit = NonlinearPca.Fit(data.ToTable(), new() { Smooth = smooth });
        Close(Eigenvalues(Correlation.PearsonMatrix(data.ToColumnArrays()))[..2], fit.Eigenvalues, 1e-4);
    }

    [Fact]
    public void HeldOutVarianceIsTheMeanRSquared()
    {
        Dense columns = Gaussian(12, 3, 1);
        Dense scores = Gaussian(12, 2, 2) + columns.SubMatrix(0, 12, 0, 2);
        int[] repeated = [.. Enumerable.Range(0, 12), 0, 0, 5];
        Dense regressors = scores.Rows(repeated).Append(Dense.Build.Dense(15, 1, 1));
        double expected = columns
            .Rows(repeated)
            .EnumerateColumns()
            .Average(column => (regressors * regressors.QR().Solve(column)).Variance() / column.Variance());
        double[] weights = [.. Enumerable.Range(0, 12).Select(row => (double)repeated.Count(other => other == row))];
        Close(
            expected,
            SmoothingChoice.VarianceAccountedFor(
                new(12, 3, columns.ToColumnMajorArray()),
                new(12, 2, scores.ToColumnMajorArray()),
                weights
            ),
            1e-12
        );
    }

    [Fact]
    public void CrossValidationSmoothsNoiseAndKeepsATrueBend()
    {
        Dense trait = Gaussian(400, 1, 1) * Dense.Build.Dense(1, 6, 1);
        Dense straight = (trait + Gaussian(400, 6, 2)).Map(x => Math.Clamp(Math.Round(1.5 * x), -4, 4));
        Dense bent = straight.MapIndexed((_, j, x) => j % 2 == 0 ? Math.Pow(x, 3) : Math.Exp(x));
        NonlinearPcaOptions options = new() { Dimensions = 1, ChoosesSmooth = true };
        SmoothingChoice Choose(Dense data, int threads) =>
            NonlinearPca.Fit(data.ToTable(), options, new Execution { Threads = threads }).SmoothingChoice!;
        SmoothingChoice choice = Choose(bent, 1);
        Assert.True(Choose(straight, 1).Best > 10 * choice.Best);
        Assert.Equal(choice.Test, Choose(bent, 3).Test);
        Close(NonlinearPca.Fit(bent.ToTable(), new() { Dimensions = 1 }).ExplainedShare[0], choice.Training[^1], 0.01);
        Close(choice.Training[0], choice.Test[0], 0.05);
    }

    // By its definition, from the second divided differences on an axis as long as the number of gaps.
    private static double Penalty(double[] values, double[] quantifications)
    {
        int gaps = values.Length - 1;
        double[] t = [.. values.Select(value => gaps * (value - values[0]) / (values[^1] - values[0]))];
        double Slope(int k) => (quantifications[k + 1] - quantifications[k]) / (t[k + 1] - t[k]);
        return gaps
            * Enumerable.Range(0, gaps - 1).Sum(k => Math.Pow(Slope(k + 1) - Slope(k), 2) * 2 / (t[k + 2] - t[k]));
    }

    private static double Objective(Dense data, double[][] quantifications, NonlinearPcaOptions options)
    {
        double[][] values = [.. data.EnumerateColumns().Select(column => column.Distinct().Order().ToArray())];
        Dense table = data.MapIndexed((_, j, x) => quantifications[j][Array.IndexOf(values[j], x)]);
        double fit = Eigenvalues(Correlation.PearsonMatrix(table.ToColumnArrays()))[..options.Dimensions].Sum();
        double penalty = values
            .Select((own, j) => Penalty(own, quantifications[j]) / table.Column(j).PopulationVariance())
            .Sum();
        return (data.RowCount * (data.ColumnCount - fit)) + (options.Smooth!.Value * penalty);
    }
}
