using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>The cross-product as a stored matrix, so that an iteration's cost does not depend on the number of rows.</summary>
internal sealed class BurtCrossProduct : ICrossProduct
{
    private const int BandRows = 128;

    private readonly Design design;
    private readonly Panel burt;
    private readonly ParallelLoop multiply,
        reduce;
    private Transformations? transformations;
    private Panel input,
        output;

    public BurtCrossProduct(Design design, Panel burt, Job job)
    {
        (this.design, this.burt) = (design, burt);
        (multiply, reduce) = (new(job, MultiplyBand), new(job, ReduceVariable));
    }

    public Panel Matrix => burt;

    public void Multiply(Panel coordinates, Panel products)
    {
        (input, output) = (coordinates, products);
        multiply.Run((burt.Rows + BandRows - 1) / BandRows, (double)burt.Span.Length * products.Width / 16);
    }

    public void Reduce(Transformations transformations, Panel correlations)
    {
        (this.transformations, output) = (transformations, correlations);
        reduce.Run(design.Variables.Length, burt.Span.Length / 4.0);
        correlations.MirrorLowerTriangle();
    }

    public bool ShouldReduce(Transformations transformations) => true;

    public ICrossProduct Share(Arena arena, Job job) => new BurtCrossProduct(design, burt, job);

    private void MultiplyBand(int band)
    {
        int start = band * BandRows,
            rows = Math.Min(BandRows, burt.Rows - start);
        Panel.Multiply(burt.Slice(start, rows), input, output.Slice(start, rows));
    }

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
