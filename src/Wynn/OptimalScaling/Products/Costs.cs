using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Products;

/// <summary>How the solver reaches the cross-product.</summary>
internal enum Route
{
    /// <summary>It is stored: see <see cref="BurtCrossProduct"/>.</summary>
    Burt,

    Rows,

    /// <summary>Through the rows, but the correlations come from <see cref="PackedCounts{T}"/>.</summary>
    RowsAndCounts,
}

/// <summary>
/// Rough single-thread times in nanoseconds, from which the routes are chosen. They are constants, not timings
/// or functions of the thread count or the processor, so that the same input always takes the same route.
/// </summary>
internal static class Costs
{
    /// <summary>The most rows and columns of a Burt matrix: 512 MB.</summary>
    public const int MostBurtSize = 8192;

    /// <summary>A variable with more cells is not counted against the others.</summary>
    public const int MostCountedCells = 64;

    public const double ProductsPerEigensolve = 7;
    public const double ProductsPerColdEigensolve = 60;

    private const double TypicalEvaluations = 40;

    public static double RowProduct(Design design)
    {
        double perFourLanes = (0.8 * design.Rows * design.Variables.Length) + (6.0 * design.TotalCells);
        return perFourLanes * design.PanelWidth / Vectors.Lanes;
    }

    public static double RowGram(Design design, double columns, double tabulatedValues) =>
        (design.Rows * columns * (0.8 + (0.03 * columns))) + (2 * tabulatedValues) + (columns * columns);

    /// <summary>Infinite without runs, which is to say for weights that are not whole numbers in order.</summary>
    public static double BitPlaneCounts(WeightRun[] runs, double planes) =>
        runs.Length == 0
            ? double.PositiveInfinity
            : (runs[^1].End * planes * (0.03 + (0.0015 * planes))) + (0.5 * runs.Length * planes * planes);

    public static double GroupedCounts(int rows, double cells, int variables)
    {
        double typicalCells = Math.Max(2, cells / Math.Max(variables, 1));
        double mostCombinations = Math.Max(1, OptimalScaling.Products.GroupedCounts.MostCombinations(rows));
        double groupSize = Math.Max(1, Math.Floor(Math.Log(mostCombinations, typicalCells)));
        double groups = Math.Ceiling(variables / groupSize);
        double tableSize = Math.Pow(typicalCells, 2 * groupSize);
        return groups * (groups + 1) / 2 * ((0.6 * rows) + (1.5 * tableSize) + 50);
    }

    /// <summary>How many products of a block with a stored matrix cost what all its eigenpairs do.</summary>
    public static double ProductsPerDecomposition(double order, double width)
    {
        double decomposition = order * order * ((0.15 * order) + 65);

        // About one product in four ends in a Rayleigh-Ritz step.
        double rayleighRitz = width * width * ((0.4 * order) + 80);
        return decomposition / ((0.04 * order * order * width) + (rayleighRitz / 4));
    }

    public static bool ShouldReduceRows(Design design, Transformations transformations) =>
        transformations.Columns <= MostBurtSize
        && ReducedEigensolve(design, transformations) < Products(transformations) * RowProduct(design);

    public static Route ChooseRoute(Design design, Transformations transformations, double burtBuildCost)
    {
        double evaluations = transformations.Roles.Contains(Role.Copies) && design.CanScale ? TypicalEvaluations : 2;
        double eigensolve = DenseEigensolve(design, transformations);
        double rowEigensolve = Math.Min(
            ReducedEigensolve(design, transformations),
            Products(transformations) * RowProduct(design)
        );
        double rows = evaluations * (RowProduct(design) + rowEigensolve);
        double burt = burtBuildCost + (evaluations * (BurtPasses(design) + eigensolve));
        double counts = transformations.HasSingleCopies
            ? PackedCounts(design, evaluations) + (evaluations * (RowProduct(design) + eigensolve))
            : double.PositiveInfinity;
        return counts < Math.Min(rows, burt) ? Route.RowsAndCounts
            : burt < rows ? Route.Burt
            : Route.Rows;
    }

    /// <summary>The cell values that <see cref="RowCrossProduct.Reduce"/> has to tabulate.</summary>
    public static double TabulatedValues(Design design, Transformations transformations)
    {
        double values = 0;
        for (int j = 0; j < design.Variables.Length; j++)
        {
            values += (double)transformations.ColumnsOf(j) * design.Variables[j].Cells.Count;
        }

        return values;
    }

    public static bool IsCountable(Cells cells) => cells is { Codes.IsNarrow: true, Count: <= MostCountedCells };

    // Past the second-level cache, each pass over the matrix waits for memory.
    private static double BurtPasses(Design design)
    {
        double pass = Math.Pow(design.Coordinates, 2) * (design.Coordinates > 400 ? 0.3 : 0.15);
        return design.Coordinates > MostBurtSize
            ? double.PositiveInfinity
            : pass * (0.5 + ((double)design.PanelWidth / Vectors.Lanes));
    }

    private static double PackedCounts(Design design, double evaluations)
    {
        double cells = design.TotalCells;
        int variables = design.Variables.Length;
        if (cells > MostBurtSize || !Array.TrueForAll(design.Variables, variable => IsCountable(variable.Cells)))
        {
            return double.PositiveInfinity;
        }

        // A group of variables is padded to the one with the most cells.
        double padded = design.Variables.Chunk(8).Sum(group => 8.0 * (group.Max(variable => variable.Cells.Count) - 1));
        double entries = (cells - variables) * padded / 2;
        double counting = CellCounts.Cost(design.Rows, design.RowWeights, cells, variables, design.Runs);
        return counting + (2 * cells * cells) + (evaluations * entries * (design.RowWeights.Length == 0 ? 0.15 : 0.3));
    }

    // With whole variables the eigenvalues lie closer together, and more is asked of each solve.
    private static double Products(Transformations transformations) =>
        transformations.Roles.Contains(Role.Copies) && transformations.Design.CanScale
            ? ProductsPerEigensolve
            : ProductsPerColdEigensolve;

    private static double DenseEigensolve(Design design, Transformations transformations)
    {
        double order = transformations.Columns;
        double products = Math.Min(Products(transformations), ProductsPerDecomposition(order, design.PanelWidth));
        return products * 0.15 * order * order * design.PanelWidth / Vectors.Lanes;
    }

    private static double ReducedEigensolve(Design design, Transformations transformations) =>
        RowGram(design, transformations.Columns, TabulatedValues(design, transformations))
        + DenseEigensolve(design, transformations);
}
