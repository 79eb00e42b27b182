using System.Numerics.Tensors;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Starting;

/// <summary>
/// Plain alternating least squares from given object scores, on the meet loss f = sum_j |Z - Q_j H_j A_j|^2 / (p r) of
/// the p active variables. Z (n x r) is standard, H_j are the copies and A_j their weights. Z need not be formed: with
/// the fitted parts Y = [H_j A_j] and the cross-product C, it is known by its targets T = Q' Z.
/// </summary>
internal sealed class ScoreIteration
{
    private readonly Design design;
    private readonly ICrossProduct product;
    private readonly Job job;
    private readonly Peer peer;
    private readonly LossScale scale;
    private readonly ICopyStep[] steps;
    private readonly Panel activeWeights;
    private readonly Panel gram;
    private readonly Panel factor;
    private readonly double[] stretches;
    private readonly RowScores rowScores;

    // homals divides a row's sum twice by the number of its observed cells, which C cannot express.
    private readonly bool stretchesRows;
    private Panel nextTargets;
    private Panel fitted;
    private Panel scoreCoordinates;

    public ScoreIteration(Design design, NonlinearPcaOptions options, ICrossProduct product, Arena arena, Job job)
    {
        this.design = design;
        this.product = product;
        this.job = job;
        peer = options.Replay?.Peer ?? Peer.Gifi;
        scale = LossScale.For(Method.Princals, design);
        int width = design.PanelWidth;
        Copies = new Transformations(design, _ => Role.Copies, arena);
        Targets = Panel.Allocate(arena, design.Coordinates, width);
        nextTargets = Panel.Allocate(arena, design.Coordinates, width);
        fitted = Panel.Allocate(arena, design.Coordinates, width);
        scoreCoordinates = Panel.Allocate(arena, design.Coordinates, width);
        activeWeights = Panel.Allocate(arena, Copies.Columns, width);
        gram = Panel.Allocate(arena, width, width);
        factor = gram.Slice(0, design.Dimensions);
        stretches = new double[design.Dimensions];
        rowScores = new RowScores(design, arena, job);
        stretchesRows = peer == Peer.Homals && design.Sample.HasPassiveCells;
        rowScores.Read(options.InitialScores.Span, Named.InitialScores);
        StandardizeRows(Targets);
        steps = peer == Peer.Gifi ? StartMajorization(options, arena) : StartBestCopies(options.Replay!, arena);
    }

    /// <summary>H, of every variable. In Gifi a supplementary one keeps its start and its first weights.</summary>
    public Transformations Copies { get; }

    /// <summary>T, for the scores that the copies last answered.</summary>
    public Panel Targets { get; private set; }

    /// <summary>What Gram-Schmidt last divided each dimension by. They tend to the eigenvalues.</summary>
    public IReadOnlyList<double> Stretches => stretches;

    public Panel WeightsOf(int variable) => steps[variable].Weights;

    /// <summary>Takes at least two steps, so that the scores have coordinates, and stops when f has settled.</summary>
    public IterationHistory Run(double tolerance, int mostSteps)
    {
        List<TraceEntry> trace = [];
        double previous = double.PositiveInfinity;
        while (true)
        {
            FitVariables();
            FindNextScores();

            // f = 1 - (2 tr Y' T - |Y|^2) / (p r)
            double loss = scale.Loss(
                (2 * Vectors.Dot(fitted.Span, Targets.Span)) - Vectors.Dot(fitted.Span, fitted.Span)
            );
            double step =
                Math.Sqrt(design.Sample.TotalWeight) * TensorPrimitives.Distance(Targets.Span, nextTargets.Span);
            trace.Add(new TraceEntry(loss, step, trace is [.., { Step: > 0 } last] ? step / last.Step : 0, true));
            job.Report("iterating", trace.Count, mostSteps);

            // homals watches the f that its eigenvalues imply, and ends with half a step more.
            double watched = peer == Peer.Homals ? scale.Loss(stretches.Sum()) : loss;
            bool converged = previous - watched < tolerance;
            if (trace.Count > 1 && (converged || trace.Count >= mostSteps))
            {
                if (peer == Peer.Homals)
                {
                    TakeNextScores();
                    FitVariables();
                }

                return new IterationHistory(trace, converged);
            }

            previous = watched;
            TakeNextScores();
        }
    }

