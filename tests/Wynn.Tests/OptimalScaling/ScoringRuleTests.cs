using CsCheck;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

public class ScoringRuleTests
{
    private static readonly Gen<(int Seed, NonlinearPcaOptions Options)> Fits = Gen.Select(
        Gen.Int[1, 1000],
        Checks.OneOf(Level.Ordinal, Level.Numeric, Level.Nominal, Level.MultipleNominal),
        Checks.OneOf(MissingRule.Category, MissingRule.Mean, MissingRule.Average, MissingRule.Passive),
        Checks.OneOf(RotationMethod.None, RotationMethod.Varimax, RotationMethod.Promax),
        (seed, level, rule, rotation) => (seed, Surveys.All(level) with { Missing = rule, Rotation = rotation })
    );

    [Fact]
    public void ARowsPointsAddUpToItsScores() => Fits.ForAll(25, drawn =>
        {
            Dense data = Surveys.Items(120, 5, 4, drawn.Seed, missing: 0.1);
            NonlinearPcaModel model = NonlinearPca.Fit(data.ToTable(), drawn.Options).Model;
            AnswerPoints[] columns =
            [
                .. Enumerable.Range(0, 5).Select(j => ScoringRule.Points(model, j, [1, 2, 3, 4])),
            ];
            double? Point(int row, int j, int s) =>
                double.IsNaN(data[row, j])
                    ? columns[j].Missing?[s]
                    : columns[j].Points[Array.IndexOf(columns[j].Values, data[row, j]), s];
            Dense sums = Dense.Build.Dense(120, 2, (i, s) =>
                5 * Enumerable.Range(0, 5).Average(j => Point(i, j, s))!.Value
            );
            Checks.Close(model.Apply(data).Scores, sums, 1e-10);
        });

    [Fact]
    public void TheModelAloneGivesTheLoadingsAndVariancesOfItsFit() => Fits.ForAll(25, drawn =>
        {
            NonlinearPcaResult fit = NonlinearPca.Fit(
                Surveys.Items(120, 5, 4, drawn.Seed, 0.1).ToTable(),
                drawn.Options
            );
            var copies = LoadingsTable.OfCopies(fit.Model);
            Checks.Close(fit.Loadings.ToDense(), copies.Entries.ToDense(), 1e-8);
            Checks.Close(fit.Eigenvalues.Sum(), copies.Communalities.Sum(), 1e-8);
            Checks.Close(
                fit.VarianceAccountedFor.ToDense(),
                LoadingsTable.OfColumns(fit.Model).Entries.ToDense(),
                1e-8
            );
        });

    [Fact]
    public void PooledCategoriesComeBackAsTheOneNearerTheMean()
    {
        // The second column cannot tell 1 from 2 in the first, nor 4 from 5.
        double[] first = [1, 2, 3, 4, 5];
        double[] second = [1, 0, 2, 4, 3];
        Dense data = Dense.Build.DenseOfColumnArrays(first, second);
        NonlinearPcaOptions options = new() { Dimensions = 1, Variables = [new(), new() { Level = Level.Numeric }] };
        NonlinearPcaModel model = NonlinearPca.Fit(data.ToTable(), options).Model;
        double[] values = new double[6];
        Reconstruction.Run(
            model,
            (double[])[-9, 0.1, 9],
            [
                [],
                [0, 2, 4],
            ],
            values
        );
        Assert.Equal([2, 3, 4, 0, 2, 4], values);
    }
}
