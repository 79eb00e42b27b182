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
        return Fit(data, options ?? new(), warmStart: null, new Job(execution));
    }

    /// <summary>Percentile intervals from refits to resampled rows, each aligned with the fit to all of them.</summary>
    public static BootstrapResult Bootstrap(Table data, NonlinearPcaOptions? options = null, BootstrapOptions? bootstrap = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        return new Bootstrapper(data, options ?? new(), bootstrap ?? new(), new Job(execution)).Run();
    }

    internal static NonlinearPcaResult Fit(Table data, NonlinearPcaOptions options, NonlinearPcaModel? warmStart, Job job)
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
        return options.UsesBurtMatrix ?? Costs.ShouldUseBurtMatrix(design, ScalingMap.Layout(design, options, arena), builder.Cost)
            ? new BurtCrossProduct(design, builder.Build(arena, job), job)
            : new RowCrossProduct(design, arena, job);
    }
}
