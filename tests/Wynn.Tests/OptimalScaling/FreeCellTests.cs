using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

public class FreeCellTests
{
    // Each row misses one cell, too few to hold a dimension, so there is one optimum. Some rows repeat.
    private static Dense OneGapPerRow()
    {
        Dense data = Surveys.Items(2300, 8, 4, seed: 5, signal: 1.5);
        return data.MapIndexed((i, j, x) => j == 1 + (i % 7) ? double.NaN : x).Stack(data.SubMatrix(0, 50, 0, 8));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void TheSearchEndsWhereThePlainIterationDoes(int dimensions, bool mixed)
    {
        Dense data = OneGapPerRow();
        data.SetColumn(0, data.Column(0) + Gaussian(data.RowCount, 1, 1).Column(0));
        VariableOptions[] kinds =
        [
            new() { Level = Level.Numeric },
            new() { Degree = 2 },
            new() { Level = Level.Nominal },
            new(),
        ];
        var options = new NonlinearPcaOptions
        {
            Dimensions = dimensions,
            Missing = MissingRule.Multiple,
            Weights = mixed ? Enumerable.Range(0, data.RowCount).Select(i => 0.5 + (i % 3)).ToArray() : default,
            Variables = [.. Enumerable.Range(0, 8).Select(j => j == 0 || mixed ? kinds[j % 4] : new())],
        };
        using var arena = new Arena();
        Assert.True(FreeCellSearch.Suits(new Design(data.ToTable(), options, arena, new Job()), options));

        NonlinearPcaResult fit = NonlinearPca.Fit(data.ToTable(), options, new() { Threads = 1 });
        NonlinearPcaResult plain = NonlinearPca.Fit(
            data.ToTable(),
            options with
            {
                Accelerator = Iteration.Accelerator.None,
            }
        );
        Assert.True(fit.History.Converged);
        Close(plain.Loss, fit.Loss, 1e-6);
        Close(fit.Loss, fit.History.Trace[^1].Loss, 1e-6);
        Close(plain.Model.Apply(data).Transformed, fit.Model.Apply(data).Transformed, 1e-3);
        Assert.Equal(
            fit.Model.ToArray(),
            NonlinearPca.Fit(data.ToTable(), options, new() { Threads = 3 }).Model.ToArray()
        );
    }

    [Fact]
    public void TheRowsThatMissMostBetweenThemAreFound()
    {
        Dense data = Surveys.Items(120, 70, 3, seed: 1, missing: 0.1);
        int Missed(int a, int b) =>
            data.Row(a).Zip(data.Row(b)).Count(cells => double.IsNaN(cells.First + cells.Second));
        int most = Enumerable.Range(0, 120).Max(a => Enumerable.Range(0, a + 1).Max(b => Missed(a, b)));

        using var arena = new Arena();
        var job = new Job();
        var patterns = new MissingPatterns(new Design(data.ToTable(), new(), arena, job), arena, job);
        int[] found = patterns.Improve([0, 1])!;
        Assert.Equal(most, Missed(found[0], found[1]));
        Assert.Null(patterns.Improve(found));
    }

    [Fact]
    public void RowsThatHoldTheDimensionsAreReported()
    {
        Dense data = Surveys.Items(900, 12, 4, seed: 2, missing: 0.25, signal: 0.3);
        NonlinearPcaResult fit = NonlinearPca.Fit(data.ToTable(), new() { Missing = MissingRule.Multiple });
        Dense transformed = fit.Model.Apply(data).Transformed;
        double[] eigenvalues = Eigenvalues(transformed.TransposeThisAndMultiply(transformed) / 900);
        Close(900 * eigenvalues[2..].Sum(), fit.Loss, 1e-6);
        Assert.Contains(fit.Findings, finding => finding.Kind == "few_rows");
    }
}
