using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>
/// How much of a dimension is owed to missing categories, to outlying ones, and to bends that few rows support.
/// </summary>
internal sealed class CategoryShares
{
    // In standard deviations, squared: of the scores for an outlying category, of its column for an extreme one.
    private const double OutlyingSquare = 16;
    private const double ExtremeSquare = 9;

    // A value that this many cases share is half trusted. However many share an extreme one, it is half trusted at
    // most.
    private const double HalfTrustedCases = 10;

    private readonly Design design;

    public CategoryShares(Design design, IReadOnlyList<VariableResult> results, NonlinearPcaModel model)
    {
        this.design = design;
        int[] active = [.. Enumerable.Range(0, results.Count).Where(j => design.Variables[j].IsActive)];
        int size = design.Dimensions;
        (Matrix Structure, int Copy)[] copies =
        [
            .. active.SelectMany(j =>
                Enumerable.Range(0, results[j].Structure.Rows).Select(c => (results[j].Structure, c))
            ),
        ];
        Matrix stacked = Matrix.Create(copies.Length, size, (k, s) => copies[k].Structure[copies[k].Copy, s]);
        Matrix whitening = stacked.TransposeTimes(stacked);
        SmallMatrices.InverseSquareRoot(whitening.Data, new double[size], new double[size * size]);
        Missing = new DimensionShare(whitening);
        Outlying = new DimensionShare(whitening);
        Bends = new DimensionShare(whitening);
        foreach (int j in active)
        {
            Matrix loadings = model.Variables[j].Structure.Transpose();
            AddMissing(j, results[j], loadings);
            AddOutlying(j, results[j], loadings);
            AddBends(j, results[j], loadings.Column(0));
        }
    }

    public DimensionShare Missing { get; }

    public DimensionShare Outlying { get; }

    public DimensionShare Bends { get; }

    private void AddMissing(int j, VariableResult result, Matrix loadings)
    {
        Cells cells = design.Variables[j].Cells;
        if (!double.IsNaN(result.Categories[^1]))
        {
            return;
        }

        if (!cells.SplitsMissing)
        {
            double[] point = new double[design.Dimensions];
            FindPoint(result, result.Categories.Count - 1, loadings, point);
            Missing.Add(j, double.NaN, cells.CategoryShare(cells.Categories), point);
            return;
        }

        // Cells that are free one by one have whatever variance the observed ones leave.
        for (int c = 0; c < loadings.Columns; c++)
        {
            double observed = 0;
            for (int k = 0; k < cells.Categories && cells.Column.IsSorted; k++)
            {
                observed += result.Shares[k] * Math.Pow(result.Quantifications[k, c], 2);
            }

            Missing.Add(j, double.NaN, cells.Column.IsSorted ? 1 - observed : 0, loadings.Column(c));
        }
    }

    private static void FindPoint(VariableResult result, int category, Matrix loadings, Span<double> point)
    {
        point.Clear();
        for (int c = 0; c < loadings.Columns; c++)
        {
            Vectors.AddScaled(result.Quantifications[category, c], loadings.Column(c), point);
        }
    }

    private void AddOutlying(int j, VariableResult result, Matrix loadings)
    {
        Cells cells = design.Variables[j].Cells;
        Span<double> point = new double[design.Dimensions];
        double communality = Vectors.Dot(loadings.Data, loadings.Data);
        for (int k = 0; k < cells.Categories && cells.Column.IsSorted; k++)
        {
            // With one copy the length of the point is known without it.
            double first = result.Quantifications[k, 0];
            if (loadings.Columns == 1 && first * first * communality < OutlyingSquare)
            {
                continue;
            }

            FindPoint(result, k, loadings, point);
            if (Vectors.Dot(point, point) >= OutlyingSquare)
            {
                Outlying.Add(j, result.Categories[k], result.Shares[k], point);
            }
        }
    }

    // The departure from the column's values, or from its ranks if those are nearer, as far as it is not trusted.
    private void AddBends(int j, VariableResult result, ReadOnlySpan<double> loadings)
    {
        Variable variable = design.Variables[j];
        int count = variable.Cells.Categories;
        if (variable.IsUnordered || variable.IsLinear || count < 3)
        {
            return;
        }

        var shape = new ObservedShape(variable, result);
        double[] baseline = shape.Baseline;
        bool isFree = variable.Roughness is null && variable.Basis.Spline is null;
        double mass = 0;
        double largest = 0;
        int where = 0;
        for (int first = 0, end; first < count; first = end)
        {
            // Categories that the order has pooled support their value together.
            double value = shape.Values[first];
            double share = 0;
            double departure = 0;
            for (end = first; end < count && shape.Values[end] == value; end++)
            {
                share += shape.Shares[end];
                departure += shape.Shares[end] * Math.Pow(value - baseline[end], 2);
            }

            double cases = design.Sample.Cases * shape.ObservedShare * share;
            double trust =
                (isFree ? cases / (cases + HalfTrustedCases) : 1) * (value * value > ExtremeSquare ? 0.5 : 1);
            double doubted = (1 - trust) * departure;
            mass += doubted;
            if (doubted > largest)
            {
                largest = doubted;
                where = value < 0 ? first : end - 1;
            }
        }

        Bends.Add(j, result.Categories[where], mass * shape.Variance, loadings);
    }
}
