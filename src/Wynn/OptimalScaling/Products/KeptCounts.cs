using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>The counts of some rows, which do not depend on the bases, for every fit to those rows.</summary>
internal sealed class KeptCounts(Arena arena)
{
    private Panel? counts;

    public Panel Get(Func<Arena, Panel> count) => counts ??= count(arena);
}
