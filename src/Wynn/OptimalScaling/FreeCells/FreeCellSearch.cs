using System.Numerics.Tensors;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.FreeCells;

/// <summary>
/// The fit to a table with many missing cells that are each free. Iterating on all of them takes hundreds of passes
/// over the rows. But at the optimum a column's missing cells are linear in the scores Z. So while Z is held to the
/// span of a few functions F of the rows (n x m, the first constant), they span m dimensions, and the fit is a small
/// one. This is Davidson's method with optimal scaling in the place of its Rayleigh-Ritz step:
///     1. Add to F the scores X* V that a plain step would take.
///     2. Minimise the loss over the copies and over Z in the span of F, without the rows.
///     3. When F is full, keep only the constant and the last two Z.
/// The loss of the small fit is never below that of its copies, and it only falls. An evaluation is one round.
/// </summary>
internal sealed class FreeCellSearch
{
    // With fewer, iterating on them all is quick enough.
    private const int LeastFreeCells = 2000;
    private const int MostInnerEvaluations = 500;

    // A round's small fit need only be good to this share of what the last round gained.
    private const double InnerShare = 0.1;

    // As for the default accelerator, a gain must undercut the tolerance by this factor.
    private const double Margin = 0.01;

    // Rows that hold a dimension are exchanged once a round gains less than this share of all the gain so far.
    private const double SettledShare = 1e-2;

    private readonly Design design;
    private readonly NonlinearPcaOptions options;
    private readonly Job job;
    private readonly LossScale scale;
    private readonly RowSubspace subspace;
    private readonly SubspaceProduct product;
    private readonly Transformations copies;
    private readonly PrincipalsMap map;
    private readonly ComponentSolver components;
    private readonly Buffer<double> point;
    private readonly Buffer<double> before;

    // Z = F times these.
    private Matrix scores;
    private Matrix lastScores;
    private int exchangedRows;

    public FreeCellSearch(Design design, NonlinearPcaOptions options, Arena arena, Job job)
    {
        this.design = design;
        this.options = options with
        {
            Variables = [.. design.Variables.Select(own => own.Options with { Copies = own.Copies })],
        };
        this.job = job;
        scale = LossScale.For(options.Method, design);
        subspace = new RowSubspace(design, arena, job);
        product = new SubspaceProduct(design, this.options, subspace, arena, job);
        copies = Transformations.OfActiveCopies(product.Small, arena);
        map = new PrincipalsMap(product.Small, this.options, product, arena, job.Nested());
        components = new ComponentSolver(product.Small, copies, product, arena, job.Nested());
        point = arena.Doubles(map.Length);
        before = arena.Doubles(copies.State.Length);
        scores = new Matrix(subspace.Capacity, design.Dimensions);
        lastScores = scores;
    }

    /// <summary>
    /// Where all copies span their bases there is only an eigenproblem, which is solved as it stands.
    /// </summary>
    public static bool Suits(Design design, NonlinearPcaOptions options) =>
        options is { Accelerator: Accelerator.Auto, Missing.FreesEachCell: true }
        && Array.Exists(design.Variables, own => own.IsActive && !own.SpansBasis(design.Dimensions))
        && design.Rows > 4 * RowSubspace.CapacityFor(design.Dimensions)
        && !Array.Exists(design.Variables, own => own.Cells.SplitsObserved)
        && design.Variables.Sum(own => own.IsActive ? (long)own.Cells.Count - own.Cells.Observed : 0) >= LeastFreeCells;

    /// <summary>Moves the copies from a start, of which the observed cells are used, to the optimum.</summary>
    public IterationHistory Run(Transformations fullCopies)
    {
        Panel weights = Start(fullCopies);
        List<TraceEntry> trace = [];
        double goal = Math.Max(Margin * options.Tolerance, 4 * scale.Resolution);
        double gain = scale.Factor;
        int idleRounds = 0;
        while (idleRounds < 2 && trace.Count < options.MaxEvaluations)
        {
            job.Report("iterating", trace.Count, options.MaxEvaluations);
            MakeRoom();
            copies.State.Span.CopyTo(before);
            product.Extend(directions => product.Combine(copies, weights, directions));
            double tolerance = Math.Max(options.Tolerance, InnerShare * gain);
            double loss = FitInSubspace(tolerance);
            double step = map.NormScale * TensorPrimitives.Distance<double>(before, copies.State);
            if (trace.Count > 0 && trace[^1].Loss - loss < SettledShare * (trace[0].Loss - loss))
            {
                loss = ExchangeCarriers(loss, tolerance);
            }

            gain = trace.Count > 0 ? trace[^1].Loss - loss : gain;
            idleRounds = gain <= goal ? idleRounds + 1 : 0;
            Record(trace, loss, step);
            weights = components.ScoreWeights;
        }

        product.Unfold(copies, fullCopies);
        return new IterationHistory(trace, Converged: idleRounds == 2);
    }