    /// <summary>Writes the scores that the copies last answered, by the caller's rows.</summary>
    public void WriteScores(Span<double> scores)
    {
        if (!stretchesRows)
        {
            rowScores.Evaluate(scoreCoordinates);
        }

        rowScores.Write(scores);
    }

    /// <summary>Copies the active variables' part of <see cref="Copies"/>.</summary>
    public void CopyActiveTo(Transformations active)
    {
        for (int j = 0; j < steps.Length; j++)
        {
            if (design.Variables[j].IsActive)
            {
                CopiesOf(j).CopyTo(active.State.Span[active.StateOf(j)]);
            }
        }
    }

    private Span<double> CopiesOf(int variable) => Copies.State.Span[Copies.StateOf(variable)];

    private ICopyStep[] StartMajorization(NonlinearPcaOptions options, Arena arena)
    {
        ReadOnlyMemory<double> given = options.Replay?.Coefficients ?? default;
        var random = new SplitMix(options.Seed, 0);
        int drawn = 0;
        double Draw() => drawn < given.Length ? given.Span[drawn++] : random.NextDouble() - 0.5;
        var started = new ICopyStep[design.Variables.Length];
        for (int j = 0; j < started.Length; j++)
        {
            job.Checkpoint();
            var step = new MajorizationStep(design, j, arena);
            step.Start(CopiesOf(j), design.CoordinatesOf(j, Targets), Draw);
            started[j] = step;
        }

        return started;
    }

    private ICopyStep[] StartBestCopies(ReplayOptions replay, Arena arena)
    {
        var started = new ICopyStep[design.Variables.Length];
        for (int j = 0; j < started.Length; j++)
        {
            job.Checkpoint();
            var step = new BestCopiesStep(design.Variables[j], replay.Polynomials.ElementAtOrDefault(j), design, arena);
            step.Start(CopiesOf(j));
            started[j] = step;
        }

        return started;
    }

    // Y = H A, with nothing from the supplementary variables.
    private void FitVariables()
    {
        for (int j = 0; j < steps.Length; j++)
        {
            job.Checkpoint();
            bool isActive = design.Variables[j].IsActive;
            if (isActive || peer == Peer.Homals)
            {
                steps[j].Take(CopiesOf(j), design.CoordinatesOf(j, Targets));
            }

            if (isActive)
            {
                steps[j].Weights.Span.CopyTo(activeWeights.Slice(Copies.ColumnStart(j), Copies.ColumnsOf(j)).Span);
            }
        }

        Copies.Spread(activeWeights, fitted);
    }

    // Gram-Schmidt on Q Y: with Y' C Y = L L', the next scores are Q Y L'^-1 and their targets C Y L'^-1.
    private void FindNextScores()
    {
        if (stretchesRows)
        {
            rowScores.Evaluate(fitted);
            StandardizeRows(nextTargets);
            return;
        }

        product.Multiply(fitted, nextTargets);
        Panel.TransposeMultiply(fitted, nextTargets, gram);
        SmallCholesky.Factor(factor, 1e-14);
        for (int s = 0; s < stretches.Length; s++)
        {
            stretches[s] = factor[s, s] > 0 ? 1 / factor[s, s] : 0;
        }

        RequireAllDimensions();
        Standardize(nextTargets);
    }

    private void StandardizeRows(Panel targets)
    {
        if (stretchesRows)
        {
            rowScores.Stretch();
        }

        rowScores.Orthonormalize(stretches);
        RequireAllDimensions();
        rowScores.FindTargets(targets);
    }

    private void RequireAllDimensions()
    {
        if (Array.IndexOf(stretches, 0) is var lost and >= 0)
        {
            throw new InputException(
                $"{Named.InitialScores} leads to only {lost} dimension(s); "
                    + $"give independent scores, or lower {Named.Dimensions}"
            );
        }
    }

    private void TakeNextScores()
    {
        Standardize(fitted);
        (scoreCoordinates, fitted) = (fitted, scoreCoordinates);
        (Targets, nextTargets) = (nextTargets, Targets);
    }

    private void Standardize(Panel coordinates)
    {
        for (int k = 0; k < coordinates.Rows; k++)
        {
            SmallCholesky.Whiten(factor, coordinates[k]);
        }
    }
}
