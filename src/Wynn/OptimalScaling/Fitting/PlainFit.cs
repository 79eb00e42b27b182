using Wynn.Data;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Fitting;

/// <summary>A fit of a replicate or a fold, under options that are settled. It is not examined.</summary>
internal static class PlainFit
{
    public static NonlinearPcaResult Run(Table data, NonlinearPcaOptions options, NonlinearPcaModel? warmStart, Job job)
    {
        using var arena = new Arena();
        return Run(EncodedTable.Of(data, options, arena, job), options, warmStart, job);
    }

    public static NonlinearPcaResult Run(
        EncodedTable rows,
        NonlinearPcaOptions options,
        NonlinearPcaModel? warmStart,
        Job job
    )
    {
        using var arena = new Arena();
        (Design design, ICrossProduct product) = rows.Prepare(options, arena, job);
        Optimum optimum = new MultiStart(design, options, product, warmStart).Run(arena, job);
        return new ResultBuilder(design, options, product, optimum, arena, job).Build();
    }
}