    private static void Record(List<TraceEntry> trace, double loss, double step)
    {
        if (!double.IsFinite(loss))
        {
            throw new ArithmeticException("the loss is not finite");
        }

        // Rounding can raise the loss in the last rounds.
        TraceEntry last = trace.Count > 0 ? trace[^1] : new TraceEntry(loss, 0, 0, true);
        trace.Add(
            new TraceEntry(Math.Min(loss, last.Loss), step, last.Step > 0 ? step / last.Step : 0, loss <= last.Loss)
        );
    }

    // The score weights of the start, from the PCA in which each column's missing cells share one value.
    private Panel Start(Transformations fullCopies)
    {
        using var arena = new Arena();
        var cells = new Cells[design.Variables.Length];
        job.For(cells.Length, (double)design.Rows * cells.Length, j =>
            cells[j] = new Cells(design.Variables[j].Cells.Column, design.Sample, false, false, default, arena)
        );
        var shared = new Design(design.Sample, cells, options, arena, job);
        Transformations start = Transformations.OfActiveCopies(shared, arena);
        SubspaceProduct.CopyObserved(fullCopies, copies);
        SubspaceProduct.CopyObserved(fullCopies, start);
        map.Start(copies, point);
        Panel weights = components.ScoreWeights;
        if (start.Columns < copies.Columns)
        {
            // Without the free cells there are too few dimensions for the copies, so any scores must do.
            var random = new SplitMix(options.Seed, 0);
            foreach (ref double weight in weights.Span)
            {
                weight = random.NextDouble() - 0.5;
            }

            return weights;
        }

        ICrossProduct sharedProduct = ProductChoice.Choose(shared, options, arena, job);
        var sharedMap = new PrincipalsMap(shared, options, sharedProduct, arena, job);
        sharedMap.Start(start, arena.Doubles(sharedMap.Length));
        var first = new ComponentSolver(shared, start, sharedProduct, arena, job);
        first.Solve(ComponentSolver.Exact);
        first.ScoreWeights.Span.CopyTo(weights.Span);
        return weights;
    }

    private double FitInSubspace(double tolerance)
    {
        map.Start(copies, point);
        FixedPointDriver.Run(map, point, Accelerator.Auto, tolerance, MostInnerEvaluations, job.Nested());
        map.Finish(point, copies);
        lastScores = scores;
        return FindScores();
    }

    private double FindScores()
    {
        double fit = components.Solve(ComponentSolver.Exact);
        scores = product.LastOverlaps.ToMatrix(design.Dimensions);
        return scale.Loss(fit);
    }

    private void MakeRoom()
    {
        int rank = design.Dimensions;
        if (subspace.Count + rank <= subspace.Capacity)
        {
            return;
        }

        // The constant, Z, and what the last Z adds to them.
        List<double> kept = [1, .. new double[subspace.Capacity - 1]];
        for (int s = 0; s < 2 * rank; s++)
        {
            double[] column = [.. s < rank ? scores.Column(s) : lastScores.Column(s - rank)];
            kept.AddRange(GramSchmidt.Orthonormalize<double>([.. kept], column) > 1e-12 ? column : []);
        }

        var turn = new Matrix(subspace.Capacity, kept.Count / subspace.Capacity, [.. kept]);
        product.Turn(turn, copies);
        Matrix turned = turn.TransposeTimes(scores);
        scores = Matrix.Create(subspace.Capacity, rank, (k, s) => k < turned.Rows ? turned[k, s] : 0);
    }

    // Descent cannot move a dimension from one row to another, so the better rows are tried in one jump.
    private double ExchangeCarriers(double loss, double tolerance)
    {
        int[] carriers = copies.HasSingleCopies ? subspace.Carriers(scores) : [];
        if (carriers.Length <= exchangedRows)
        {
            return loss;
        }

        exchangedRows = carriers.Length;
        using var arena = new Arena();
        if (new MissingPatterns(design, arena, job).Improve(carriers) is not { } better)
        {
            return loss;
        }

        MakeRoom();
        product.Extend(directions =>
        {
            for (int s = 0; s < better.Length; s++)
            {
                directions[better[s], s] = 1 / Math.Sqrt(design.Sample.Share(better[s]));
            }
        });
        copies.State.Span.CopyTo(before);
        Array.ForEach(better, row => product.Concentrate(copies, row));
        double exchanged = FitInSubspace(tolerance);
        if (exchanged < loss)
        {
            return exchanged;
        }

        before.Span.CopyTo(copies.State);
        return FindScores();
    }
}
