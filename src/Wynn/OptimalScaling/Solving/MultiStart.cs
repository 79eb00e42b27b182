using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>The copies of the active variables from the best start, how that start went, and the final loss of each start.</summary>
internal sealed record Optimum(Transformations Copies, IterationHistory History, double[] StartLosses);

/// <summary>Runs the iteration from each start and keeps the lowest loss; the earlier start wins a tie.</summary>
internal sealed class MultiStart(Design design, NonlinearPcaOptions options, ICrossProduct product, NonlinearPcaModel? warmStart)
{
    public Optimum Run(Arena arena, Job job)
    {
        Transformations best = Transformations.OfActiveCopies(design, arena);
        double[] losses = new double[options.Starts];
        if (options.Starts == 1)
        {
            return new Optimum(best, RunOne(0, best, product, losses, job), losses);
        }

        var gate = new Lock();
        (int Start, IterationHistory History)? leader = null;
        int finished = 0;
        job.For(options.Starts, double.PositiveInfinity, start =>
        {
            job.Report("starts", Volatile.Read(ref finished), options.Starts);
            using var own = new Arena();
            Job nested = job.Nested();
            Transformations copies = Transformations.OfActiveCopies(design, own);
            IterationHistory history = RunOne(start, copies, product.Share(own, nested), losses, nested);
            lock (gate)
            {
                if (leader is not { Start: var other } || (losses[start], start).CompareTo((losses[other], other)) < 0)
                {
                    copies.State.Span.CopyTo(best.State);
                    leader = (start, history);
                }

                finished++;
            }
        });
        return new Optimum(best, leader!.Value.History, losses);
    }

    private IterationHistory RunOne(int start, Transformations copies, ICrossProduct ownProduct, double[] losses, Job job)
    {
        using var arena = new Arena();
        ScalingMap map = options is { Method: Method.Princals, Accelerator: not Accelerator.Auto }
            ? new PrincalsMap(design, options, ownProduct, arena, job)
            : new PrincipalsMap(design, options, ownProduct, arena, job);
        Buffer<double> point = arena.Doubles(map.Length);
        FillStart(start, copies);
        map.Start(copies, point);
        IterationHistory history = FixedPointDriver.Run(map, point, options.Accelerator, options.Tolerance, options.MaxEvaluations, job);
        map.Finish(point, copies);
        losses[start] = history.Trace[^1].Loss;
        return history with { Converged = history.Converged && map.IsExact };
    }

    private void FillStart(int start, Transformations copies)
    {
        var random = new SplitMix(options.Seed, start);
        for (int j = 0; j < design.Variables.Length; j++)
        {
            Variable variable = design.Variables[j];
            for (int c = 0; c < copies.ColumnsOf(j); c++)
            {
                Buffer<double> copy = copies.Copy(j, c);
                if (warmStart?.Variables[j] is { } earlier && c < earlier.Copies)
                {
                    Buffer<double> values = variable.Cells.Column.Values;
                    variable.ProjectFunction(category => earlier.Evaluate(category < values.Length ? values[category] : double.NaN, c), copy);
                    continue;
                }

                for (int k = 0; k < copy.Length && start > 0; k++)
                {
                    copy[k] = random.NextDouble() - 0.5;
                }

                // Noise alone projects onto an order as one or two jumps, a poor start.
                Vectors.Normalize(copy);
                Vectors.AddScaled(c == 0 && (start == 0 || variable.HasCone) ? 1 : 0, variable.Standardized, copy);
            }
        }
    }
}
