using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Fitting;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Results;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Smoothing;

/// <summary>
/// Chooses smooth by five-fold cross-validation. The rows of a fold are quantified and scored by the fit to the others.
/// Their variance accounted for is the mean over the active columns of R^2 on those scores.
/// </summary>
internal sealed class SmoothingSearch
{
    private const int Folds = 5;

    // From nearly linear down to none, so that each fit starts from a smoother one.
    private static readonly double[] Grid = [10_000, 1000, 300, 100, 30, 10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0];

    private readonly Table data;
    private readonly NonlinearPcaOptions options;
    private readonly double[] candidates;

    private SmoothingSearch(Table data, NonlinearPcaOptions options, double meanWeight)
    {
        this.data = data;
        this.options = options with
        {
            Starts = 1,
            Rotation = RotationMethod.None,
            WantsSpectrum = false,
            WantsCorrelations = false,
        };
        candidates = [.. Grid.Select(smooth => smooth * meanWeight)];
    }

    public static SmoothingChoice Run(Table data, NonlinearPcaOptions options, Job job)
    {
        using var arena = new Arena();
        EncodedTable rows = EncodedTable.Of(data, options, arena, job);
        var search = new SmoothingSearch(data, options, rows.Sample.TotalWeight / rows.Sample.Count);
        (double[] Training, double[] Test)[] folds = search.FitFolds(rows, job);
        return new SmoothingChoice(
            search.candidates,
            [.. Grid.Select((_, k) => folds.Average(fold => fold.Training[k]))],
            [.. Grid.Select((_, k) => folds.Average(fold => fold.Test[k]))]
        );
    }

    private (double[] Training, double[] Test)[] FitFolds(EncodedTable rows, Job job)
    {
        int count = rows.Sample.Count;
        InputException.ThrowUnless(
            count >= Folds * (options.Dimensions + 2),
            $"smooth is 'auto', but {count} rows are too few to cross-validate; give smooth a number"
        );
        int[] order = Shuffled(rows.Sample);
        var byFold = new (double[] Training, double[] Test)?[Folds];
        job.For(Folds, double.PositiveInfinity, fold =>
        {
            int[] held = [.. order.Where((_, position) => position % Folds == fold).Order()];
            try
            {
                byFold[fold] = FitFold(rows, held, job.Nested());
            }
            catch (InputException)
            {
                // The other rows cannot be fitted, as when they leave a column constant.
            }
        });
        InputException.ThrowUnless(
            Array.Exists(byFold, fold => fold.HasValue),
            "smooth is 'auto', but no fold could be fitted; drop nearly constant columns, or give smooth a number"
        );
        return [.. byFold.Where(fold => fold.HasValue).Select(fold => fold!.Value)];
    }

    private int[] Shuffled(Sample sample)
    {
        int[] rows = [.. Enumerable.Range(0, sample.Count).Select(sample.SourceRow)];
        var random = new SplitMix(options.Seed, 0);
        for (int i = rows.Length - 1; i > 0; i--)
        {
            int other = random.Next(i + 1);
            (rows[i], rows[other]) = (rows[other], rows[i]);
        }

        return rows;
    }

    private (double[] Training, double[] Test) FitFold(EncodedTable all, int[] held, Job job)
    {
        using var arena = new Arena();
        double[] weights = options.Weights.IsEmpty ? [.. Enumerable.Repeat(1.0, data.Rows)] : options.Weights.ToArray();
        double[] heldWeights = [.. held.Select(row => weights[row])];
        Buffer<int> rows = arena.Allocate<int>(held.Length);
        held.CopyTo(rows.Span);
        Array.ForEach(held, row => weights[row] = 0);
        var test = new Table([.. data.Columns.Select(column => column.Select(rows, arena))]);
        EncodedTable training = all.Reweighted(weights, options, arena, job);

        (double[] Training, double[] Test) shares = (new double[Grid.Length], new double[Grid.Length]);
        NonlinearPcaModel? start = null;
        for (int k = 0; k < Grid.Length; k++)
        {
            NonlinearPcaOptions candidate = SmoothingPlan.Apply(options, data, candidates[k]);
            NonlinearPcaResult fit = PlainFit.Run(training, candidate, start, job);
            start = fit.Model;
            shares.Training[k] = fit.ExplainedShare.Sum();
            shares.Test[k] = HeldOut(fit.Model, test, heldWeights, job);
        }

        return shares;
    }

    private static double HeldOut(NonlinearPcaModel model, Table test, double[] weights, Job job)
    {
        var scores = new Matrix(test.Rows, model.Dimensions);
        var columns = new Matrix(test.Rows, model.Copies);
        var outputs = new TransformOutputs
        {
            Scores = scores.Data,
            Transformed = columns.Data,
            UnseenIsMissing = true,
        };
        new Scorer(model, test, outputs, job).Run();
        int[] active =
        [
            .. model
                .Variables.SelectMany(variable => Enumerable.Repeat(variable.IsActive, variable.Copies))
                .Index()
                .Where(copy => copy.Item)
                .Select(copy => copy.Index),
        ];
        return SmoothingChoice.VarianceAccountedFor(
            Matrix.Create(test.Rows, active.Length, (i, c) => columns[i, active[c]]),
            scores,
            weights
        );
    }
}
