using System.Numerics.Tensors;
using Wynn.Runtime;

namespace Wynn.Iteration;

/// <summary>
/// Runs a map to its fixed point, and holds what every accelerator shares: the budget, the tolerance and the trace.
/// </summary>
internal sealed class FixedPointDriver
{
    private readonly List<TraceEntry> trace;
    private readonly double tolerance;
    private readonly int mostEvaluations;
    private readonly Job job;
    private double lastStep;

    private FixedPointDriver(IFixedPointMap map, double tolerance, int mostEvaluations, Job job)
    {
        Map = map;
        this.tolerance = tolerance;
        this.mostEvaluations = mostEvaluations;
        this.job = job;
        trace = new List<TraceEntry>(Math.Min(mostEvaluations, 1024));
    }

    public IFixedPointMap Map { get; }

    public double Tolerance => tolerance * Map.ToleranceUnit;

    public bool HasBudget => trace.Count < mostEvaluations;

    public static void Validate(double tolerance, int mostEvaluations)
    {
        InputException.ThrowUnless(
            tolerance is >= 0 and <= 1e100,
            $"{Named.Tolerance} is {tolerance}; give a tolerance from 0 to 1e100"
        );
        InputException.ThrowUnless(
            mostEvaluations >= 1,
            $"{Named.MaxEvaluations} is {mostEvaluations}; give at least 1"
        );
    }

    /// <summary>Moves <paramref name="point"/> from a feasible start to a feasible solution.</summary>
    public static IterationHistory Run(
        IFixedPointMap map,
        Span<double> point,
        Accelerator accelerator,
        double tolerance,
        int mostEvaluations,
        Job job
    )
    {
        using var arena = new Arena();
        var driver = new FixedPointDriver(map, tolerance, mostEvaluations, job);
        Buffer<double> image = arena.Doubles(map.Length);
        double loss = map.Evaluate(point, image);
        driver.lastStep = driver.Distance(point, image);
        bool converged = accelerator switch
        {
            Accelerator.None => driver.Iterate(point, image, loss),
            Accelerator.VectorEpsilon => VectorEpsilon.Run(driver, point, image, arena),
            _ => new QuasiNewton(driver, arena).Run(point, image, loss),
        };
        return new IterationHistory(driver.trace, converged);
    }

    public double Distance(ReadOnlySpan<double> from, ReadOnlySpan<double> to) =>
        from.IsEmpty ? 0 : Map.NormScale * TensorPrimitives.Distance(from, to);

    public void Record(double loss, double step, bool accepted = true)
    {
        if (!double.IsFinite(loss))
        {
            throw new ArithmeticException("the loss is not finite");
        }

        trace.Add(new TraceEntry(loss, step, lastStep > 0 ? step / lastStep : 0, accepted));
        lastStep = step;
        job.Report("iterating", trace.Count, mostEvaluations);
    }

    private bool Iterate(Span<double> point, Span<double> image, double loss)
    {
        while (HasBudget)
        {
            image.CopyTo(point);
            double previous = loss;
            loss = Map.Evaluate(point, image);
            Record(loss, Distance(point, image));
            if (Math.Abs(previous - loss) < Math.Max(Tolerance, Map.LossResolution))
            {
                return true;
            }
        }

        return false;
    }
}
