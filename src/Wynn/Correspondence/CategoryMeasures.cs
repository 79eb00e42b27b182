using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>Places every category and column on the axes. <see cref="McaResult"/> says what each measure is.</summary>
internal sealed class CategoryMeasures
{
    private readonly IMcaSource source;
    private readonly Axes axes;
    private readonly int[] starts;

    public CategoryMeasures(IMcaSource source, Contrasts contrasts, Axes axes)
    {
        this.source = source;
        this.axes = axes;
        CategorySet[] columns = source.Columns;
        starts = new int[columns.Length + 1];
        for (int j = 0; j < columns.Length; j++)
        {
            starts[j + 1] = starts[j] + columns[j].Count;
        }

        Coordinates = new Matrix(starts[^1], axes.Dimensions);
        Contributions = new Matrix(starts[^1], axes.Dimensions);
        Loadings = new Matrix(starts[^1], axes.Dimensions);
        SquaredCosines = new Matrix(starts[^1], axes.Dimensions);
        TestValues = new Matrix(starts[^1], axes.Dimensions);
        EtaSquared = new Matrix(columns.Length, axes.Dimensions);
        int numeric = columns.Count(column => column.IsNumeric);
        Correlations = numeric > 0 ? new Matrix(numeric, axes.Dimensions) : null;
        PlaceComplete(contrasts);
        PlaceOthers(contrasts);
        for (int j = 0; j < columns.Length; j++)
        {
            Measure(j, contrasts.Active.Length);
        }
    }

    public Matrix Coordinates { get; }

    public Matrix Contributions { get; }

    public Matrix Loadings { get; }

    public Matrix SquaredCosines { get; }

    public Matrix TestValues { get; }

    public Matrix EtaSquared { get; }

    public Matrix? Correlations { get; }

    /// <summary>The row of a column's first category.</summary>
    public int Start(int column) => starts[column];

    // For a kept category the eigenvalue equation gives G = p A sqrt(l), without a pass over the data.
    private void PlaceComplete(Contrasts contrasts)
    {
        foreach ((int j, CategorySet column) in contrasts.Active.Index().Where(each => each.Item.IsComplete))
        {
            Cancellation.Check(Coordinates.Data.Length);
            Panel weights = contrasts.CellsOf(j, axes.Weights);
            for (int s = 0; s < axes.Dimensions; s++)
            {
                double scale = contrasts.Active.Length * Math.Sqrt(axes.Eigenvalues[s]);
                for (int k = 0; k < column.Count && column.Count > 1; k++)
                {
                    Coordinates[starts[contrasts.Places[j]] + k, s] = scale * weights[k, s];
                }
            }
        }
    }

    // G_ks = cov(z_k, F_s) / (m_k sqrt(l_s))
    private void PlaceOthers(Contrasts contrasts)
    {
        CategorySet[] columns = source.Columns;
        int[] others =
        [
            .. Enumerable.Range(0, columns.Length).Where(j => !(columns[j].IsActive && columns[j].IsComplete)),
        ];
        Matrix[] covariances = others.Length > 0 ? source.Covariances(others, contrasts, axes) : [];
        int numeric = 0;
        foreach ((int j, Matrix covariance) in others.Zip(covariances))
        {
            Cancellation.Check(Coordinates.Data.Length);
            for (int s = 0; s < axes.Dimensions; s++)
            {
                double deviation = Math.Sqrt(axes.Eigenvalues[s]);
                for (int k = 0; k < columns[j].Count && columns[j].Count > 1; k++)
                {
                    Coordinates[starts[j] + k, s] = covariance[k, s] / (columns[j].Shares[k] * deviation);
                }

                if (columns[j].IsNumeric)
                {
                    Correlations![numeric, s] = covariance[0, s] / deviation;
                    EtaSquared[j, s] = Math.Pow(Correlations[numeric, s], 2);
                }
            }

            numeric += columns[j].IsNumeric ? 1 : 0;
        }
    }

    private void Measure(int index, int activeColumns)
    {
        Cancellation.Check(Coordinates.Data.Length);
        CategorySet column = source.Columns[index];
        double root = Math.Sqrt(source.Size.TestCases - 1);
        for (int k = 0; k < column.Count && column.Count > 1; k++)
        {
            int row = starts[index] + k;
            double share = column.Shares[k];
            double odds = Math.Sqrt(share / column.Rest(k));
            for (int s = 0; s < axes.Dimensions; s++)
            {
                // cor(z_k, F_s) = G_ks sqrt(m_k / (1 - m_k)), and the test value is sqrt(N - 1) times that.
                double correlation = Coordinates[row, s] * odds;
                Loadings[row, s] = correlation;
                SquaredCosines[row, s] = correlation * correlation;
                TestValues[row, s] = root * correlation;

                // eta^2 = sum m_k G_ks^2, and its mean over the active columns is l_s.
                double variance = share * Math.Pow(Coordinates[row, s], 2);
                EtaSquared[index, s] += column.IsKept[k] || !column.IsActive ? variance : 0;
                Contributions[row, s] = column.IsKept[k] ? variance / (activeColumns * axes.Eigenvalues[s]) : 0;
            }
        }
    }
}
