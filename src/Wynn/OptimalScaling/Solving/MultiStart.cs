using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>The copies of the active variables from the best start, how that start went, and the final loss of each start.</summary>
internal sealed record Optimum(Transformations Copies, IterationHistory History, double[] StartLosses);

/// <summary>Runs the iteration from the standardised data or an earlier fit, and from any random starts.</summary>
internal sealed class MultiStart(
    Design design,
    NonlinearPcaOptions options,
    ICrossProduct product,
    NonlinearPcaModel? warmStart
)
{
    public Optimum Run(Arena arena, Job job)
    {
        ((double[] state, IterationHistory history), double[] losses) = BestOfStarts.Run(options.Starts, job, RunOne);
        Transformations best = Transformations.OfActiveCopies(design, arena);
        state.CopyTo(best.State.Span);
        return new Optimum(best, history, losses);
    }

    private ((double[] State, IterationHistory History) Solution, double Loss) RunOne(int start, Job job)
    {
        using var arena = new Arena();
        ICrossProduct ownProduct = options.Starts == 1 ? product : product.Share(arena, job);
        ScalingMap map = options is { Method: Method.Princals, Accelerator: not Accelerator.Auto }
            ? new PrincalsMap(design, options, ownProduct, arena, job)
            : new PrincipalsMap(design, options, ownProduct, arena, job);
        Transformations copies = Transformations.OfActiveCopies(design, arena);
        Buffer<double> point = arena.Doubles(map.Length);
        FillStart(start, copies);
        map.Start(copies, point);
        IterationHistory history = FixedPointDriver.Run(
            map,
            point,
            options.Accelerator,
            options.Tolerance,
            options.MaxEvaluations,
            job
        );
        map.Finish(point, copies);
        return (
            ([.. copies.State.Span], history with { Converged = history.Converged && map.IsExact }),
            history.Trace[^1].Loss
        );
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
                    variable.ProjectFunction(
                        category => earlier.Evaluate(category < values.Length ? values[category] : double.NaN, c),
                        copy
                    );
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
