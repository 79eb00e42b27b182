using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>
/// Chooses smooth by five-fold cross-validation. The rows of a fold are quantified and scored by the fit to the others.
/// Their variance accounted for is the mean over the active columns of R^2 on those scores.
/// </summary>
internal sealed class SmoothingChoice
{
    private const int Folds = 5;

    // From nearly linear down to none, so that each fit starts from a smoother one.
    private static readonly double[] Grid = [10_000, 1000, 300, 100, 30, 10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0];

    private readonly Table data;
    private readonly NonlinearPcaOptions options;

    public SmoothingChoice(Table data, NonlinearPcaOptions options, Job job)
    {
        this.data = data;
        this.options = options with
        {
            Starts = 1,
            Rotation = RotationMethod.None,
            WantsSpectrum = false,
            WantsCorrelations = false,
        };
        using var arena = new Arena();
        EncodedTable rows = EncodedTable.Of(data, options, arena, job);
        double meanWeight = rows.Sample.TotalWeight / rows.Sample.Count;
        Candidates = [.. Grid.Select(smooth => smooth * meanWeight)];

        (double[] Training, double[] Test)[] fitted = FitFolds(rows, job);
        Training = [.. Grid.Select((_, k) => fitted.Average(fold => fold.Training[k]))];
        Test = [.. Grid.Select((_, k) => fitted.Average(fold => fold.Test[k]))];
        Best = Candidates[Array.IndexOf(Test, Test.Max())];
    }

    public double[] Candidates { get; }

    /// <summary>For each candidate, the share of the variance accounted for in the rows that were fitted.</summary>
    public double[] Training { get; }

    /// <summary>The same in the rows that were held out.</summary>
    public double[] Test { get; }

    public double Best { get; }

    /// <summary>The weighted mean R^2 of the columns on the scores. A constant column counts as 0.</summary>
    internal static double VarianceAccountedFor(Matrix columns, Matrix scores, double[] weights)
    {
        double total = weights.Sum();
        double[] roots = [.. weights.Select(weight => Math.Sqrt(weight / total))];
        List<double> basis = [.. roots];
        double[] Weighted(Matrix matrix, int column)
        {
            double[] weighted = new double[roots.Length];
            TensorPrimitives.Multiply(matrix.Column(column), roots, weighted);
            GramSchmidt.Orthogonalize<double>(roots, weighted);
            return weighted;
        }

        for (int s = 0; s < scores.Columns; s++)
        {
            double[] axis = Weighted(scores, s);
            GramSchmidt.Orthogonalize<double>(CollectionsMarshal.AsSpan(basis), axis);
            basis.AddRange(Vectors.Normalize(axis) > 1e-9 ? axis : []);
        }

        double sum = 0;
        for (int j = 0; j < columns.Columns; j++)
        {
            double[] column = Weighted(columns, j);
            bool varies = Vectors.Normalize(column) > 1e-9;
            GramSchmidt.Orthogonalize<double>(CollectionsMarshal.AsSpan(basis), column);
            sum += varies ? 1 - Vectors.Dot(column, column) : 0;
        }

        return sum / columns.Columns;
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
            NonlinearPcaOptions candidate = SmoothingPlan.Apply(options, data, Candidates[k]);
            NonlinearPcaResult fit = NonlinearPca.Refit(training, candidate, start, job);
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
        return VarianceAccountedFor(
            Matrix.Create(test.Rows, active.Length, (i, c) => columns[i, active[c]]),
            scores,
            weights
        );
    }
}
