using Wynn.Data;
using Wynn.LinearAlgebra;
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
        return FitRows(data, options ?? new(), job);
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
        options ??= new();
        InputException.ThrowUnless(
            !options.ChoosesSmooth,
            "smooth is 'auto', which needs the rows; give a number, or fit in memory"
        );
        using Job job = Job.Start(execution);
        return SoundFit.Run(columns, options, Prepare, job);

        (Design, ICrossProduct) Prepare(NonlinearPcaOptions applied, Arena arena)
        {
            var counted = new CountedCells(counts, columns, applied, arena);
            var design = new Design(counted.Sample, counted.Cells, applied, arena, job);
            Panel burt = BurtBuilder.FromCounts(design, counted.Pairs(arena, job), arena);
            return (design, new BurtCrossProduct(design, burt, job));
        }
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

    internal static NonlinearPcaResult FitRows(Table data, NonlinearPcaOptions options, Job job)
    {
        return SoundFit.Run(data, options, Prepare, job);

        (Design, ICrossProduct) Prepare(NonlinearPcaOptions applied, Arena arena)
        {
            var design = new Design(data, applied, arena, job);
            return (design, ChooseProduct(design, applied, arena, job));
        }
    }

    /// <summary>A fit of part of the rows under options that are settled. It is not examined.</summary>
    internal static NonlinearPcaResult Refit(
        Table data,
        NonlinearPcaOptions options,
        NonlinearPcaModel? warmStart,
        Job job
    )
    {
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
