using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// A cheap rank-one bound u_i v_j >= w_ij: v holds the columns' mean weights, and u is as small as that allows.
/// </summary>
internal sealed class WeightProfile
{
    public WeightProfile(ObservedCells cells)
    {
        Rows = new double[cells.ByRow.Count];
        RowMeans = new double[cells.ByRow.Count];
        Columns = new double[cells.ByColumn.Count];
        for (int j = 0; j < Columns.Length; j++)
        {
            Cancellation.Check(cells.Count);
            double total = 0;
            foreach (ref readonly Cell cell in cells.ByColumn[j])
            {
                total += cell.Weight;
            }

            Columns[j] = total / Rows.Length;
            RequireWeight(cells.ByColumn, j, Columns[j], "column");
        }

        for (int i = 0; i < Rows.Length; i++)
        {
            Cancellation.CheckAt(i);
            double largest = 0;
            double total = 0;
            foreach (ref readonly Cell cell in cells.ByRow[i])
            {
                double ratio = cell.Weight / Columns[cell.Index];
                largest = double.MaxNative(largest, ratio);
                total += ratio;
            }

            Rows[i] = largest;
            RowMeans[i] = total / Columns.Length;
            RequireWeight(cells.ByRow, i, RowMeans[i], "row");
        }

        Tightness = Rows.Zip(RowMeans, (bound, mean) => bound > 0 ? mean / bound : 1).Average();
    }

    public double[] Rows { get; }

    /// <summary>The mean of w_ij / v_j in each row: with v, a rank-one fit to the weights.</summary>
    public double[] RowMeans { get; }

    public double[] Columns { get; }

    /// <summary>The mean of w_ij / (u_i v_j): the share of the ideal step that majorization takes.</summary>
    public double Tightness { get; }

    private static void RequireWeight(Lines lines, int line, double mean, string kind)
    {
        if (mean < 1e-200 && !lines[line].IsEmpty)
        {
            throw new InputException(
                $"{Named.Weights} of {kind} {line + 1} are all below about 1e-200 times the others, "
                    + "too small to compute with; raise them, or set them to 0"
            );
        }
    }
}
