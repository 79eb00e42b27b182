using MathNet.Numerics;
using Wynn.Runtime;

namespace Wynn.BinomialGlm;

/// <summary>
/// Repeated draws from one binomial, by inversion outward from the mode: about 1.6 standard deviations of steps each.
/// </summary>
internal readonly struct BinomialSampler
{
    private readonly double trials;
    private readonly double probability;
    private readonly double odds;
    private readonly double mode;
    private readonly double atMode;

    public BinomialSampler(double trials, LinkValue at)
    {
        this.trials = trials;
        probability = Math.Exp(at.LogSuccess);
        odds = Math.Exp(at.LogSuccess - at.LogFailure);
        mode = Math.Min(trials, Math.Floor((trials + 1) * probability));
        atMode =
            trials > 20_000
                ? 0
                : Math.Exp(
                    SpecialFunctions.BinomialLn((int)trials, (int)mode)
                        + (mode * at.LogSuccess)
                        + ((trials - mode) * at.LogFailure)
                );
    }

    public double Draw(SplitMix random)
    {
        if (atMode == 0)
        {
            return random.NextBinomial(trials, probability);
        }

        double left = random.NextDouble() - atMode;
        double above = atMode;
        double below = atMode;
        for (double high = mode, low = mode; left > 0 && above + below > 1e-18; )
        {
            above = high < trials ? above * odds * (trials - high) / ++high : 0;
            if ((left -= above) <= 0)
            {
                return high;
            }

            below = low > 0 ? below * low / (odds * (trials - --low)) : 0;
            if ((left -= below) <= 0)
            {
                return low;
            }
        }

        return mode;
    }
}
