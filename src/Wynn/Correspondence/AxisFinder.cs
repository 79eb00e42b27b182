using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Products;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>The principal axes.</summary>
/// <param name="Eigenvalues">Decreasing: all if <paramref name="IsWhole"/>, else those of the dimensions.</param>
/// <param name="Weights">A, on the cells.</param>
/// <param name="Points">A with the mean 0 in each column. A row's coordinates are the sum of its cells' points.</param>
/// <param name="SumOfSquares">Of all eigenvalues.</param>
/// <param name="Next">The eigenvalue after the dimensions, or a lower bound of it.</param>
internal sealed record Axes(
    int Dimensions,
    double[] Eigenvalues,
    bool IsWhole,
    Panel Weights,
    Panel Points,
    double SumOfSquares,
    double Next,
    bool Converged
);

/// <summary>
/// Decomposes the smaller of the matrices of the categories and of the rows. If both are large it iterates for the
/// leading axes alone, on the stored matrix or through the rows, whichever costs less.
/// </summary>
internal sealed class AxisFinder(IMcaSource source, Contrasts contrasts, McaOptions options, Arena arena, Job job)
{
    /// <summary>The order up to which all eigenvalues are found unasked. It takes about a second.</summary>
    public const int MostUnaskedOrder = 2000;

    // Eigenvalues are at most 1.
    private const double Negligible = 1e-11;
    private const double Tolerance = 1e-11;
    private const int MostProducts = 5000;
    private const double TypicalProducts = 150;

    private readonly int rank = (int)Math.Min(contrasts.Dimensions, source.Size.Rows - 1);

    public Axes Find()
    {
        RowSource? fewRows = source is RowSource rows && rows.Size.Rows < contrasts.Dimensions ? rows : null;
        int order = fewRows?.Sample.Count ?? contrasts.Dimensions;
        bool wantsWhole = options.WantsSpectrum ?? order <= MostUnaskedOrder;
        if (!wantsWhole && order > 16.0 * (options.Dimensions + 4.0))
        {
            return Iterate();
        }

        InputException.ThrowUnless(
            order <= Costs.MostBurtSize,
            $"{(wantsWhole ? "spectrum" : Named.Dimensions)} asks for the eigenvalues of a matrix of order {order}, "
                + $"above the limit of {Costs.MostBurtSize}; ask for a few leading ones, or merge categories"
        );
        return fewRows is null ? DecomposeCategories() : DecomposeRows(fewRows);
    }

    private Axes DecomposeCategories()
    {
        (double[] values, Panel vectors) = Decompose(StoredMatrix());
        Panel weights = Panel.Allocate(arena, contrasts.Cells, vectors.Width);
        contrasts.Expand(vectors, weights);
        return Whole(values, weights);
    }

    // For an eigenvector v of the rows' matrix, A_k = sum_i z_ik sqrt(w_i) v_i / (p m_k sqrt(l)).
    private Axes DecomposeRows(RowSource rows)
    {
        (double[] values, Panel vectors) = Decompose(rows.RowGram(contrasts, arena));
        int dimensions = DimensionsFor(values);
        for (int i = 0; i < vectors.Rows; i++)
        {
            for (int s = 0; s < dimensions; s++)
            {
                vectors[i, s] /= Math.Sqrt(rows.Sample.Share(i) * values[s]);
            }
        }

        Panel weights = Panel.Allocate(arena, contrasts.Cells, vectors.Width);
        rows.Scatter(contrasts, vectors, weights);
        foreach ((int j, CategorySet column) in contrasts.Active.Index())
        {
            Panel own = contrasts.CellsOf(j, weights);
            for (int k = 0; k < column.Count; k++)
            {
                Vectors.Scale(column.IsKept[k] ? 1 / (contrasts.Active.Length * column.Shares[k]) : 0, own[k], own[k]);
            }
        }

        return Whole(values, weights);
    }

