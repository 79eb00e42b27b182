using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.FreeCells;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Starting;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Fitting;

/// <summary>The active copies from the best start, how that start went, and the final loss of each start.</summary>
internal sealed record Optimum(Transformations Copies, IterationHistory History, double[] StartLosses)
{
    public ReplayResult? Replay { get; init; }

    /// <summary>The exact PCA of the copies, as they are finally oriented, if it is known already.</summary>
    public ComponentSolver? Components { get; init; }
}

/// <summary>Iterates from the standardised data, given scores or an earlier fit, and from any random starts.</summary>
internal sealed class MultiStart(
    Design design,
    NonlinearPcaOptions options,
    ICrossProduct product,
    NonlinearPcaModel? warmStart
)
{
    // From given scores the plain iteration chooses the basin; the accelerator might jump to another.
    private const double LeadInTolerance = 1e-6;
    private const int MostLeadInSteps = 1000;

    public Optimum Run(Arena arena, Job job)
    {
        if (options.Replay is { } replay)
        {
            return Follow(replay, arena, job);
        }

        if (!design.CanScale && options.Accelerator == Accelerator.Auto)
        {
            return SolveLinear(arena, job);
        }

        ((double[] state, IterationHistory history), double[] losses) = BestOfStarts.Run(options.Starts, job, RunOne);
        Transformations best = Transformations.OfActiveCopies(design, arena);
        state.CopyTo(best.State.Span);
        return new Optimum(best, history, losses);
    }

    // With nothing to scale, every start is the optimum.
    private Optimum SolveLinear(Arena arena, Job job)
    {
        job.Report("iterating", 0, options.MaxEvaluations);
        Transformations copies = Transformations.OfActiveCopies(design, arena);
        for (int j = 0; j < design.Variables.Length; j++)
        {
            if (design.Variables[j].IsActive)
            {
                design.Variables[j].Standardized.Span.CopyTo(copies.Copy(j, 0));
            }
        }

        var components = new ComponentSolver(design, copies, product, arena, job);
        double loss = LossScale.For(options.Method, design).Loss(components.Solve(ComponentSolver.Exact));
        var history = new IterationHistory([new TraceEntry(loss, Step: 0, Rate: 0, Accepted: true)], Converged: true);
        return new Optimum(copies, history, [.. Enumerable.Repeat(loss, options.Starts)]) { Components = components };
    }

    private Optimum Follow(ReplayOptions replay, Arena arena, Job job)
    {
        var iteration = new ScoreIteration(design, options, product, arena, job);
        IterationHistory history = iteration.Run(options.Tolerance, options.MaxEvaluations);
        ReplayResult.WriteRows(
            design,
            iteration,
            replay.Outputs,
            options.InitialScores.Length / design.Dimensions,
            job
        );
        Transformations copies = Transformations.OfActiveCopies(design, arena);
        iteration.CopyActiveTo(copies);
        return new Optimum(copies, history, [history.Trace[^1].Loss])
        {
            Replay = new ReplayResult(design, iteration, product, arena, job),
        };
    }

    private ((double[] State, IterationHistory History) Solution, double Loss) RunOne(int start, Job job)
    {
        using var arena = new Arena();
        ICrossProduct ownProduct = options.Starts == 1 ? product : product.Share(arena, job);
        Transformations copies = Transformations.OfActiveCopies(design, arena);
        bool hasGivenScores = start == 0 && warmStart is null && !options.InitialScores.IsEmpty;
        if (hasGivenScores)
        {
            var leadIn = new ScoreIteration(design, options, ownProduct, arena, job);
            leadIn.Run(LeadInTolerance, Math.Min(MostLeadInSteps, options.MaxEvaluations));
            leadIn.CopyActiveTo(copies);
        }
        else
        {
            FillStart(start, copies);
        }

        // The search would forget the free cells, and with them the basin that the given scores chose.
        IterationHistory history =
            !hasGivenScores && FreeCellSearch.Suits(design, options)
                ? new FreeCellSearch(design, options, arena, job).Run(copies)
                : Alternate(copies, ownProduct, arena, job);
        return (([.. copies.State.Span], history), history.Trace[^1].Loss);
    }

    private IterationHistory Alternate(Transformations copies, ICrossProduct ownProduct, Arena arena, Job job)
    {
        ScalingMap map = options is { Method: Method.Princals, Accelerator: not Accelerator.Auto }
            ? new PrincalsMap(design, options, ownProduct, arena, job)
            : new PrincipalsMap(design, options, ownProduct, arena, job);
        Buffer<double> point = arena.Doubles(map.Length);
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
