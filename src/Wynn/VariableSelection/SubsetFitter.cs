using System.Collections.Concurrent;
using Wynn.Data;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Results;
using Wynn.OptimalScaling.Solving;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// Fits subsets on one Burt matrix. All start from the same point, so a subset's value does not depend on the way to
/// it: searches can be compared, and the exhaustive one cannot be beaten.
/// </summary>
internal sealed class SubsetFitter
{
    private const int MostCoordinates = 4096;

    // More would not fit the managed heap.
    private const double MostListedValues = 2e8;

    // A narrow table is quick anyway. In a small subset one variable can turn a component, so forecasts are poor.
    private const int MostUnscreenedVariables = 30;
    private const int MostUnscreenedSize = 8;

    private readonly Design design;
    private readonly SelectionOptions options;
    private readonly Arena arena;
    private readonly Job job;
    private readonly BurtCrossProduct product;
    private readonly Transformations start;
    private readonly Panel startCorrelations;
    private readonly ConcurrentBag<SubsetMap> idleMaps = [];
    private readonly Shortlist drops = new();
    private readonly Shortlist additions = new();

    // The best fit of each size, which the next step and the result would otherwise repeat.
    private readonly Dictionary<int, SubsetFit> leaders = [];
    private readonly bool isFixed;
    private long considered;
    private long fits;
    private long evaluations;
    private long unconverged;

    /// <param name="whole">The fit to all variables, from <see cref="Prepare"/>.</param>
    public SubsetFitter(OpenFit whole, SelectionOptions options, Job job)
    {
        design = whole.Design;
        arena = whole.Arena;
        this.options = options;
        this.job = job;
        product = (BurtCrossProduct)whole.Product;

        // Scaling anew for each subset would undo the smoothing, so smoothed variables keep the whole fit's scaling.
        bool isSmoothed = design.Variables.Any(variable => variable.IsPenalized);
        bool isLinear = design.Variables.All(variable => variable.Basis.Rank == 1);
        isFixed = isSmoothed || isLinear;
        start =
            isSmoothed || (options.Accelerator == Accelerator.Auto && !isLinear)
                ? whole.Optimum.Copies
                : Standardized();
        startCorrelations = Correlations(start, arena);
    }

    public (long Fits, long Evaluations, long Unconverged) Counts => (fits, evaluations, unconverged);

    public double ExpectedFits { get; set; }

    public static (Design, ICrossProduct) Prepare(
        Table data,
        NonlinearPcaOptions scaling,
        int sizes,
        Arena arena,
        Job job
    )
    {
        var design = new Design(data, scaling, arena, job);
        InputException.ThrowUnless(
            design.Coordinates <= MostCoordinates,
            $"{Named.Data} has {design.Coordinates} categories in all, above the limit of {MostCoordinates}; "
                + "bin the continuous columns, smooth them or give them the level 'numeric'"
        );
        double values = design.Variables.Sum(variable => (double)ListedValues(variable.Cells));
        InputException.ThrowUnless(
            values * sizes <= MostListedValues,
            $"{Named.Data} has {values:#,0} distinct values, which the models of {sizes} sizes would each list, above "
                + $"the limit of {MostListedValues:#,0} in all; round the continuous columns"
        );
        return (design, new BurtCrossProduct(design, new BurtBuilder(design).Build(arena, job), job));
    }

    /// <summary>The criterion of each candidate, or minus infinity if it was ruled out without a fit.</summary>
    /// <param name="neighbour">The subset from which each candidate differs by one variable, if there is one.</param>
    public double[] Evaluate(IReadOnlyList<int[]> candidates, int[]? neighbour = null)
    {
        considered += candidates.Count;
        if (isFixed)
        {
            fits += candidates.Count;
            return ValuesAt(startCorrelations, candidates, neighbour);
        }

        if (!MayRuleOut(candidates, neighbour))
        {
            return FitAll(candidates);
        }

        using var temporary = new Arena();
        Panel correlations = neighbour is null ? startCorrelations : Correlations(OptimumOf(neighbour), temporary);
        int[]? toggled = neighbour is null ? null : [.. candidates.Select(candidate => Toggled(candidate, neighbour))];
        Shortlist shortlist = neighbour?.Length > candidates[0].Length ? drops : additions;
        return shortlist.Evaluate(ValuesAt(correlations, candidates, neighbour), toggled, batch =>
            FitAll([.. batch.Select(k => candidates[k])])
        );
    }

    public ModifiedPca Describe(int[] subset) => WithMap(subset, (map, components, _) =>
        {
            OptimumOf(subset).CopyTo(map.Copies.State);
            map.Copies.Orient();
            map.Measure([.. map.Copies.State.Span]);
            return Describe(subset, map, components);
        });

    private static int ListedValues(Cells cells) => cells.Column.IsSorted ? cells.Column.Values.Length : 2;

    private static int Toggled(int[] first, int[] second) => Math.Abs(first.Sum() - second.Sum());

    private bool MayRuleOut(IReadOnlyList<int[]> candidates, int[]? neighbour) =>
        options is { Accelerator: Accelerator.Auto, Direction: not Direction.Exhaustive, FitsEveryCandidate: false }
        && design.Variables.Length > MostUnscreenedVariables
        && candidates.Count > 0
        && (neighbour is null || candidates[0].Length > MostUnscreenedSize);

