using MathNet.Numerics;

namespace Wynn.BinomialGlm;

/// <summary>The function of a probability p that is linear in the covariates.</summary>
public enum Link
{
    /// <summary>log(p / (1 - p)).</summary>
    Logit,

    /// <summary>The normal quantile of p.</summary>
    Probit,

    /// <summary>log(-log(1 - p)).</summary>
    Cloglog,
}

/// <summary>A link at one linear predictor, as logarithms and ratios that stay accurate in both tails.</summary>
/// <param name="Up">The derivative of log p.</param>
/// <param name="Down">Minus the derivative of log (1 - p).</param>
/// <param name="Bend">The second derivative of p over its first.</param>
internal readonly record struct LinkValue(double LogSuccess, double LogFailure, double Up, double Down, double Bend)
{
    public static LinkValue At(Link link, double eta) =>
        link switch
        {
            Link.Logit => Logit(eta),
            Link.Probit => Probit(eta),
            _ => Cloglog(Math.Min(eta, 300)),
        };

    private static LinkValue Logit(double eta)
    {
        double odds = Math.Exp(-Math.Abs(eta));
        double likely = 1 / (1 + odds);
        double logLikely = odds < 1e-8 ? -odds : Math.Log(likely);
        return new LinkValue(
            logLikely,
            logLikely - Math.Abs(eta),
            odds * likely,
            likely,
            (odds - 1) * likely
        ).MirroredIf(eta < 0);
    }

    private static LinkValue Probit(double eta)
    {
        double z = Math.Abs(eta);
        double logDensity = (-z * z / 2) - Constants.LogSqrt2Pi;
        double density = Math.Exp(logDensity);

        // Beyond 30 the tail nears underflow, and the series for its ratio to the density is good to 1e-12.
        double q = 1 / (z * z);
        double tail = SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2;
        double ratio = z < 30 ? tail / density : (1 - (q * (1 - (3 * q * (1 - (5 * q * (1 - (7 * q)))))))) / z;
        return new LinkValue(
            tail < 1e-8 ? -tail : Math.Log(1 - tail),
            logDensity + Math.Log(ratio),
            density / (1 - tail),
            1 / ratio,
            -z
        ).MirroredIf(eta < 0);
    }

    private static LinkValue Cloglog(double eta)
    {
        double hazard = Math.Exp(eta);
        double failure = Math.Exp(-hazard);
        return hazard < 1e-5
            ? new LinkValue(eta - (hazard / 2), -hazard, 1 - (hazard / 2), hazard, 1 - hazard)
            : new LinkValue(
                failure < 1e-8 ? -failure : Math.Log(1 - failure),
                -hazard,
                hazard * failure / (1 - failure),
                hazard,
                1 - hazard
            );
    }

    private LinkValue MirroredIf(bool mirrors) => mirrors ? new(LogFailure, LogSuccess, Down, Up, -Bend) : this;
}
