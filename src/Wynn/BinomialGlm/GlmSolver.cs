using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.BinomialGlm;

internal enum GlmOutcome
{
    Converged,

    /// <summary>The likelihood has reached its limit, but some fitted probabilities run off to 0 or 1.</summary>
    Separated,
    IterationLimit,
}

/// <summary>
/// Maximises sum (successes log p + failures log (1 - p)), where link(p) = X b + offset, by Newton's method with step
/// halving. It allocates nothing per fit.
/// </summary>
internal sealed class GlmSolver(GlmDesign design, Link link, Arena arena)
{
    private const int MostSteps = 200,
        MostHalvings = 60,
        FlatStepsForSeparation = 3;

    private readonly Panel information = Panel.Allocate(arena, design.Rank, design.Rows.Width);
    private readonly Buffer<double> score = arena.Doubles(design.Rows.Width);
    private readonly Buffer<double> step = arena.Doubles(design.Rows.Width);

    /// <summary>The start of a fit, and its result.</summary>
    public Buffer<double> Coefficients { get; } = arena.Doubles(design.Rows.Width);

    public double LogLikelihood { get; private set; }

    public LinkValue At(int row) => LinkValue.At(link, design.Predictor(row, Coefficients));

    /// <summary>Starts at the least-squares fit of rough linear predictors, which makes up for offsets.</summary>
    public void Start(ReadOnlySpan<double> successes, ReadOnlySpan<double> failures)
    {
        Coefficients.Span.Clear();
        for (int i = 0; i < successes.Length; i++)
        {
            double odds = (successes[i] + 0.5) / (failures[i] + 0.5);
            double eta =
                link == Link.Cloglog ? Math.Log(Math.Log(1 + odds)) : Math.Log(odds) * (link == Link.Probit ? 0.5 : 1);
            Vectors.AddScaled(eta - (design.Offsets.Length > 0 ? design.Offsets[i] : 0), design.Rows[i], Coefficients);
        }
    }

    public GlmOutcome Fit(ReadOnlySpan<double> successes, ReadOnlySpan<double> failures)
    {
        Accumulate(successes, failures);
        for (int iteration = 0, flat = 0; iteration < MostSteps; iteration++)
        {
            // step = information^-1 score
            SmallCholesky.Factor(information, tolerance: 1e-14);
            score.Span.CopyTo(step);
            SmallCholesky.Solve(information, step);
            double gain = Vectors.Dot(score, step);
            double reach = LongestMove();

            // At a maximum the step vanishes with the gain. Under separation only the gain does, or the information
            // gives out.
            flat = gain < 1e-10 * (1 + (1e-3 * Math.Abs(LogLikelihood))) ? flat + 1 : 0;
            if (reach < 1e-9 || flat > FlatStepsForSeparation)
            {
                return reach > 1e-3 || HasLostRank() ? GlmOutcome.Separated : GlmOutcome.Converged;
            }

            // Far from the maximum, a full step can land where the likelihood is flat.
            Vectors.Scale(Math.Min(1, Math.Max(10, iteration * iteration) / reach), step, step);
            double floor = LogLikelihood - (1e-12 * (1 + Math.Abs(LogLikelihood)));
            Vectors.AddScaled(1, step, Coefficients);
            for (int halving = 0; !(Accumulate(successes, failures) >= floor) && halving < MostHalvings; halving++)
            {
                Vectors.Scale(0.5, step, step);
                Vectors.AddScaled(-1, step, Coefficients);
            }
        }

        return GlmOutcome.IterationLimit;
    }

    private bool HasLostRank()
    {
        bool lost = false;
        for (int s = 0; s < design.Rank; s++)
        {
            lost |= information[s, s] == 0;
        }

        return lost;
    }

    private double LongestMove()
    {
        double longest = 0;
        for (int i = 0; i < design.Rows.Rows; i++)
        {
            longest = Math.Max(longest, Math.Abs(Vectors.Dot(design.Rows[i], step)));
        }

        return longest;
    }

    // score = sum (yes up - no down) x, and information = sum curvature x x', from minus the second derivative.
    private double Accumulate(ReadOnlySpan<double> successes, ReadOnlySpan<double> failures)
    {
        score.Span.Clear();
        information.Span.Clear();
        double sum = 0;
        for (int i = 0; i < successes.Length; i++)
        {
            Cancellation.CheckAt(i);
            LinkValue at = At(i);
            double yes = successes[i];
            double no = failures[i];
            ReadOnlySpan<double> row = design.Rows[i];
            double curvature =
                (yes * at.Up * (at.Up - at.Bend)) + (no * at.Down * (link == Link.Cloglog ? 1 : at.Down + at.Bend));
            sum += (yes * at.LogSuccess) + (no * at.LogFailure);
            Vectors.AddScaled((yes * at.Up) - (no * at.Down), row, score);
            for (int s = 0; s < design.Rank; s++)
            {
                Vectors.AddScaled(curvature * row[s], row, information[s]);
            }
        }

        return LogLikelihood = sum;
    }
}
