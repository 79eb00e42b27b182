namespace Wynn.LowRank;

/// <summary>
/// One way to shrink eigenvalues: those past the rank move a share of the way to their mean, and all get a ridge. A
/// share of 1 is probabilistic PCA, and a share of 0 is ridge regression of each column on the others.
/// </summary>
internal readonly record struct ShrinkageRule(int Rank, double Share, double Ridge)
{
    public double[] Apply(double[] values)
    {
        double noise = 0;
        for (int s = Rank; s < values.Length; s++)
        {
            noise += values[s] / (values.Length - Rank);
        }

        double[] shrunk = new double[values.Length];
        for (int s = 0; s < values.Length; s++)
        {
            shrunk[s] = Ridge + (s < Rank ? values[s] : (Share * noise) + ((1 - Share) * values[s]));
        }

        return shrunk;
    }
}

/// <summary>An average of rules, with weights that sum to 1.</summary>
internal sealed class Shrinkage(IReadOnlyList<(ShrinkageRule Rule, double Weight)> parts)
{
    private IReadOnlyList<(ShrinkageRule Rule, double Weight)> Parts => parts;

    /// <summary>The average that lies a share of the way from this one to another.</summary>
    public Shrinkage Towards(Shrinkage other, double share) =>
        new([
            .. parts.Select(part => (part.Rule, (1 - share) * part.Weight)).Where(_ => share < 1),
            .. other.Parts.Select(part => (part.Rule, share * part.Weight)),
        ]);

    /// <summary>
    /// Averages the precisions, each in units of its own mean, so that what is averaged is the rules' predictions.
    /// </summary>
    public double[] Apply(double[] values)
    {
        double[] precisions = new double[values.Length];
        double unit = 0;
        foreach ((ShrinkageRule rule, double weight) in parts)
        {
            double[] shrunk = rule.Apply(values);
            double share = weight / shrunk.Average(variance => 1 / variance);
            unit += share;
            for (int s = 0; s < values.Length; s++)
            {
                precisions[s] += share / shrunk[s];
            }
        }

        return Array.ConvertAll(precisions, precision => unit / precision);
    }
}
