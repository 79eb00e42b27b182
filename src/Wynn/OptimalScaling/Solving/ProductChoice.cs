using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Solving;

/// <summary>Stores the cross-product C or applies it through the rows, whichever costs less.</summary>
internal static class ProductChoice
{
    public static ICrossProduct Choose(
        Design design,
        NonlinearPcaOptions options,
        Arena arena,
        Job job,
        KeptCounts? counts = null
    )
    {
        var builder = new BurtBuilder(design, counts);
        Route route = options.UsesBurtMatrix switch
        {
            null => Costs.ChooseRoute(design, ScalingMap.Layout(design, options, arena), builder.Cost),
            true => Route.Burt,
            false => Route.Rows,
        };
        return route switch
        {
            Route.Burt => new BurtCrossProduct(design, builder.Build(arena, job), job, arena),
            Route.RowsAndCounts => RowCrossProduct.WithCounts(design, arena, job),
            _ => new RowCrossProduct(design, arena, job),
        };
    }
}
