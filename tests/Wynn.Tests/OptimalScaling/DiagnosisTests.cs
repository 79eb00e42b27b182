using CsCheck;
using MathNet.Numerics.Statistics;
using Wynn.Data;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

public class DiagnosisTests
{
    private static readonly NonlinearPcaOptions Open = new()
    {
        Dimensions = 1,
        Missing = MissingRule.Auto,
        Variables = [new() { HasDefaultLevel = true }],
    };

    private static readonly Gen<(Dense Data, NonlinearPcaOptions Options)> Problems = Gen.Select(
        Gen.Int[0, 99999],
        Gen.Enum<Level>(),
        OneOf(MissingRule.Category, MissingRule.Mean, MissingRule.Passive, MissingRule.Average, MissingRule.Multiple),
        Gen.Enum<RotationMethod>(),
        (seed, level, missing, rotation) =>
            (
                Surveys.Items(300 + (seed % 50), 7, level == Level.Numeric ? 5000 : 4, seed, missing: 0.05),
                Surveys.All(level, 1 + (seed % 2)) with
                {
                    Missing = missing,
                    Rotation = rotation,
                    Tolerance = 1e-3,
                }
            )
    );

    [Fact]
    public void SharesOfRowsAreTheHatValuesOfTheScores() => Problems.ForAll(40, problem =>
        {
            NonlinearPcaResult fit = NonlinearPca.Fit(problem.Data.ToTable(), problem.Options);
            DenseVector hats = fit.Model.Apply(problem.Data).Scores.QR().Q.PointwisePower(2).RowSums();

            // Passive scores are not quite centred and uncorrelated over the rows.
            double tolerance = problem.Options.Missing == MissingRule.Passive ? 0.1 * hats.Maximum() : 1e-8;
            Close(hats.OrderDescending().Take(5), fit.InfluentialRows.Select(row => row.Share!.Value), tolerance);
            Assert.All(fit.InfluentialRows, row => Close(hats[row.Row!.Value], row.Share!.Value, tolerance));
        });

    [Fact]
    public void ScoreCorrelationsAreCorrelations() => Problems.ForAll(40, problem =>
        {
            NonlinearPcaResult fit = NonlinearPca.Fit(problem.Data.ToTable(), problem.Options);
            (Dense scores, Dense table) = fit.Model.Apply(problem.Data);
            Dense expected = Dense.Build.Dense(table.ColumnCount, scores.ColumnCount, (c, s) =>
                Correlation.Pearson(table.Column(c), scores.Column(s))
            );
            Close(expected, fit.ScoreCorrelations!.ToDense(), 1e-7);
        });

