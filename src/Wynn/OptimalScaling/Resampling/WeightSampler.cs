using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>Draws a bootstrap sample as new case weights for the caller's rows.</summary>
internal sealed class WeightSampler
{
    private readonly Sample sample;
    private readonly ReadOnlyMemory<double> weights;
    private readonly bool drawsCases;

    public WeightSampler(Sample sample, ReadOnlyMemory<double> weights, Resampling resampling)
    {
        (this.sample, this.weights) = (sample, weights);
        bool areCounts = weights.IsEmpty || (TensorPrimitives.IsIntegerAll(weights.Span) && sample.TotalWeight < 1e15);
        if (resampling == Resampling.Cases && !areCounts)
        {
            throw new InputException("resample is 'cases', but weights are not whole numbers; use 'rows' for sampling weights");
        }

        drawsCases = !weights.IsEmpty && areCounts && resampling != Resampling.Rows;
    }

    public void Draw(SplitMix random, Span<double> drawn)
    {
        drawn.Clear();
        double casesLeft = sample.TotalWeight, weightLeft = sample.TotalWeight;
        for (int i = 0; i < sample.Count; i++)
        {
            int row = sample.SourceRow(drawsCases ? i : random.Next(sample.Count));
            double weight = weights.IsEmpty ? 1 : weights.Span[row];
            drawn[row] += drawsCases ? Binomial(random, casesLeft, weight / weightLeft) : weight;
            (casesLeft, weightLeft) = (casesLeft - drawn[row], weightLeft - weight);
        }
    }

    // MathNet's sampler takes one draw per trial. The median of the trials' uniforms is a beta variate, and halves them.
    internal static double Binomial(SplitMix random, double trials, double probability)
    {
        double successes = 0;
        while (trials > 16 && probability < 1)
        {
            double rank = Math.Floor(trials / 2) + 1, median = Beta.Sample(random, rank, trials + 1 - rank);
            (successes, trials, probability) = median < probability
                ? (successes + rank, trials - rank, (probability - median) / (1 - median))
                : (successes, rank - 1, probability / median);
        }

        return successes + (probability >= 1 ? trials : MathNet.Numerics.Distributions.Binomial.Sample(random, probability, (int)trials));
    }
}
