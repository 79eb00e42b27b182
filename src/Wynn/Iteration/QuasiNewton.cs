using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Iteration;

/// <summary>
/// The default accelerator: L-BFGS that takes the map's own step as its preconditioned gradient. Every trial is
/// projected before it is evaluated and kept only if the loss does not rise; the plain step is the fallback.
/// </summary>
internal sealed class QuasiNewton(FixedPointDriver driver, Arena arena)
{
    private const int Memory = 8,
        MostFailures = 2;

    // The estimate of the remaining gain is optimistic, so it must undercut the tolerance by this factor.
    private const double Margin = 0.01;

    // Escapes are first tried when this share of the gain so far is left: polishing an optimum that will be left is
    // wasted.
    private const double RoughShare = 3e-4;
    private const double StretchFactor = 3;

    private readonly IFixedPointMap map = driver.Map;
    private readonly SecantMemory memory = new(driver.Map.Length, Memory, arena);
    private readonly Buffer<double> direction = arena.Doubles(driver.Map.Length);
    private Iterate current = new(driver.Map.Length, arena);
    private Iterate trial = new(driver.Map.Length, arena);
    private double startLoss;
    private double lastGain = double.PositiveInfinity;

    public bool Run(Span<double> point, ReadOnlySpan<double> image, double loss)
    {
        point.CopyTo(current.Point);
        image.CopyTo(current.Image);
        startLoss = loss;
        Complete(current, loss);
        bool converged = Search(RoughShare) && Search(0);
        current.Point.Span.CopyTo(point);
        return converged;
    }

    private double Goal(double share) =>
        Math.Max(Math.Max(Margin * driver.Tolerance, map.LossResolution), share * (startLoss - current.Loss));

    private bool Search(double share)
    {
        while (Descend(share))
        {
            if (!driver.HasBudget || !TryEscape(Math.Max(Goal(share), driver.Tolerance)))
            {
                return true;
            }
        }

        return false;
    }

    private bool Descend(double share)
    {
        double stretch = 1;
        for (int failures = 0; ; )
        {
            memory.Descend(map, current.Gradient, current.Curvature, direction);
            double promise = -stretch * Vectors.Dot(current.Gradient, direction);
            if (Math.Max(lastGain, promise) <= Goal(share))
            {
                return true;
            }

            if (!driver.HasBudget)
            {
                return false;
            }

            bool lastResort = memory.Count == 0 && stretch <= 1;
            Propose(plain: lastResort && stretch == 1, stretch);

            // A rejected trial teaches the model too.
            bool convex = memory.TryAdd(current.Point, trial.Point, current.Gradient, trial.Gradient);
            if (Judge())
            {
                // The model has failed and the plain step gains nothing: the gradient is down to its own error.
                if (failures >= MostFailures && lastGain <= Goal(share) && promise <= Goal(share) / Margin)
                {
                    return true;
                }

                // Where the loss curves downward, as it does leaving a saddle, the model is too timid.
                stretch = convex ? 1 : Math.Max(stretch, 1) * StretchFactor;
                failures = 0;
            }
            else if (lastResort)
            {
                // Either the map overshoots, or what is left is rounding.
                memory.Clear();
                stretch /= StretchFactor;
                lastGain = 0;
                if (promise <= Goal(share) / Margin)
                {
                    return true;
                }
            }
            else if (++failures < MostFailures)
            {
                stretch = convex ? 1 : 1 / StretchFactor;
            }
            else
            {
                memory.Clear();
                stretch = 1;
            }
        }
    }

    private void Propose(bool plain, double stretch)
    {
        Cancellation.Check(map.Length);
        (plain ? current.Image : current.Point).Span.CopyTo(trial.Point);
        if (!plain)
        {
            Vectors.AddScaled(stretch, direction, trial.Point);
            map.Project(trial.Point);
        }

        Complete(trial, map.Evaluate(trial.Point, trial.Image));
    }

    private bool TryEscape(double leastGain)
    {
        current.Point.Span.CopyTo(trial.Point);
        if (!map.TryEscape(trial.Point, leastGain))
        {
            return false;
        }

        Complete(trial, map.Evaluate(trial.Point, trial.Image));
        memory.Clear();
        return Judge();
    }

    private bool Judge()
    {
        bool accepted = trial.Loss <= current.Loss;
        if (accepted)
        {
            lastGain = current.Loss - trial.Loss;
            (current, trial) = (trial, current);
        }

        driver.Record(current.Loss, driver.Distance(current.Point, current.Image), accepted);
        return accepted;
    }

    private void Complete(Iterate iterate, double loss)
    {
        Cancellation.Check(map.Length);
        iterate.Loss = loss;
        map.GetCurvature(iterate.Curvature);
        map.GetGradient(iterate.Point, iterate.Image, iterate.Curvature, iterate.Gradient);
    }

    private sealed class Iterate(int length, Arena arena)
    {
        public Buffer<double> Point { get; } = arena.Doubles(length);

        public Buffer<double> Image { get; } = arena.Doubles(length);

        public Buffer<double> Curvature { get; } = arena.Doubles(length);

        public Buffer<double> Gradient { get; } = arena.Doubles(length);

        public double Loss { get; set; }
    }
}
