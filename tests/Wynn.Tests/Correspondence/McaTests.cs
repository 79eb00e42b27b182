using CsCheck;
using Wynn.Correspondence;
using Wynn.Data;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

public class McaTests
{
    private static readonly McaRole[] Roles =
    [
        McaRole.Active,
        McaRole.Supplementary,
        McaRole.Active,
        McaRole.Numeric,
        McaRole.Active,
        McaRole.Active,
    ];

    // Twelve rows are fewer than the categories, so the rows' matrix is decomposed.
    [Fact]
    public void EveryMeasureMeetsItsDefinition() =>
        Gen.Select(Gen.Int[0, 9999], OneOf(12, 80), Gen.Bool, Gen.Bool)
            .ForAll(24, input =>
            {
                (int seed, int rows, bool isWeighted, bool excludes) = input;
                double[][] columns = Draw(seed, rows, 6);
                double[] weights = Weights(seed, rows, isWeighted);
                McaOptions options = Options(excludes) with { Weights = isWeighted ? weights : default };
                (McaResult fit, McaRows placed) = FitRows(columns, options);
                var plain = new PlainMca(columns, Roles, weights, fit.IsKept);
                CheckInertia(plain, fit);
                for (int s = 0; s < 2; s++)
                {
                    double[] axis = placed.Coordinates.Slice(s * rows, rows).ToArray();
                    CheckRows(plain, fit.Eigenvalues[s], axis, placed, s);
                    CheckCategories(plain, fit, axis, weights.Sum(), s);
                    double[] observed = [.. columns[3].Select(x => double.IsNaN(x) ? 0 : 1.0)];
                    double mean = plain.Mean(columns[3].Select(x => double.IsNaN(x) ? 0 : x)) / plain.Mean(observed);
                    double[] numbers = [.. columns[3].Select(x => double.IsNaN(x) ? mean : x)];
                    Close(plain.Correlation(numbers, axis), fit.Correlations![0, s], 1e-9);
                }
            });

    [Fact]
    public void CountsOfAnySplitGiveTheFitOfTheRows() =>
        Gen.Select(Gen.Int[0, 9999], Gen.Int[0, 120], Gen.Enum<McaMissing>(), Gen.Bool)
            .ForAll(18, input =>
            {
                (int seed, int split, McaMissing missing, bool isWeighted) = input;
                double[][] columns = Draw(seed, 120, 4);
                double[] weights = Weights(seed, 120, isWeighted);
                foreach (double[] column in isWeighted ? [] : columns)
                {
                    column[5] = double.NaN;
                }

                bool isListwise = missing == McaMissing.Listwise;
                Counts Count(Range rows) =>
                    Counts.Of(
                        ToTable([.. columns.Select(column => column[rows])]),
                        new()
                        {
                            Weights = weights[rows],
                            Missing = isListwise ? MissingRule.Listwise : MissingRule.Category,
                            Active = [.. Roles.Select(role => !isListwise || role == McaRole.Active)],
                            Knots = [null, null, null, [0], null, null],
                        }
                    );
                McaOptions options = Options(excludes: true) with { Missing = missing };
                AssertSame(
                    Mca.Fit(ToTable(columns), options with { Weights = weights }),
                    Mca.FitCounts(Counts.Merge([Count(split..), Count(..split)]), options)
                );
            });

    // The first is iterated on the stored matrix, and the second through the rows. The third has wide codes.
    [Theory]
    [InlineData(4000, 30)]
    [InlineData(150, 60)]
    [InlineData(700, 290)]
    public void TheLeadingAxesAloneAreThoseOfTheWholeSpectrum(int rows, int categories)
    {
        double[][] columns = Draw(1, rows, categories);
        if (categories > 255)
        {
            columns = [columns[0], .. Draw(1, rows, 5)[1..]];
        }

        McaOptions options = Options(excludes: true) with { Weights = Weights(1, rows, true) };
        McaResult whole = Mca.Fit(ToTable(columns), options);
        McaResult leading = Mca.Fit(ToTable(columns), options with { WantsSpectrum = false });
        Assert.True(whole.HasWholeSpectrum && !leading.HasWholeSpectrum && leading.Converged);
        Assert.Null(leading.BenzecriShares);
        Close(whole.TotalInertia, whole.Eigenvalues.Sum(), 1e-9);
        AssertSame(whole, leading);
    }

    [Fact]
    public void NothingDependsOnTheDimensionsOrTheThreads()
    {
        Table data = ToTable(Draw(2, 20_000, 5));
        McaResult one = Mca.Fit(data, Options(true) with { Dimensions = 1 }, execution: new() { Threads = 1 });
        McaResult five = Mca.Fit(data, Options(true) with { Dimensions = 5 }, execution: new() { Threads = 3 });
        Assert.Equal(one.ExplainedShares, five.ExplainedShares);
        Assert.Equal(one.GreenacreShares, five.GreenacreShares);
        Close(one.TestValues.Column(0).ToArray(), five.TestValues.Column(0).ToArray(), 1e-11);
    }

