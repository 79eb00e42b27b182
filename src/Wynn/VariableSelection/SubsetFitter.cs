using System.Collections.Concurrent;
using Wynn.Data;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// Fits subsets on one Burt matrix. All start from the same point, so a subset's value does not depend on the way to it:
/// searches can be compared, and the exhaustive one cannot be beaten.
/// </summary>
internal sealed class SubsetFitter
{
    private const int MostCoordinates = 4096;

    private readonly Design design;
    private readonly SelectionOptions options;
    private readonly Arena arena;
    private readonly Job job;
    private readonly Panel burt,
        fixedCorrelations;
    private readonly Transformations start;
    private readonly ConcurrentBag<SubsetMap> idleMaps = [];
    private readonly bool isFixed;
    private long fits,
        evaluations,
        unconverged;

    /// <param name="whole">The fit to all variables, from <see cref="Prepare"/>.</param>
    public SubsetFitter(OpenFit whole, SelectionOptions options, Job job)
    {
        design = whole.Design;
        arena = whole.Arena;
        this.options = options;
        this.job = job;
        var product = (BurtCrossProduct)whole.Product;
        burt = product.Matrix;

        // Scaling anew for each subset would undo the smoothing, so smoothed variables keep the whole fit's scaling.
        bool isSmoothed = design.Variables.Any(variable => variable.IsPenalized);
        bool isLinear = design.Variables.All(variable => variable.Basis.Rank == 1);
        isFixed = isSmoothed || isLinear;
        start =
            isSmoothed || (options.Accelerator == Accelerator.Auto && !isLinear)
                ? whole.Optimum.Copies
                : Standardized();
        fixedCorrelations = Panel.Allocate(arena, design.Variables.Length, design.Variables.Length);
        product.Reduce(start, fixedCorrelations);
    }

    public (long Fits, long Evaluations, long Unconverged) Counts => (fits, evaluations, unconverged);

    public double ExpectedFits { get; set; }

    public static (Design, ICrossProduct) Prepare(Table data, NonlinearPcaOptions scaling, Arena arena, Job job)
    {
        var design = new Design(data, scaling, arena, job);
        InputException.ThrowUnless(
            design.Coordinates <= MostCoordinates,
            $"{Named.Data} has {design.Coordinates} categories in all, above the limit of {MostCoordinates}; bin the continuous columns, smooth them or give them the level 'numeric'"
        );
        return (design, new BurtCrossProduct(design, new BurtBuilder(design).Build(arena, job), job));
    }

    /// <summary>The criterion of each candidate. If they differ from one subset by a variable each, that subset saves work on numeric data.</summary>
    public double[] Evaluate(IReadOnlyList<int[]> candidates, int[]? neighbour = null)
    {
        using var temporary = new Arena();
        RankOneUpdates? updates =
            isFixed && neighbour is not null && candidates.Count > 2
                ? new RankOneUpdates(fixedCorrelations, neighbour, temporary, job)
                : null;
        updates = updates is { IsUsable: true } ? updates : null;
        double squares = Vectors.Dot(fixedCorrelations.Span, fixedCorrelations.Span);
        double[] values = new double[candidates.Count];
        job.For(
            candidates.Count,
            isFixed ? 10.0 * candidates.Count * fixedCorrelations.Span.Length : double.PositiveInfinity,
            k =>
            {
                long done = Interlocked.Increment(ref fits);
                job.Report("selecting", done, (long)Math.Max(done, ExpectedFits));
                values[k] = updates is null
                    ? Fit(candidates[k], counts: true, (map, _) => map.Value)
                    : SubsetComponents.Value(
                        options.Criterion,
                        updates.Eigenvalues(Toggled(candidates[k], neighbour!), design.Dimensions),
                        design.Variables.Length,
                        squares
                    );
            }
        );
        return values;
    }

    public ModifiedPca Describe(int[] subset) => Fit(subset, counts: false, (map, components) =>
        {
            map.Copies.Orient();
            map.Measure([.. map.Copies.State.Span]);
            (Matrix loadings, Matrix coefficients) = (
                components.Loadings.ToMatrix(design.Dimensions),
                components.Coefficients.ToMatrix(design.Dimensions)
            );
            Matrix signs = Matrix.Create(loadings.Columns, loadings.Columns, (s, t) =>
                s == t ? Signs.OfLargest<double>(loadings.Column(s)) : 0
            );
            (loadings, coefficients) = (loadings.Times(signs), coefficients.Times(signs));
            (VariableResult Result, VariableModel Model)[] variables =
            [
                .. design.Variables.Select(
                    (_, j) =>
                        VariableSummary.Build(
                            design,
                            j,
                            map.Copies,
                            loadings.RowRange(j, 1),
                            coefficients.RowRange(j, subset.Contains(j) ? 1 : 0)
                        )
                ),
            ];
            return new ModifiedPca(
                subset,
                map.Value,
                [.. components.Eigenvalues.Span],
                Matrix.Create(subset.Length, loadings.Columns, (k, s) => coefficients[subset[k], s]),
                loadings,
                [.. variables.Select(variable => variable.Result)],
                new NonlinearPcaModel(
                    [.. variables.Select(variable => variable.Model)],
                    new double[design.Dimensions],
                    isPassive: false
                )
            );
        });

    private static int Toggled(int[] first, int[] second) => Math.Abs(first.Sum() - second.Sum());

    private Transformations Standardized()
    {
        Transformations copies = Transformations.OfActiveCopies(design, arena);
        for (int j = 0; j < design.Variables.Length; j++)
        {
            new VariableScaler(design.Variables[j], design.Dimensions, arena).Start(copies.Copy(j, 0));
        }

        return copies;
    }

    private T Fit<T>(int[] subset, bool counts, Func<SubsetMap, SubsetComponents, T> read)
    {
        using var temporary = new Arena();
        Job nested = job.Nested();
        SubsetMap map = idleMaps.TryTake(out SubsetMap? idle) ? idle : new SubsetMap(design, burt, options, arena);
        var components = new SubsetComponents(design.Variables.Length, subset, design.Dimensions, temporary, nested);
        Buffer<double> point = temporary.Doubles(map.Length);
        start.State.Span.CopyTo(point);
        map.Select(subset, components);
        if (!isFixed)
        {
            IterationHistory history = FixedPointDriver.Run(
                map,
                point,
                options.Accelerator,
                options.Tolerance,
                options.MaxEvaluations,
                nested
            );
            Interlocked.Add(ref evaluations, counts ? history.Trace.Count : 0);
            Interlocked.Add(ref unconverged, counts && !history.Converged ? 1 : 0);
        }

        map.Measure(point);
        T result = read(map, components);
        idleMaps.Add(map);
        return result;
    }
}
