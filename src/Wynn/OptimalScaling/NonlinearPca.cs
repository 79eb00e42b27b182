using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>Principal components with optimal scaling: PRINCIPALS, PRINCALS and HOMALS.</summary>
public static class NonlinearPca
{
    /// <exception cref="InputException">The data or options cannot be used.</exception>
    /// <exception cref="OperationCanceledException">The progress callback cancelled.</exception>
    public static NonlinearPcaResult Fit(Table data, NonlinearPcaOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        using Job job = Job.Start(execution);
        return Fit(data, options ?? new(), warmStart: null, job);
    }

    /// <summary>The fit to the rows that were counted.</summary>
    /// <param name="names">Of the columns, for messages.</param>
    public static NonlinearPcaResult FitCounts(
        Counts counts,
        NonlinearPcaOptions? options = null,
        IReadOnlyList<string>? names = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(counts);
        InputException.ThrowUnless(
            names is null || names.Count == counts.Columns,
            $"names must have {counts.Columns} entries"
        );
        var columns = new Table([
            .. Enumerable
                .Range(0, counts.Columns)
                .Select(j => new Column(names?[j] ?? $"{j + 1}", ReadOnlyMemory<double>.Empty)),
        ]);
        (options ??= new()).Validate(columns);
        using var arena = new Arena();
        using Job job = Job.Start(execution);
        var counted = new CountedCells(counts, columns, options, arena);
        var design = new Design(counted.Sample, counted.Cells, options, arena, job);
        var product = new BurtCrossProduct(
            design,
            BurtBuilder.FromCounts(design, counted.Pairs(arena, job), arena),
            job
        );
        Optimum optimum = new MultiStart(design, options, product, warmStart: null).Run(arena, job);
        return new ResultBuilder(design, options, product, optimum, arena, job).Build(
            counts.EmptyRows > 0
                ? [$"{counts.EmptyRows} row(s) are missing in every active column; they were left out of the fit"]
                : []
        );
    }

    /// <summary>Percentile intervals from refits to resampled rows, each aligned with the fit to all of them.</summary>
    public static BootstrapResult Bootstrap(
        Table data,
        NonlinearPcaOptions? options = null,
        BootstrapOptions? bootstrap = null,
        Execution? execution = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        using Job job = Job.Start(execution);
        return new Bootstrapper(data, options ?? new(), bootstrap ?? new(), job).Run();
    }

    internal static NonlinearPcaResult Fit(
        Table data,
        NonlinearPcaOptions options,
        NonlinearPcaModel? warmStart,
        Job job
    )
    {
        options.Validate(data);
        using var arena = new Arena();
        var design = new Design(data, options, arena, job);
        ICrossProduct product = ChooseProduct(design, options, arena, job);
        Optimum optimum = new MultiStart(design, options, product, warmStart).Run(arena, job);
        return new ResultBuilder(design, options, product, optimum, arena, job).Build();
    }

    internal static ICrossProduct ChooseProduct(Design design, NonlinearPcaOptions options, Arena arena, Job job)
    {
        var builder = new BurtBuilder(design);
        return
            options.UsesBurtMatrix
            ?? Costs.ShouldUseBurtMatrix(design, ScalingMap.Layout(design, options, arena), builder.Cost)
            ? new BurtCrossProduct(design, builder.Build(arena, job), job)
            : new RowCrossProduct(design, arena, job);
    }
}