    [Fact]
    public void AStoredModelPlacesTheRowsOfTheFit()
    {
        double[][] columns = Draw(3, 5000, 5);
        columns[0] = [.. columns[0].Select(value => value / 4)];
        (McaResult fit, McaRows placed) = FitRows(columns, Options(excludes: true));
        var model = McaModel.FromArray(fit.Model.ToArray());
        var again = new McaRows { Coordinates = new double[10_000], SquaredCosines = new double[10_000] };
        model.Transform(ToTable([.. columns.Where((_, j) => Roles[j] == McaRole.Active)]), again);
        Assert.Equal(placed.Coordinates.ToArray(), again.Coordinates.ToArray());
        Assert.Equal(placed.SquaredCosines.ToArray(), again.SquaredCosines.ToArray());

        columns[2][4500] = 77;
        Assert.Contains(
            "'q2' has the value 77 in row 4501",
            Assert.Throws<InputException>(() => model.Transform(ToTable(columns), again)).Message
        );
    }

    [Fact]
    public void ADamagedModelIsReadOrRefused()
    {
        double[][] columns = Draw(4, 40, 3);
        double[] stored = Mca.Fit(ToTable(columns), Options(false)).Model.ToArray();
        Assert.Throws<InputException>(() => McaModel.FromArray(stored.AsSpan(..^1)));
        Assert.Contains(
            "upgrade",
            Assert.Throws<InputException>(() => McaModel.FromArray([2, .. stored[1..]])).Message
        );
        Gen.Select(Gen.Int[0, stored.Length - 1], OneOf(-1, 0, 0.5, 3, 1e9, double.NaN))
            .ForAll(200, damage =>
            {
                double[] damaged = [.. stored];
                damaged[damage.Item1] = damage.Item2;
                var rows = new McaRows { Coordinates = new double[80] };
                Exception? error = Record.Exception(() =>
                    McaModel.FromArray(damaged).Transform(ToTable(columns), rows)
                );
                Assert.True(error is null or InputException, error?.ToString());
            });
    }

    [Theory]
    [InlineData("sound", null)]
    [InlineData("skipper", "the missing cells of")]
    [InlineData("refuser", "look like no answer (99 in")]
    [InlineData("stray", "rare categories (20 in")]
    [InlineData("identifier", "'q0' give nearly every row")]
    [InlineData("continuous", "'q0' have over 20 distinct numbers")]
    [InlineData("constant", "'q0' have one category")]
    public void WhatCapturesAnAxisIsNamed(string fault, string? expected)
    {
        double[][] columns =
        [
            .. Draw(5, 400, 4)
                .Where((_, j) => j != 3)
                .Select(column => column.Select(x => double.IsNaN(x) ? 1 : x).ToArray()),
        ];
        foreach (double[] column in columns)
        {
            column[0] = fault switch
            {
                "skipper" => double.NaN,
                "refuser" => 99,
                "stray" => 20,
                _ => column[0],
            };
        }

        columns[0] =
        [
            .. columns[0]
                .Select(
                    (x, i) =>
                        fault switch
                        {
                            "identifier" => i,
                            "continuous" => x + (i % 9 / 9.0),
                            "constant" => 1,
                            _ => x,
                        }
                ),
        ];
        IReadOnlyList<string> warnings = Mca.Fit(ToTable(columns)).Warnings;
        Assert.Equal(expected is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(expected!, warning));
    }

    [Fact]
    public void TiesAndDimensionsBeyondTheRankAreNamed()
    {
        Table crossed = ToTable([
            [0, 0, 1, 1],
            [0, 1, 0, 1],
        ]);
        McaResult fit = Mca.Fit(crossed, new() { Dimensions = 1 });
        Assert.Contains("dimensions 1 and 2 have the same eigenvalue", Assert.Single(fit.Warnings));
        Assert.Equal([0, 0], fit.GreenacreShares);

        fit = Mca.Fit(
            ToTable([
                [0, 0, 1, 1],
                [0, 0, 1, 1],
            ])
        );
        Assert.Contains("only 1 dimension", Assert.Single(fit.Warnings));
        Close([1, 0], fit.Eigenvalues, 1e-12);
        Assert.Equal(1, fit.Model.Dimensions);
    }

    private static void CheckInertia(PlainMca plain, McaResult fit)
    {
        double[] values = Eigenvalues(plain.Cross)[..fit.Eigenvalues.Count];
        double p = plain.Active;
        double[] adjusted = [.. values.Select(value => Math.Pow(p / (p - 1) * Math.Max(value - (1 / p), 0), 2))];
        Close(values, fit.Eigenvalues, 1e-10);
        Close(values.Select(value => value / plain.Cross.Trace()), fit.ExplainedShares, 1e-10);
        Close(adjusted.Select(value => value / adjusted.Sum()), fit.BenzecriShares!, 1e-9);
        Close(adjusted.Select(value => value / (p / (p - 1) * plain.Between)), fit.GreenacreShares, 1e-9);
    }

