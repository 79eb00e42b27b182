using CsCheck;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

/// <summary>Fits that start from given object scores, or are signed like them.</summary>
public class GivenScoresTests
{
    private const int Rows = 90;

    [Fact]
    public void ReplayTakesTheStepsOfAlternatingLeastSquaresOnTheRows() =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[2, 9], Gen.Bool, Gen.Int[0, 9999])
            .ForAll(20, problem =>
            {
                (int dimensions, int steps, bool usesBurt, int seed) = problem;
                Dense data = Surveys.Items(Rows, 6, 4, seed);
                Dense start = Checks.Gaussian(Rows, dimensions, seed + 5);
                double[] scores = new double[Rows * dimensions];
                NonlinearPcaResult fit = NonlinearPca.Fit(
                    data.ToTable(),
                    Surveys.All(Level.Nominal, dimensions) with
                    {
                        InitialScores = start.ToColumnMajorArray(),
                        Replay = new(Peer.Gifi) { Outputs = new() { Scores = scores } },
                        Tolerance = 0,
                        MaxEvaluations = steps,
                        UsesBurtMatrix = usesBurt,
                    }
                );

                (Dense expected, double loss) = OnTheRows(data, start, steps);
                Checks.Close((expected * Math.Sqrt(Rows)).ToColumnMajorArray(), scores, 1e-9);
                Checks.Close(loss, fit.StartLosses[0], 1e-12);
            });

    [Fact]
    public void SignsFollowTheReferenceAndChangeNothingElse() =>
        Gen.Select(Gen.Enum<RotationMethod>(), Gen.Bool.Array[3], Gen.Bool, Gen.Int[0, 9999])
            .ForAll(20, problem =>
            {
                (RotationMethod rotation, bool[] flips, bool isPassive, int seed) = problem;
                Dense data = Surveys.Items(Rows, 8, 4, seed, missing: 0.03);
                NonlinearPcaOptions options = Surveys.All(Level.Numeric, 3) with
                {
                    Rotation = rotation,
                    Missing = isPassive ? MissingRule.Passive : MissingRule.Listwise,
                };
                Dense scores = NonlinearPca.Fit(data.ToTable(), options).Model.Apply(data).Scores;
                Dense flipped = scores.MapIndexed((_, s, score) => flips[s] ? -score : score);
                options = options with { Signs = (flipped + 7).ToColumnMajorArray() };
                Checks.Close(flipped, NonlinearPca.Fit(data.ToTable(), options).Model.Apply(data).Scores, 1e-12);
            });

    [Fact]
    public void TheScoresOfABetterOptimumLeadToIt()
    {
        int improved = 0;
        for (int seed = 1; seed <= 6; seed++)
        {
            Dense noise = Surveys.Items(60, 10, 5, seed, signal: 0);
            NonlinearPcaOptions options = Surveys.All(Level.Ordinal);
            NonlinearPcaResult best = NonlinearPca.Fit(noise.ToTable(), options with { Starts = 30 });
            improved += best.Loss < best.StartLosses[0] - 0.01 ? 1 : 0;

            options = options with { InitialScores = best.Model.Apply(noise).Scores.ToColumnMajorArray() };
            Checks.Close(best.Loss, NonlinearPca.Fit(noise.ToTable(), options).Loss, 1e-6);
        }

        Assert.True(improved > 0, "the default start found every best optimum, so nothing was tested");
    }

    [Theory]
    [InlineData(Rows, 1.0, "init has 90 numbers")]
    [InlineData(2 * Rows, 1.0, "init is constant in column 1")]
    [InlineData(2 * Rows, double.NaN, "give finite scores")]
    public void UnusableScoresAreRefused(int count, double value, string message)
    {
        var options = new NonlinearPcaOptions { InitialScores = Enumerable.Repeat(value, count).ToArray() };
        InputException error = Assert.Throws<InputException>(() =>
            NonlinearPca.Fit(Surveys.Items(Rows, 5, 4, seed: 1).ToTable(), options)
        );
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    // Single nominal variables, each begun as the ranks of its categories: a = Z' h, h = the category means of Z a.
    private static (Dense Scores, double Loss) OnTheRows(Dense data, Dense start, int steps)
    {
        Dense[] indicators = [.. data.EnumerateColumns().Select(Surveys.Indicator)];
        Dense[] copies =
        [
            .. indicators.Select(indicator =>
                Standard(indicator * Dense.Build.Dense(indicator.ColumnCount, 1, (k, _) => k))
            ),
        ];
        Dense scores = Standard(start);
        for (int step = 1; ; step++)
        {
            var parts = new Dense[copies.Length];
            for (int j = 0; j < copies.Length; j++)
            {
                Dense weights = scores.TransposeThisAndMultiply(copies[j]);
                copies[j] = Standard(indicators[j] * indicators[j].Solve(scores * weights));
                parts[j] = copies[j].TransposeAndMultiply(weights);
            }

            if (step == steps)
            {
                return (
                    scores,
                    parts.Average(part => Math.Pow((scores - part).FrobeniusNorm(), 2)) / start.ColumnCount
                );
            }

            scores = Standard(parts.Aggregate((sum, part) => sum + part));
        }
    }

    private static Dense Standard(Dense columns)
    {
        DenseVector means = columns.ColumnSums() / columns.RowCount;
        GramSchmidt<double> factors = columns.MapIndexed((_, s, x) => x - means[s]).GramSchmidt();
        return factors.Q;
    }
}
