using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling;

/// <summary>
/// Rough single-thread times in nanoseconds, from which the routes are chosen. They are constants, not timings
/// or functions of the thread count, so that the same input always takes the same route.
/// </summary>
internal static class Costs
{
    /// <summary>The most rows and columns of a Burt matrix: 512 MB.</summary>
    public const int MostBurtSize = 8192;

    private const double TypicalEvaluations = 40,
        ProductsPerEigensolve = 7,
        ProductsPerColdEigensolve = 60;

    public static double RowProduct(Design design) =>
        ((0.8 * design.Rows * design.Variables.Length) + (6.0 * design.TotalCells)) * design.PanelWidth / Vectors.Lanes;

    public static double RowGram(Design design, double columns, double tabulatedValues) =>
        (design.Rows * columns * (0.8 + (0.03 * columns))) + (2 * tabulatedValues) + (columns * columns);

    public static double BitPlaneCounts(int rows, double cells) => rows * cells * (0.03 + (cells * 0.003));

    public static double PairCounts(int rows, double variables) => 0.4 * rows * variables * variables;

    public static bool ShouldReduceRows(Design design, Transformations transformations) =>
        transformations.Columns <= MostBurtSize
        && ReducedEigensolve(design, transformations) < Products(transformations) * RowProduct(design);

    public static bool ShouldUseBurtMatrix(Design design, Transformations transformations, double buildCost)
    {
        if (design.Coordinates > MostBurtSize)
        {
            return false;
        }

        // Past the second-level cache, each pass over the matrix waits for memory.
        double pass = Math.Pow(design.Coordinates, 2) * (design.Coordinates > 400 ? 0.3 : 0.15);
        double burt =
            (pass * (0.5 + ((double)design.PanelWidth / Vectors.Lanes))) + DenseEigensolve(design, transformations);
        double rows =
            RowProduct(design)
            + Math.Min(ReducedEigensolve(design, transformations), Products(transformations) * RowProduct(design));
        double evaluations = transformations.Roles.Contains(Role.Copies) ? TypicalEvaluations : 2;
        return buildCost + (evaluations * burt) < evaluations * rows;
    }

    /// <summary>The cell values that <see cref="RowCrossProduct.Reduce"/> has to tabulate.</summary>
    public static double TabulatedValues(Design design, Transformations transformations) =>
        Enumerable
            .Range(0, design.Variables.Length)
            .Sum(j => (double)transformations.ColumnsOf(j) * design.Variables[j].Cells.Count);

    // With whole variables the eigenvalues lie closer together, and more is asked of each solve.
    private static double Products(Transformations transformations) =>
        transformations.Roles.Contains(Role.Copies) ? ProductsPerEigensolve : ProductsPerColdEigensolve;

    private static double DenseEigensolve(Design design, Transformations transformations) =>
        Products(transformations) * 0.15 * Math.Pow(transformations.Columns, 2) * design.PanelWidth / Vectors.Lanes;

    private static double ReducedEigensolve(Design design, Transformations transformations) =>
        RowGram(design, transformations.Columns, TabulatedValues(design, transformations))
        + DenseEigensolve(design, transformations);
}
