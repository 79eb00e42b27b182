using CsCheck;
using Wynn.Nonresponse;
using static Wynn.Tests.Nonresponse.Samples;

namespace Wynn.Tests.Nonresponse;

public class CalibrationTests
{
    private const int Size = 90;

    private static readonly double[] Ones = Each(Size, _ => 1);
    private static readonly double[] X = Normals(Size, 1);
    private static readonly double[] Level = Each(Size, i => i % 3);
    private static readonly SurveySample Sample = new(Thinned(Normals(Size, 2), X, 1), Columns(X))
    {
        Weights = Each(Size, i => 5 + (i % 4)),
    };

    // The solution is unique: it meets the totals, and inside the bounds g^-1(factor) is linear in the variables.
    [Theory]
    [InlineData(CalibrationFunction.Linear, double.NegativeInfinity, double.PositiveInfinity)]
    [InlineData(CalibrationFunction.Raking, double.NegativeInfinity, double.PositiveInfinity)]
    [InlineData(CalibrationFunction.Linear, 0.7, 1.6)]
    [InlineData(CalibrationFunction.Raking, 0.7, 1.6)]
    [InlineData(CalibrationFunction.Logit, 0.7, 1.6)]
    public void TheWeightsSolveTheDefiningEquations(CalibrationFunction function, double lower, double upper) =>
        Gen.Int[3, 9999]
            .ForAll(3, seed =>
            {
                double[] z = [.. Normals(Size, seed).Select(value => 2000 + (10 * value))];
                double[][] variables = [Ones, z, Indicator(Level, 1)];
                double[] before = [.. NonresponseWeighting.Fit(Sample, ByAuxiliaries).Weights];
                double[] feasible = Each(Size, i => before[i] * (z[i] > 2000 ? 1.4 : 0.8));
                double[] totals = [.. variables.Select(variable => Dot(feasible, variable))];
                KnownTotals known = new(Columns(variables), totals)
                {
                    Function = function,
                    Lower = lower,
                    Upper = upper,
                };
                NonresponseResult result = Fit(known, replicates: 10);
                foreach (
                    double[] weights in result.ReplicateWeights!.ToDense().ToColumnArrays().Append([.. result.Weights])
                )
                {
                    Close([1, 1, 1], variables.Select((variable, j) => Dot(weights, variable) / totals[j]), 1e-8);
                }

                int[] rows = [.. Enumerable.Range(0, Size).Where(i => before[i] > 0)];
                double[] factors = [.. rows.Select(i => result.Weights[i] / before[i])];
                double Inverse(double g) =>
                    function == CalibrationFunction.Linear ? g
                    : function == CalibrationFunction.Raking ? Math.Log(g)
                    : Math.Log((g - lower) / (upper - g));
                double[] inside = [.. factors.Select(g => g > lower + 1e-9 && g < upper - 1e-9 ? 1.0 : 0)];
                Dense x = WithIntercept([.. z.Select(value => value - 2000)], variables[2]).Rows(rows);
                DenseVector line = x * Regression(x, [.. factors.Select(Inverse)], inside);
                Close(factors.Select(Inverse), line.Select(u => Math.Clamp(u, Edge(lower), Edge(upper))), 1e-7);
                double Edge(double bound) => double.IsFinite(bound) ? Inverse(bound) : bound;
            });

    [Theory]
    [InlineData(CalibrationFunction.Linear)]
    [InlineData(CalibrationFunction.Raking)]
    public void OneFactorIsPostStratification(CalibrationFunction function)
    {
        // The size is given twice, a level is empty, and the totals are far from the sample's.
        double[] counts = [1e6, 2, 3e4];
        double[][] variables = [.. Enumerable.Range(0, 4).Select(level => Indicator(Level, level)), Ones];
        double[] before = [.. NonresponseWeighting.Fit(Sample, ByAuxiliaries).Weights];
        double[] totals = [.. counts, 0, counts.Sum()];
        NonresponseResult result = Fit(new(Columns(variables), totals) { Function = function });
        Close(Each(Size, i => before[i] * counts[i % 3] / Dot(before, variables[i % 3])), result.Weights, 1e-5);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void TheLogitFactorIsOneWhereTheVariablesAreZero()
    {
        double[] before = [.. NonresponseWeighting.Fit(Sample, ByAuxiliaries).Weights];
        double[] first = Indicator(Level, 0);
        double[] total = [1.2 * Dot(before, first)];
        KnownTotals known = new(Columns(first), total)
        {
            Function = CalibrationFunction.Logit,
            Lower = 0.5,
            Upper = 3,
        };
        Close(Each(Size, i => before[i] * (1 + (0.2 * first[i]))), Fit(known).Weights, 1e-8);
    }

    [Fact]
    public void TheErrorIsThatOfTheResiduals()
    {
        double[] noise = Normals(Size, 4);
        SurveySample sample = new(Each(Size, i => (10 * X[i]) + noise[i]), Columns(X))
        {
            Weights = Ones,
            Calibration = new(Columns(Ones, X), new[] { Size, X.Sum() }),
        };
        double[] residuals =
        [
            .. DenseVector.Build.Dense(noise) - (WithIntercept(X) * Regression(WithIntercept(X), noise, Ones)),
        ];
        NonresponseResult result = NonresponseWeighting.Fit(sample, ByAuxiliaries with { Replicates = 1000 });
        Close(1, result.MeanUncertainty!.StandardError / Math.Sqrt(Variance(residuals) / Size), 0.08);
    }

    [Fact]
    public void NegativeWeightsGiveAWarning()
    {
        NonresponseResult result = Fit(new(Columns(Ones, X), new double[] { 600, 900 }));
        WarnsOnce($"made {result.Weights.Count(weight => weight < 0)} weight(s) negative", result);
        Close(
            (1.5 - (Dot(Sample.Weights.ToArray(), X) / 583)) / Math.Sqrt(Variance(X) * 89 / 90),
            result.Balance[0, 1],
            1e-8
        );
    }

    [Fact]
    public void TotalsThatCannotBeMetAreRefused()
    {
        void Totals(string message, KnownTotals known) => Refused(message, Sample with { Calibration = known });
        KnownTotals size = new(Columns(Ones), new double[] { 2000 });
        Totals("cannot be met in 'x1'", size with { Upper = 2 });
        Totals("cannot be met in 'x2'", new(Columns(Ones, Ones), new double[] { 600, 601 }));
        Totals("cannot be met", new(Columns(Ones), new double[] { -1 }) { Function = CalibrationFunction.Raking });
        Totals("no respondent to carry", size with { Variables = Columns(new double[Size]) });
        Totals("is missing or infinite", size with { Variables = Columns(Each(Size, _ => double.NaN)) });
        Totals("calibrate has 1 rows", size with { Variables = Columns([1]) });
        Totals("a finite total", size with { Totals = new[] { double.NaN } });
        Totals("a finite total", size with { Totals = Ones });
        Totals("bounds is 1 to", size with { Lower = 1 });
        Totals("one above", size with { Upper = 1 });
        Totals("must be finite", size with { Function = CalibrationFunction.Logit, Lower = 0 });
    }

    private static NonresponseResult Fit(KnownTotals known, int replicates = 0) =>
        NonresponseWeighting.Fit(Sample with { Calibration = known }, ByAuxiliaries with { Replicates = replicates });
}
