using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>
/// The cross-product as a stored matrix, so that an iteration's cost does not depend on the number of rows.
/// </summary>
internal sealed class BurtCrossProduct : ICrossProduct
{
    private readonly Design design;
    private readonly Panel burt;
    private readonly NarrowProduct multiply;
    private readonly ParallelLoop reduce;
    private Transformations? transformations;
    private Panel output;

    /// <param name="arena">Room for the faster product of a matrix from <see cref="NarrowProduct.Allocate"/>.</param>
    public BurtCrossProduct(Design design, Panel burt, Job job, Arena? arena = null)
    {
        this.design = design;
        this.burt = burt;
        multiply = new NarrowProduct(burt, design.PanelWidth, arena, job);
        reduce = new ParallelLoop(job, ReduceVariable);
    }

    public Panel Matrix => burt;

    public void Multiply(Panel coordinates, Panel products) => multiply.Multiply(coordinates, products);

    public void Reduce(Transformations transformations, Panel correlations)
    {
        this.transformations = transformations;
        output = correlations;
        reduce.Run(design.Variables.Length, burt.Span.Length / 4.0);
        correlations.MirrorLowerTriangle();
    }

    public bool ShouldReduce(Transformations transformations) => true;

    public ICrossProduct Share(Arena arena, Job job) => new BurtCrossProduct(design, burt, job, arena);

    // The variable's rows of the lower triangle.
    private void ReduceVariable(int j)
    {
        Span<double> row = stackalloc double[Panel.WidthFor(design.CoordinateStart(j + 1))];
        for (int c = 0; c < transformations!.ColumnsOf(j); c++)
        {
            transformations.GatherColumn(j, c, burt, row);
            transformations.GatherVector(row, j + 1, output[transformations.ColumnStart(j) + c]);
        }
    }
}
