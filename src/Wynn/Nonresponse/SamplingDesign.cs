using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>The design weights, and the stages of sampling that replicates imitate.</summary>
internal sealed class SamplingDesign
{
    public SamplingDesign(SurveySample sample, Span<double> scratch)
    {
        InputException.ThrowUnless(
            sample.Inclusion.IsEmpty || sample.Weights.IsEmpty,
            $"{Named.Weights} and {Named.Inclusion} are both given; give one of them"
        );
        IReadOnlyList<SamplingStage> given =
            sample.Stages.Count > 0 || sample.Weights.IsEmpty ? sample.Stages : [new()];
        foreach (SamplingStage stage in given)
        {
            Stages.Add(new Stage(stage, Stages.LastOrDefault(), scratch));
        }

        Weights =
            !sample.Inclusion.IsEmpty ? FromInclusion(sample.Inclusion.Span, scratch.Length)
            : !sample.Weights.IsEmpty ? CheckWeights(sample.Weights.Span, scratch.Length)
            : FromFractions(scratch.Length);
    }

    public double[] Weights { get; }

    /// <summary>Empty if only the inclusion probabilities are known.</summary>
    public List<Stage> Stages { get; } = [];

    public double DegreesOfFreedom =>
        Stages.Select(stage => stage.DegreesOfFreedom).FirstOrDefault(count => count > 0, double.PositiveInfinity);

    /// <summary>A replicate's multipliers of the units, of mean 1, which stand for the sampling.</summary>
    public double[] DrawMultipliers(SplitMix random)
    {
        if (Stages.Count == 0)
        {
            return DrawUnits(random);
        }

        double[] multipliers = new double[Weights.Length];
        Array.Fill(multipliers, 1);
        Stages.ForEach(stage => stage.Resample(random, multipliers));
        return multipliers;
    }

    /// <summary>The share of a unit's response variance that the sampling multipliers leave out.</summary>
    public double Unexplained(int unit) => Stages.Count == 0 ? 1 / Weights[unit] : Stages[^1].Unexplained(unit);

    /// <summary>0 or 1 + variance, with mean 1.</summary>
    public static double Multiplier(double variance, SplitMix random) =>
        random.NextDouble() * (1 + variance) < variance ? 0 : 1 + variance;

    private static double[] FromInclusion(ReadOnlySpan<double> inclusion, int rows)
    {
        InputException.ThrowUnless(
            inclusion.Length == rows,
            $"{Named.Inclusion} has {inclusion.Length} entries; give one for each of the {rows} rows"
        );
        double[] weights = new double[rows];
        for (int i = 0; i < rows; i++)
        {
            weights[i] = inclusion[i] is > 1e-100 and <= 1
                ? 1 / inclusion[i]
                : throw new InputException(
                    $"{Named.Inclusion} is {inclusion[i]} in row {i + 1}; "
                        + "give inclusion probabilities above 0 and at most 1, "
                        + "not weights"
                );
        }

        return weights;
    }

    private static double[] CheckWeights(ReadOnlySpan<double> given, int rows)
    {
        InputException.ThrowUnless(
            given.Length == rows,
            $"{Named.Weights} has {given.Length} entries; give one for each of the {rows} rows"
        );
        double[] weights = given.ToArray();
        int bad = Array.FindIndex(weights, weight => weight is not (> 1e-100 and < 1e100));
        return bad < 0
            ? weights
            : throw new InputException(
                $"{Named.Weights} is {weights[bad]} in row {bad + 1}; give positive design weights"
            );
    }

    private double[] FromFractions(int rows)
    {
        double[] weights = new double[rows];
        Array.Fill(weights, 1);
        foreach (Stage stage in Stages)
        {
            for (int unit = 0; unit < rows; unit++)
            {
                weights[unit] /= stage.Fraction(unit) > 0 ? stage.Fraction(unit) : 1;
            }
        }

        return weights;
    }

    // Each unit has a multiplier of variance 1 - pik.
    private double[] DrawUnits(SplitMix random)
    {
        double Unsampled(int unit) => 1 - (1 / Weights[unit]);
        double[] drawn = [.. Weights.Select((_, unit) => Multiplier(Unsampled(unit), random))];

        // The sample size is fixed, so take any excess back, most from the units least sure to be drawn.
        double room = drawn.Select((mass, unit) => mass * Unsampled(unit)).Sum();
        double excess = room > 0 ? (drawn.Sum() - Weights.Length) / room : 0;
        return [.. drawn.Select((mass, unit) => mass * (1 - (excess * Unsampled(unit))))];
    }
}