    // An axis is an eigenvector of S S' diag(w), with its eigenvalue for variance.
    private static void CheckRows(PlainMca plain, double eigenvalue, double[] axis, McaRows placed, int s)
    {
        double[] loads = [.. plain.Profiles.EnumerateColumns().Select(column => plain.Covariance([.. column], axis))];
        Close(
            axis.Select(value => eigenvalue * value),
            plain.Profiles * Dense.Build.DenseOfColumnArrays(loads).Column(0),
            1e-9
        );
        Close(eigenvalue, plain.Covariance(axis, axis), 1e-10);
        for (int i = 0; i < axis.Length; i++)
        {
            double square = axis[i] * axis[i];
            double mass = plain.Mean(axis.Select((_, row) => row == i ? 1.0 : 0));
            Close(
                square / Math.Pow(plain.Profiles.Row(i).L2Norm(), 2),
                placed.SquaredCosines.Span[(s * axis.Length) + i],
                1e-9
            );
            Close(mass * square / eigenvalue, placed.Contributions.Span[(s * axis.Length) + i], 1e-9);
        }
    }

    private static void CheckCategories(PlainMca plain, McaResult fit, double[] axis, double cases, int s)
    {
        double eigenvalue = fit.Eigenvalues[s];
        double[] ratios = new double[Roles.Length];
        foreach ((int k, (int j, double[] indicator)) in plain.Categories.Index())
        {
            double share = plain.Mean(indicator);
            double mean = plain.Covariance(indicator, axis) / share;
            double size = share * cases;
            double between = share * mean * mean / eigenvalue;
            Close(mean / Math.Sqrt(eigenvalue), fit.Coordinates[k, s], 1e-8);
            Close(plain.Correlation(indicator, axis), fit.Loadings[k, s], 1e-8);
            Close(Math.Pow(plain.Correlation(indicator, axis), 2), fit.SquaredCosines[k, s], 1e-8);
            Close(mean / Math.Sqrt(eigenvalue / size * (cases - size) / (cases - 1)), fit.TestValues[k, s], 1e-8);
            Close(fit.IsKept[k] ? between / plain.Active / eigenvalue : 0, fit.Contributions[k, s], 1e-8);
            ratios[j] += fit.IsKept[k] || Roles[j] != McaRole.Active ? between : 0;
        }

        ratios[3] = Math.Pow(fit.Correlations![0, s], 2);
        Close(ratios, fit.EtaSquared.Column(s).ToArray(), 1e-8);
        Close(1, fit.Contributions.Column(s).ToArray().Sum(), 1e-9);
    }

    private static void AssertSame(McaResult expected, McaResult actual)
    {
        Assert.Equal(expected.Rows, actual.Rows);
        Close(expected.ExplainedShares.Take(2), actual.ExplainedShares.Take(2), 1e-10);
        Close(expected.GreenacreShares.Take(2), actual.GreenacreShares.Take(2), 1e-9);
        Close(expected.TestValues.Data, actual.TestValues.Data, 1e-6);
        Close(expected.Correlations!.Data, actual.Correlations!.Data, 1e-8);
        Close(expected.Model.ToArray(), actual.Model.ToArray(), 1e-7);
    }

    private static (McaResult Fit, McaRows Rows) FitRows(double[][] columns, McaOptions options)
    {
        int size = 2 * columns[0].Length;
        var rows = new McaRows
        {
            Coordinates = new double[size],
            SquaredCosines = new double[size],
            Contributions = new double[size],
        };
        return (Mca.Fit(ToTable(columns), options, rows), rows);
    }

    private static McaOptions Options(bool excludes) =>
        new()
        {
            Columns =
            [
                .. Roles.Select(
                    (role, j) => new McaColumn { Role = role, Excluded = excludes && j < 3 ? [j, double.NaN] : [] }
                ),
            ],
        };

    private static Table ToTable(double[][] columns) =>
        new([.. columns.Select((cells, j) => new Column($"q{j}", cells))]);

    private static double[] Weights(int seed, int rows, bool vary) =>
        [.. Gaussian(rows, 1, seed + 1).Enumerate().Select(value => vary ? Math.Exp(value / 2) : 1)];

    // Items on one factor, with a few missing cells. Column 3 is continuous.
    private static double[][] Draw(int seed, int rows, int categories)
    {
        var random = new Random(seed);
        double[] factor = [.. Enumerable.Range(0, rows).Select(_ => random.NextDouble())];
        double Cell(int j, double trait)
        {
            double latent = (trait + (0.7 * random.NextDouble())) % 1;
            return random.NextDouble() < 0.05 ? double.NaN
                : j == 3 ? 10 * latent - 5
                : Math.Floor(categories * latent);
        }

        return [.. Enumerable.Range(0, Roles.Length).Select(j => factor.Select(trait => Cell(j, trait)).ToArray())];
    }
}