    private ModifiedPca Describe(int[] subset, SubsetMap map, SubsetComponents components)
    {
        Matrix loadings = components.Loadings.ToMatrix(design.Dimensions);
        Matrix coefficients = components.Coefficients.ToMatrix(design.Dimensions);
        Matrix signs = Matrix.Create(loadings.Columns, loadings.Columns, (s, t) =>
            s == t ? Signs.OfLargest<double>(loadings.Column(s)) : 0
        );
        loadings = loadings.Times(signs);
        coefficients = coefficients.Times(signs);
        var results = new VariableResult[design.Variables.Length];
        var models = new VariableModel[design.Variables.Length];
        for (int j = 0; j < results.Length; j++)
        {
            Matrix weights = coefficients.RowRange(j, subset.Contains(j) ? 1 : 0);
            (results[j], models[j]) = VariableSummary.Build(design, j, map.Copies, loadings.RowRange(j, 1), weights);
        }

        return new ModifiedPca(
            subset,
            map.Value,
            [.. components.Eigenvalues.Span],
            Matrix.Create(subset.Length, loadings.Columns, (k, s) => coefficients[subset[k], s]),
            loadings,
            results,
            new NonlinearPcaModel(models, new double[design.Dimensions], isPassive: false)
        );
    }

    private Transformations Standardized()
    {
        Transformations copies = Transformations.OfActiveCopies(design, arena);
        for (int j = 0; j < design.Variables.Length; j++)
        {
            new VariableScaler(design.Variables[j], design.Dimensions, arena).Start(copies.Copy(j, 0));
        }

        return copies;
    }

    private Panel Correlations(double[] point, Arena owner)
    {
        Transformations copies = Transformations.OfActiveCopies(design, owner);
        point.CopyTo(copies.State);
        return Correlations(copies, owner);
    }

    private Panel Correlations(Transformations copies, Arena owner)
    {
        Panel correlations = Panel.Allocate(owner, design.Variables.Length, design.Variables.Length);
        product.Reduce(copies, correlations);
        return correlations;
    }

    // The criterion of each candidate while the scaling is held.
    private double[] ValuesAt(Panel correlations, IReadOnlyList<int[]> candidates, int[]? neighbour)
    {
        using var temporary = new Arena();
        RankOneUpdates? updates =
            neighbour is not null && candidates.Count > 2
                ? new RankOneUpdates(correlations, neighbour, temporary, job)
                : null;
        updates = updates is { IsUsable: true } ? updates : null;
        double squares = Vectors.Dot(correlations.Span, correlations.Span);
        double[] values = new double[candidates.Count];
        job.For(candidates.Count, 10.0 * candidates.Count * correlations.Span.Length, k =>
        {
            ReportProgress();
            double[] eigenvalues = updates?.Eigenvalues(Toggled(candidates[k], neighbour!), design.Dimensions)
                ?? EigenvaluesAt(correlations, candidates[k]);
            values[k] = SubsetComponents.Value(options.Criterion, eigenvalues, correlations.Rows, squares);
        });
        return values;
    }

    private double[] EigenvaluesAt(Panel correlations, int[] subset)
    {
        using var temporary = new Arena();
        var components = new SubsetComponents(correlations.Rows, subset, design.Dimensions, temporary, job.Nested());
        components.Solve(correlations);
        return [.. components.Eigenvalues.Span];
    }

    private double[] FitAll(IReadOnlyList<int[]> candidates)
    {
        var found = new SubsetFit[candidates.Count];
        job.For(candidates.Count, double.PositiveInfinity, k =>
        {
            ReportProgress();
            found[k] = Fit(candidates[k]);
        });
        foreach (SubsetFit fit in found)
        {
            fits++;
            evaluations += fit.Evaluations;
            unconverged += fit.Converged ? 0 : 1;
            if (!leaders.TryGetValue(fit.Subset.Length, out SubsetFit? leader) || fit.Value > leader.Value)
            {
                leaders[fit.Subset.Length] = fit;
            }
        }

        return Array.ConvertAll(found, fit => fit.Value);
    }

    private void ReportProgress() => job.Report("selecting", considered, (long)Math.Max(considered, ExpectedFits));

    private double[] OptimumOf(int[] subset) =>
        isFixed ? [.. start.State.Span]
        : leaders.TryGetValue(subset.Length, out SubsetFit? leader) && leader.Subset.SequenceEqual(subset)
            ? leader.Point
        : Fit(subset).Point;

    private SubsetFit Fit(int[] subset) => WithMap(subset, (map, _, nested) =>
        {
            double[] point = [.. start.State.Span];
            IterationHistory history = FixedPointDriver.Run(
                map,
                point,
                options.Accelerator,
                options.Tolerance,
                options.MaxEvaluations,
                nested
            );
            map.Measure(point);
            return new SubsetFit(subset, point, map.Value, history.Trace.Count, history.Converged);
        });

    private T WithMap<T>(int[] subset, Func<SubsetMap, SubsetComponents, Job, T> use)
    {
        using var temporary = new Arena();
        Job nested = job.Nested();
        SubsetMap map = idleMaps.TryTake(out SubsetMap? idle) ? idle : new(design, product.Matrix, options, arena);
        var components = new SubsetComponents(design.Variables.Length, subset, design.Dimensions, temporary, nested);
        map.Select(subset, components);
        T result = use(map, components, nested);
        idleMaps.Add(map);
        return result;
    }

    private sealed record SubsetFit(int[] Subset, double[] Point, double Value, int Evaluations, bool Converged);
}
