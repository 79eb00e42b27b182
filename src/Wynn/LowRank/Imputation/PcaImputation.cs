using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>The limits of an imputation, which has nothing to tune.</summary>
public sealed record ImputationOptions
{
    /// <summary>The most evaluations of the iteration's map.</summary>
    public int MaxEvaluations { get; init; } = 500;

    /// <summary>Deals the folds.</summary>
    public long Seed { get; init; } = 1;
}

/// <param name="Error">
/// The root mean square error on held-out cells, in standard deviations of their columns: about 1 for column means.
/// Null if the table is too small to tell.
/// </param>
public sealed record ImputationResult(
    ImputationModel Model,
    double? Error,
    int Evaluations,
    bool Converged,
    IReadOnlyList<string> Warnings
);

/// <summary>
/// Completes a table from the shrunken principal components of its standardised columns. The samples whose covariance
/// is fitted are the rows, or the columns if there are more of those: the components are the same, and cheaper.
/// <code>
/// find z with  z_M = (V diag(f) V' z)_M  for each row's missing entries M
///
/// z  m      a standardised row
/// V  m x r  the principal axes of the completed table
/// f  r      their shrinkage, 1 - (least variance) / variance, chosen for the least error on held-out cells
///
/// 1. Standardise the observed cells (IncompleteTable).
/// 2. Regress the missing entries on the observed ones (Expectation).
/// 3. Decompose the covariance and shrink its eigenvalues (Eigenbasis, ShrinkageSearch).
/// 4. Repeat 2 and 3 until the imputations settle (CovarianceFit), and keep V and f (ImputationModel).
/// </code>
/// </summary>
public static class PcaImputation
{
    // A component that keeps less than this share changes no imputation visibly.
    private const double LeastShrinkage = 1e-3;

    /// <param name="entries">Column-major, with NaN in the missing cells.</param>
    /// <param name="completed">Gets the table with those filled in, unless it is empty.</param>
    public static ImputationResult Fit(
        ReadOnlyMemory<double> entries,
        int rows,
        int columns,
        Memory<double> completed = default,
        ImputationOptions? options = null,
        Execution? execution = null
    )
    {
        options ??= new();
        InputException.ThrowUnless(
            rows >= 1 && columns >= 1 && (long)rows * columns == entries.Length,
            $"{Named.Data} is {rows} x {columns}; give a matrix with at least one row and column"
        );
        InputException.ThrowUnless(
            options.MaxEvaluations >= 1,
            $"{Named.MaxEvaluations} is {options.MaxEvaluations}; give at least 1"
        );
        using Job job = Job.Start(execution);
        var table = new IncompleteTable(entries, rows, columns);
        ImputationResult result = Fit(table, options, job);
        return completed.IsEmpty
            ? result
            : result with
            {
                Warnings = [.. result.Warnings, .. result.Model.Complete(table, completed.Span, job)],
            };
    }

    private static ImputationResult Fit(IncompleteTable table, ImputationOptions options, Job job)
    {
        (double Mean, double Deviation)[] columns = [.. Enumerable.Range(0, table.Columns).Select(table.Describe)];
        double[] centre = [.. columns.Select(column => column.Mean)];
        double[] scales = [.. columns.Select(column => column.Deviation > 0 ? column.Deviation : 1)];
        int[] varying = [.. Enumerable.Range(0, table.Columns).Where(j => columns[j].Deviation > 0)];
        int[] seenRows = table.RowsSeenIn(varying);
        if (varying.Length < 2 || seenRows.Length < 3)
        {
            var means = new ImputationModel(centre, scales, new Matrix(table.Columns, 0), []);
            return new ImputationResult(means, null, 0, true, []);
        }

        using var arena = new Arena();
        bool isWide = varying.Length > seenRows.Length;
        Samples samples = table.Standardize(centre, scales, seenRows, varying, byColumn: isWide, arena);
        var fit = CovarianceFit.Run(samples, hasOwnLevels: isWide, options, arena, job);
        Components components = isWide ? OfColumnSamples(samples, fit, arena, job) : OfRowSamples(fit);

        var loadings = new Matrix(table.Columns, components.Shrinkage.Length);
        for (int c = 0; c < varying.Length; c++)
        {
            centre[varying[c]] += scales[varying[c]] * components.Mean[c];
            for (int s = 0; s < loadings.Columns; s++)
            {
                loadings[varying[c], s] = components.Axes[s][c];
            }
        }

        for (int s = 0; s < loadings.Columns; s++)
        {
            Vectors.Scale(Signs.OfLargest<double>(loadings.Column(s)), loadings.Column(s), loadings.Column(s));
        }

        var model = new ImputationModel(centre, scales, loadings, components.Shrinkage);
        return new ImputationResult(model, fit.Error, fit.Evaluations, fit.Converged, []);
    }

    // f = 1 - noise / variance, where the noise is the least variance.
    private static double[] ShrinkageOf(CovarianceFit fit) =>
        [.. fit.Variances.Select(variance => 1 - (fit.Variances[^1] / variance)).TakeWhile(f => f > LeastShrinkage)];

    private static Components OfRowSamples(CovarianceFit fit)
    {
        double[] shrinkage = ShrinkageOf(fit);
        return new Components(fit.Basis.Mean, [.. shrinkage.Select((_, s) => fit.Basis.Axis(s).ToArray())], shrinkage);
    }

    // The loadings are Z' u for the left singular vectors u of the completed table Z. Each keeps as much as the fit's
    // shrinkage U diag(f) U' keeps of its u.
    private static Components OfColumnSamples(Samples samples, CovarianceFit fit, Arena arena, Job job)
    {
        double[] shrinkage = ShrinkageOf(fit);
        var blas = new Blas(arena, job);
        var moments = new Moments(samples.Length, arena);
        var basis = new Eigenbasis(samples.Length, hasOwnLevels: true, blas, arena);
        moments.Add(samples, blas);
        basis.Set(moments);
        double Kept(int s) =>
            shrinkage.Select((f, t) => f * Math.Pow(Vectors.Dot(basis.Axis(s), fit.Basis.Axis(t)), 2)).Sum();
        double[] Loading(int s)
        {
            job.Checkpoint();
            double[] loading = new double[samples.Count];
            for (int j = 0; j < loading.Length; j++)
            {
                loading[j] = Vectors.Dot(basis.Axis(s), samples.Values[j]);
            }

            Vectors.Normalize(loading);
            return loading;
        }

        int[] ranks = [.. Enumerable.Range(0, shrinkage.Length).Where(s => basis.Values[s] > 1e-9 * basis.Values[0])];
        (int Rank, double Share)[] kept =
        [
            .. ranks.Select(s => (s, Kept(s))).Where(part => part.Item2 > LeastShrinkage),
        ];
        return new Components(
            [
                .. Enumerable
                    .Range(0, samples.Count)
                    .Select(j => TensorPrimitives.Sum<double>(samples.Values[j]) / samples.Length),
            ],
            [.. kept.Select(part => Loading(part.Rank))],
            [.. kept.Select(part => Math.Min(part.Share, shrinkage[0]))]
        );
    }

    /// <summary>Over the varying columns, standardised.</summary>
    private sealed record Components(double[] Mean, double[][] Axes, double[] Shrinkage);
}