    [Fact]
    public void TheShareOfMissingCellsIsTheirPartOfTheEigenvalue()
    {
        Dense data = OneFactor(200).MapIndexed((i, j, x) => i < 20 && j < 5 ? double.NaN : x);
        NonlinearPcaResult fit = NonlinearPca.Fit(data.ToTable(), new() { Dimensions = 1 });
        Dense table = fit.Model.Apply(data).Transformed;
        double[] expected =
        [
            .. Enumerable
                .Range(0, 5)
                .Select(j => 0.1 * Math.Pow(table[0, j] * fit.Loadings[j, 0], 2) / fit.Eigenvalues[0]),
        ];
        Finding found = fit.Findings.Single(finding => finding.Kind == "missing_categories");
        Close(
            expected,
            found.Subjects.OrderBy(subject => subject.Column).Select(subject => subject.Share!.Value),
            1e-9
        );
        Assert.Contains($"carry {100 * expected.Sum():0}% of dimension 1", found.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ASoundFitKeepsItsNumbersInSilence() =>
        Gen.Int[0, 9999]
            .ForAll(20, seed =>
            {
                Table data = Surveys.Items(400, 8, 4, seed, missing: 0.03).ToTable();
                NonlinearPcaResult fit = NonlinearPca.Fit(data, Open);
                Assert.Empty(fit.Warnings);
                Assert.Equal(NonlinearPca.Fit(data, new() { Dimensions = 1 }).Loadings.Data, fit.Loadings.Data);
            });

    [Theory]
    [InlineData(double.NaN, Level.Ordinal)]
    [InlineData(6, Level.Ordinal)]
    [InlineData(40, Level.Ordinal)]
    [InlineData(6, Level.Nominal)]
    public void TwoOddRowsAreMendedFromRowsWeightsAndCounts(double odd, Level level)
    {
        Dense clean = OneFactor(500);
        Dense data = clean.MapIndexed((i, j, x) => i < 3 && j < 7 ? odd : x);
        NonlinearPcaOptions options = Open with { Variables = [new() { Level = level, HasDefaultLevel = true }] };
        NonlinearPcaResult fit = NonlinearPca.Fit(data.ToTable(), options);
        Assert.True(NonlinearPca.Fit(data.ToTable(), Surveys.All(level, 1)).Eigenvalues[0] > 6.9);
        Close(NonlinearPca.Fit(clean.ToTable(), options).Eigenvalues, fit.Eigenvalues, 0.15);
        Assert.Contains("refitted", Assert.Single(fit.Warnings), StringComparison.Ordinal);
        Assert.Equal(
            [0, 1, 2],
            fit.Findings.Single(found => found.Kind == "few_rows").Subjects.Select(row => row.Row!.Value).Order()
        );
        Assert.Equal(double.IsNaN(odd) ? MissingRule.Mean : MissingRule.Category, fit.Missing);

        Close(fit.Eigenvalues, NonlinearPca.FitCounts(Counts.Of(data.ToTable()), options).Eigenvalues, 1e-6);
        NonlinearPcaOptions weighted = options with { Weights = Enumerable.Repeat(1000.0, 500).ToArray() };
        Close(fit.Eigenvalues, NonlinearPca.Fit(data.ToTable(), weighted).Eigenvalues, 1e-6);
        Intervals eigenvalue = NonlinearPca.Bootstrap(data.ToTable(), options, new() { Replicates = 20 }).Eigenvalues;
        Close(fit.Eigenvalues[0], eigenvalue.Upper[0, 0], 0.5);
    }

    [Theory]
    [InlineData(9, true)]
    [InlineData(-8, true)]
    [InlineData(97, true)]
    [InlineData(888, true)]
    [InlineData(-9999, true)]
    [InlineData(6, false)]
    [InlineData(10, false)]
    [InlineData(90, false)]
    [InlineData(9.5, false)]
    public void MissingCodesAreKnown(double code, bool expected) =>
        Assert.Equal(expected, MissingCodes.LooksMissing(code));

    [Fact]
    public void NewRowsThatAreEmptyOrFarOutAreCounted()
    {
        NonlinearPcaModel model = NonlinearPca.Fit(OneFactor(200).ToTable(), Open).Model;
        Dense rows = OneFactor(3000)
            .MapIndexed(
                (i, j, x) =>
                    i is 7 or 2500 ? double.NaN
                    : i == 1500 && j == 2 ? 7.5
                    : i == 3 ? 7
                    : x
            );
        IReadOnlyList<string> warnings = model.TransformWithWarnings(rows.ToTable(), new());
        Assert.Equal(2, warnings.Count);
        Assert.StartsWith(
            "2 of 3000 row(s) (counting from 1: 8, 2501) are missing",
            warnings[0],
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "1 of 3000 row(s) (counting from 1: 1501) are far outside the fitted range in 'v2',",
            warnings[1],
            StringComparison.Ordinal
        );
    }

    private static Dense OneFactor(int rows) =>
        ((Gaussian(rows, 1, 1) * Dense.Build.Dense(1, 8, 1)) + Gaussian(rows, 8, 2)).Map(x =>
            Math.Clamp(Math.Round(x) + 3, 1, 5)
        );
}
