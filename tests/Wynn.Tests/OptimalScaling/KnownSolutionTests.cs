using Wynn.Iteration;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

/// <summary>Cases that a single decomposition solves.</summary>
public class KnownSolutionTests
{
    [Theory]
    [InlineData(40, 5)]
    [InlineData(3000, 30)]
    [InlineData(12, 90)]
    public void NumericDataGiveLinearPca(int rows, int columns)
    {
        Dense data = (Gaussian(rows, columns, 1) * Gaussian(columns, columns, 2) * 1e-3) + 1e3,
            x = PlainAls.Start(data);
        NonlinearPcaResult fit = NonlinearPca.Fit(
            data.ToTable(),
            Surveys.All(Level.Numeric, 3) with
            {
                WantsSpectrum = true,
                WantsCorrelations = true,
            }
        );
        Close(x.TransposeThisAndMultiply(x) / rows, fit.Correlations!.ToDense(), 1e-8);
        Close(Eigenvalues(x.TransposeThisAndMultiply(x) / rows), fit.Spectrum!, 1e-8);
        Close(PlainAls.Fitted(x, 3), fit.Model.Apply(data).Scores * fit.Loadings.ToDense().Transpose(), 1e-7);
    }

    [Theory]
    [InlineData(Accelerator.Auto, 0)]
    [InlineData(Accelerator.None, 0)]
    [InlineData(Accelerator.VectorEpsilon, 0)]
    [InlineData(Accelerator.Auto, 0.15)]
    [InlineData(Accelerator.None, 0.15)]
    public void MultipleNominalDataGiveCorrespondenceAnalysisOfTheIndicatorMatrix(
        Accelerator accelerator,
        double missing
    )
    {
        // With passive missing values, that is the indicator matrix with rows of zeros.
        Dense data = Surveys.Items(150, 7, 5, seed: 3, missing),
            g = data.EnumerateColumns().Select(Surveys.Indicator).Aggregate((a, b) => a.Append(b));
        DenseVector rowSums = g.RowSums(),
            columnSums = g.ColumnSums();
        var svd = g.MapIndexed((i, k, x) => x / Math.Sqrt(rowSums[i] * columnSums[k])).Svd();
        NonlinearPcaResult fit = NonlinearPca.Fit(
            data.ToTable(),
            Surveys.All(Level.MultipleNominal, 3) with
            {
                Accelerator = accelerator,
                Method = Method.Princals,
                Missing = MissingRule.Passive,
                Tolerance = 1e-15,
            }
        );
        Close(svd.S.Skip(1).Take(3).Select(s => 7 * s * s), fit.Eigenvalues, 1e-9);
        Dense scores = svd
            .U.SubMatrix(0, 150, 1, 3)
            .MapIndexed((i, _, u) => Math.Abs(u) * Math.Sqrt(150 * 7 / rowSums[i]));
        Close(scores, fit.Model.Apply(data).Scores.PointwiseAbs(), 1e-4);
    }

    [Fact]
    public void PassiveCellsTakeNoPartInTheLoss()
    {
        Dense data = Surveys.Items(120, 6, 4, seed: 4, missing: 0.2);
        NonlinearPcaResult fit = NonlinearPca.Fit(
            data.ToTable(),
            Surveys.All(Level.Ordinal) with
            {
                Missing = MissingRule.Passive,
            }
        );
        (Dense z, Dense x) = fit.Model.Apply(data);
        Dense a = fit.Loadings.ToDense();
        double loss = data.EnumerateIndexed()
            .Where(cell => !double.IsNaN(cell.Item3))
            .Sum(cell => Math.Pow((z.Row(cell.Item1) - (x[cell.Item1, cell.Item2] * a.Row(cell.Item2))).L2Norm(), 2));
        Close(loss / (120 * 6 * 2), fit.MeetLoss, 1e-12);
    }

    [Fact]
    public void AlphaOfOneNumericDimensionIsCronbachsForTheWeightedItems()
    {
        Dense data = Surveys.Items(200, 6, 5, seed: 6);
        NonlinearPcaResult fit = NonlinearPca.Fit(data.ToTable(), Surveys.All(Level.Numeric, 1));
        Dense items = PlainAls.Start(data) * Dense.Build.DenseOfDiagonalVector(fit.Loadings.ToDense().Column(0));
        Close(6.0 / 5 * (1 - Math.Pow(items.FrobeniusNorm() / items.RowSums().L2Norm(), 2)), fit.Alpha[0], 1e-10);
    }

    [Fact]
    public void ASupplementaryVariableChangesNothingAndIsScaledToTheScores()
    {
        Dense data = Surveys.Items(150, 6, 5, seed: 7);
        NonlinearPcaResult without = NonlinearPca.Fit(data.RemoveColumn(5).ToTable(), Surveys.All(Level.Ordinal));
        VariableOptions[] variables = [.. Enumerable.Range(0, 6).Select(j => new VariableOptions { Active = j < 5 })];
        NonlinearPcaResult with = NonlinearPca.Fit(
            data.ToTable(),
            Surveys.All(Level.Ordinal) with
            {
                Variables = variables,
            }
        );
        (Dense z, Dense x) = with.Model.Apply(data);
        Close(without.Model.Apply(data.RemoveColumn(5)).Scores, z, 1e-6);

        double best = Enumerable
            .Range(0, 720)
            .Select(k => z * DenseVector.Build.Dense([Math.Cos(k * Math.PI / 360), Math.Sin(k * Math.PI / 360)]))
            .Select(target =>
                z.TransposeThisAndMultiply(PlainAls.Scale(data.Column(5), Level.Ordinal, target)).L2Norm() / 150
            )
            .Where(double.IsFinite)
            .Max();
        Close(best, z.TransposeThisAndMultiply(x.Column(5)).L2Norm() / 150, 1e-6);
    }
}
