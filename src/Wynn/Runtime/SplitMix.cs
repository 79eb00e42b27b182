using MathNet.Numerics.Distributions;

namespace Wynn.Runtime;

/// <summary>
/// SplitMix64, one stream per (seed, task): results depend neither on the thread count nor on the .NET
/// version, whose seeded Random makes no such promise.
/// </summary>
internal sealed class SplitMix(long seed, long stream) : Random
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong state = Mix(Mix((ulong)seed + Increment) + (ulong)stream);

    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public override double NextDouble() => Sample();

    public override int Next(int maxValue) => (int)(Sample() * maxValue);

    // MathNet's sampler takes one draw per trial. The median of the trials' uniforms is a beta variate, and halves
    // them.
    public double NextBinomial(double trials, double probability)
    {
        double successes = 0;
        while (trials > 16 && probability < 1)
        {
            double rank = Math.Floor(trials / 2) + 1;
            double median = Beta.Sample(this, rank, trials + 1 - rank);
            (successes, trials, probability) =
                median < probability
                    ? (successes + rank, trials - rank, (probability - median) / (1 - median))
                    : (successes, rank - 1, probability / median);
        }

        return successes + (probability >= 1 ? trials : Binomial.Sample(this, probability, (int)trials));
    }

    protected override double Sample() => (Mix(state += Increment) >> 11) * (1.0 / (1L << 53));
}