    private Axes Iterate()
    {
        int count = Math.Min(options.Dimensions, rank);
        var solver = new LeadingEigensolver(contrasts.Dimensions, count, arena, job);
        int width = solver.Eigenvectors.Width;
        IMcaMatrix matrix =
            source is RowSource rows && !RepaysStoring(rows, width)
                ? new RowMatrix(rows, contrasts, width, arena, job)
                : new StoredMatrix(StoredMatrix(), job);
        bool converged = solver.Solve(matrix, Tolerance, MostProducts);
        Panel weights = Panel.Allocate(arena, contrasts.Cells, width);
        contrasts.Expand(solver.Eigenvectors, weights);
        double[] values = [.. solver.Values];
        int dimensions = DimensionsFor(values);
        Panel points = SignAndCentre(weights, dimensions);
        double squares = matrix.SumOfSquares();
        return new Axes(
            dimensions,
            values[..dimensions],
            false,
            weights,
            points,
            squares,
            values[dimensions],
            converged
        );
    }

    // In nanoseconds, as in Costs. Without the stored matrix, the sum of squares takes two passes for each pair.
    private bool RepaysStoring(RowSource rows, int width)
    {
        double columns = contrasts.Active.Length;
        double cells = contrasts.Cells;
        double products = TypicalProducts * width / Vectors.Lanes;
        double counting = CellCounts.Cost(rows.Sample.Count, rows.Sample.Shares, cells, contrasts.Active.Length);
        double stored = counting + (10 * cells * cells) + (0.5 * products * Math.Pow(contrasts.Dimensions, 2));
        return cells <= Costs.MostBurtSize && stored < rows.Sample.Count * columns * ((2 * products) + (2 * columns));
    }

    private Panel StoredMatrix()
    {
        using var temporary = new Arena();
        return contrasts.Reduce(source.Burt(contrasts, temporary), arena);
    }

    // All eigenvalues that the shape of the table allows, and the vectors of the dimensions.
    private (double[] Values, Panel Vectors) Decompose(Panel matrix)
    {
        double[] increasing = new Blas(arena, job).PrepareDecomposition(matrix, wantsVectors: true)();
        double[] values = [.. Enumerable.Range(1, rank).Select(s => increasing[^s] > Negligible ? increasing[^s] : 0)];
        int dimensions = DimensionsFor(values);
        Panel vectors = Panel.Allocate(arena, matrix.Rows, dimensions);
        for (int s = 0; s < dimensions; s++)
        {
            Cancellation.Check(vectors.Span.Length);
            for (int i = 0; i < matrix.Rows; i++)
            {
                vectors[i, s] = matrix[matrix.Rows - 1 - s, i];
            }
        }

        return (values, vectors);
    }

    private int DimensionsFor(double[] values) =>
        values[0] > Negligible
            ? Math.Min(Math.Min(options.Dimensions, rank), values.Count(value => value > Negligible))
            : throw new InputException(
                $"{Named.Data} hardly varies in the categories that are kept; check the weights"
            );

    private Axes Whole(double[] values, Panel weights)
    {
        int dimensions = DimensionsFor(values);
        Panel points = SignAndCentre(weights, dimensions);
        double next = values.ElementAtOrDefault(dimensions);
        return new Axes(dimensions, values, true, weights, points, Vectors.Dot(values, values), next, true);
    }

    // On each axis, the category that contributes most lies on the positive side.
    private Panel SignAndCentre(Panel weights, int dimensions)
    {
        double[] roots = [.. contrasts.Active.SelectMany(column => column.Shares).Select(Math.Sqrt)];
        double[] vector = new double[roots.Length];
        for (int s = 0; s < dimensions; s++)
        {
            Cancellation.Check(weights.Span.Length);
            for (int cell = 0; cell < vector.Length; cell++)
            {
                vector[cell] = weights[cell, s] * roots[cell];
            }

            double sign = Signs.OfLargest<double>(vector);
            for (int cell = 0; cell < vector.Length; cell++)
            {
                weights[cell, s] *= sign;
            }
        }

        Panel points = Panel.Allocate(arena, weights.Rows, weights.Width);
        weights.Span.CopyTo(points.Span);
        contrasts.Centre(points);
        return points;
    }
}
