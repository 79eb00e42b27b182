using Wynn.Data;
using Wynn.VariableSelection;

namespace Wynn.Tests;

public class ShortlistTests
{
    [Theory]
    [InlineData(Direction.Backward, Criterion.Proportion)]
    [InlineData(Direction.BackwardForward, Criterion.RV)]
    [InlineData(Direction.Forward, Criterion.Proportion)]
    public void TheShortlistFindsThePathOfTheFullSearchInFewerFits(Direction direction, Criterion criterion)
    {
        Dense answers = ((Gaussian(400, 2, 1) * Gaussian(2, 32, 2)) + Gaussian(400, 32, 3)).Map(value =>
            Math.Clamp(Math.Round(value), -1, 1)
        );
        var table = new Table([.. answers.ToColumnArrays().Select((column, j) => new Column($"{j}", column))]);
        var options = new SelectionOptions
        {
            Direction = direction,
            Criterion = criterion,
            Smooth = 0,
        };
        SelectionResult full = VariableSelector.Select(table, options with { FitsEveryCandidate = true });
        SelectionResult quick = VariableSelector.Select(table, options, new() { Threads = 1 });
        Assert.Equal(full.Path.Select(fit => fit.Subset), quick.Path.Select(fit => fit.Subset));
        Close([.. full.Path.Select(fit => fit.Value)], [.. quick.Path.Select(fit => fit.Value)], 1e-12);
        Assert.InRange(quick.Fits, 1, 0.6 * full.Fits);
        Assert.Equal(quick.Fits, VariableSelector.Select(table, options, new() { Threads = 3 }).Fits);
    }

    [Fact]
    public void PoorForecastsLengthenTheList()
    {
        double[] held = [.. Enumerable.Range(0, 40).Select(k => -0.01 * k)];
        int[] variables = [.. Enumerable.Range(0, 40)];
        var shortlist = new Shortlist();
        int Fitted(Func<int, double> gain) =>
            shortlist
                .Evaluate(held, variables, batch => [.. batch.Select(k => held[k] + gain(k))])
                .Count(double.IsFinite);

        Assert.Equal(40, Fitted(_ => 0));
        Assert.Equal(4, Fitted(_ => 0));
        Assert.Equal(40, Fitted(k => k % 2));
    }
}
