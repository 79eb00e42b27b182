using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>
/// All that the solver knows of the data: the cross-product C of the variables' bases (see
/// <see cref="Design.RowWeights"/>).
/// </summary>
internal interface ICrossProduct
{
    /// <summary>
    /// products = C coordinates, for panels of the design's width. It may project coordinates onto the bases.
    /// </summary>
    void Multiply(Panel coordinates, Panel products);

    /// <summary>correlations = U' C U</summary>
    void Reduce(Transformations transformations, Panel correlations);

    /// <summary>Whether one <see cref="Reduce"/> is cheaper than the products of an eigensolve without it.</summary>
    bool ShouldReduce(Transformations transformations);

    /// <summary>The same product for use on another thread.</summary>
    ICrossProduct Share(Arena arena, Job job);
}
