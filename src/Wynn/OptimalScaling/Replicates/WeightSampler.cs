using System.Numerics.Tensors;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Replicates;

/// <summary>Draws a bootstrap sample as new case weights for the caller's rows.</summary>
internal sealed class WeightSampler
{
    // Tables of counts seldom have this many cases a row; weights that add up to a population mostly do.
    private const double SuspectMeanWeight = 100;

    private readonly Sample sample;
    private readonly ReadOnlyMemory<double> weights;
    private readonly bool drawsCases;

    public WeightSampler(Sample sample, ReadOnlyMemory<double> weights, Resampling resampling)
    {
        this.sample = sample;
        this.weights = weights;
        bool areCounts = weights.IsEmpty || (TensorPrimitives.IsIntegerAll(weights.Span) && sample.TotalWeight < 1e15);
        if (resampling == Resampling.Cases && !areCounts)
        {
            throw new InputException(
                $"{Named.Resampling} is 'cases', but {Named.Weights} are not whole numbers; "
                    + "use 'rows' for sampling weights"
            );
        }

        drawsCases = !weights.IsEmpty && areCounts && resampling != Resampling.Rows;
        double meanWeight = sample.TotalWeight / sample.Count;
        if (drawsCases && resampling == Resampling.Auto && meanWeight >= SuspectMeanWeight)
        {
            Warning =
                $"the weights are whole and average {meanWeight:N0}, and were taken as counts of {Size:N0} cases; "
                + "if they "
                + $"are sampling weights the intervals are far too narrow, so set {Named.Resampling} to 'rows', "
                + "or confirm with 'cases'";
        }
    }

    public Resampling Resampling => drawsCases ? Resampling.Cases : Resampling.Rows;

    /// <summary>The number of cases or rows in a draw.</summary>
    public double Size => drawsCases ? sample.TotalWeight : sample.Count;

    public string? Warning { get; }

    public void Draw(SplitMix random, Span<double> drawn)
    {
        drawn.Clear();
        if (drawsCases)
        {
            DrawCases(random, drawn);
            return;
        }

        ReadOnlySpan<double> given = weights.Span;
        for (int i = 0; i < sample.Count; i++)
        {
            int row = sample.SourceRow(random.Next(sample.Count));
            drawn[row] += given.IsEmpty ? 1 : given[row];
        }
    }

    // A multinomial draw, as a binomial one for each row out of the cases that are left.
    private void DrawCases(SplitMix random, Span<double> drawn)
    {
        double casesLeft = sample.TotalWeight;
        double weightLeft = sample.TotalWeight;
        for (int i = 0; i < sample.Count; i++)
        {
            int row = sample.SourceRow(i);
            double weight = weights.Span[row];
            drawn[row] = random.NextBinomial(casesLeft, weight / weightLeft);
            casesLeft -= drawn[row];
            weightLeft -= weight;
        }
    }
}
