using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// The cells of positive weight, by column and by row, in units that make the largest weight and value 1. A value is
/// t_i (x_ij - centre_j) / scale_j, where t_i is the root of the row's weight. That row weight is not in the cell's
/// weight: with it in the value, a row counts as repeated in the loss, the penalty and the axes alike.
/// </summary>
internal sealed class ObservedCells
{
    public ObservedCells(WeightedMatrix data, Standardization standardization, Arena arena, Job job)
    {
        data.Validate();
        Centre = new double[data.Columns];
        Scales = new double[data.Columns];
        RowRoots = arena.Doubles(data.Rows);
        RowRoots.Span.Fill(1);
        TensorPrimitives.Sqrt(data.RowWeights.Span, RowRoots.Span);

        Buffer<int> starts = arena.Allocate<int>(data.Columns + 1L);
        ForEachColumn(data, job, (j, weights) =>
            starts[j + 1] = weights.Length - MemoryMarshal.Cast<double, long>(weights).Count(0L)
        );
        Count = Lines.Accumulate(starts);
        ByColumn = new Lines(starts, arena.Allocate<Cell>(Count));

        double[] largestWeights = new double[data.Columns];
        double[] largestValues = new double[data.Columns];
        ForEachColumn(data, job, (j, weights) =>
        {
            Span<Cell> column = ByColumn[j];
            Gather(data.Column(j), data.RowsOf(j), weights, column);
            double largest = column.IsEmpty ? 0 : TensorPrimitives.Max<double>(weights);
            Centre[j] = standardization.Centre?[j] ?? Standardization.MeanOf(column, largest, RowRoots);
            Scales[j] = standardization.Scales?[j] ?? Standardization.SpreadOf(column, largest, RowRoots, Centre[j]);
            largestWeights[j] = largest;
            largestValues[j] = Standardize(column, Centre[j], Scales[j]);
        });

        WeightUnit = largestWeights.Max() is > 0 and var weight ? weight : 1;
        ValueUnit = largestValues.Max() is > 0 and var value ? value : 1;
        InputException.ThrowUnless(
            LossUnit is > 1e-280 and < 1e280 && WeightUnit is > 1e-200 and < 1e200,
            $"{Named.Data} or {Named.Weights} are too large or too small for the loss to be computed; rescale them"
        );
        TotalSquares = ConvertUnits();
        ByRow = ByColumn.Transpose(data.Rows, arena);
        MeansAreSettled = !data.HasCellWeights && IsComplete;
    }

    private ObservedCells(ObservedCells source, Weigher weigh, Arena arena)
    {
        Centre = source.Centre;
        Scales = source.Scales;
        RowRoots = source.RowRoots;
        WeightUnit = source.WeightUnit;
        ValueUnit = source.ValueUnit;
        Buffer<int> starts = arena.Allocate<int>(source.ByRow.Count + 1L);
        Buffer<Cell> cells = arena.Allocate<Cell>(source.Count);
        for (int i = 0, position = 0; i < source.ByRow.Count; i++)
        {
            foreach (Cell cell in source.ByRow[i])
            {
                Cancellation.CheckAt(position);
                if (weigh(i, position++, cell) is > 0 and var weight)
                {
                    cells[Count++] = cell with { Weight = weight };
                    TotalSquares += weight * cell.Value * cell.Value;
                }
            }

            starts[i + 1] = Count;
        }

        ByRow = new Lines(starts, cells);
        ByColumn = ByRow.Transpose(source.ByColumn.Count, arena);
    }

    /// <summary>A new weight for a cell of a row, given its position among all the cells by row.</summary>
    public delegate double Weigher(int row, int position, Cell cell);

    private delegate void ColumnAction(int column, Span<double> weights);

    public Lines ByColumn { get; }

    public Lines ByRow { get; }

    public int Count { get; }

    public double[] Centre { get; }

    public double[] Scales { get; }

    /// <summary>The t_i.</summary>
    public Buffer<double> RowRoots { get; }

    public double WeightUnit { get; }

    public double ValueUnit { get; }

    public double LossUnit => WeightUnit * ValueUnit * ValueUnit;

    /// <summary>The loss of a fit of zeros, in the scaled units.</summary>
    public double TotalSquares { get; }

    /// <summary>Whether no cell is missing from the rows that count.</summary>
    public bool IsComplete => Count == (long)(ByRow.Count - RowRoots.Span.Count(0)) * ByColumn.Count;

    /// <summary>Whether the columns' own means are the best at every rank, as they are in plain PCA.</summary>
    public bool MeansAreSettled { get; }

    /// <summary>The same values in the same units, with other weights. Cells that get 0 are left out.</summary>
    public ObservedCells Reweighted(Weigher weigh, Arena arena) => new(this, weigh, arena);

    /// <summary>The weighted mean that is left in a column's values, to be multiplied by t_i.</summary>
    public double MeanOfColumn(int column)
    {
        double sum = 0;
        double total = 0;
        foreach (Cell cell in ByColumn[column])
        {
            double root = RowRoots[cell.Index];
            sum += cell.Weight * root * cell.Value;
            total += cell.Weight * root * root;
        }

        return total > 0 ? sum / total : 0;
    }

    /// <summary>A value, or a fit to it, in the units of the data.</summary>
    public double Restore(int row, int column, double value) =>
        Centre[column] + (Scales[column] * ValueUnit * value / RowRoots[row]);

    private static void ForEachColumn(WeightedMatrix data, Job job, ColumnAction action)
    {
        const int Batch = 16;
        job.For((data.Columns + Batch - 1) / Batch, 2.0 * data.StoredCells, batch =>
        {
            job.Checkpoint();
            int[] columns = [.. Enumerable.Range(batch * Batch, Math.Min(Batch, data.Columns - (batch * Batch)))];
            using var arena = new Arena();
            Buffer<double> room = arena.Doubles(columns.Max(j => data.Column(j).Length));
            ReadOnlySpan<double> rowWeights = data.RowWeights.Span;
            foreach (int j in columns)
            {
                Span<double> weights = room.First(data.Column(j).Length);
                data.GetWeights(j, weights);
                ReadOnlySpan<int> rows = data.RowsOf(j);
                for (int k = 0; !rowWeights.IsEmpty && k < weights.Length; k++)
                {
                    weights[k] = rowWeights[rows.IsEmpty ? k : rows[k]] > 0 ? weights[k] : 0;
                }

                action(j, weights);
            }
        });
    }

    private static void Gather(
        ReadOnlySpan<double> values,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<double> weights,
        Span<Cell> column
    )
    {
        for (int k = 0, kept = 0; kept < column.Length; kept += weights[k++] > 0 ? 1 : 0)
        {
            column[kept] = new Cell(weights[k], values[k], rows.IsEmpty ? k : rows[k]);
        }
    }

    // Returns the largest magnitude.
    private double Standardize(Span<Cell> column, double centre, double scale)
    {
        double perScale = 1 / scale;
        double extent = 0;
        foreach (ref Cell cell in column)
        {
            cell = cell with { Value = RowRoots[cell.Index] * (cell.Value - centre) * perScale };
            extent = Math.Max(extent, Math.Abs(cell.Value));
        }

        return double.IsNaN(extent) ? double.PositiveInfinity : extent;
    }

    // Returns the weighted sum of squares.
    private double ConvertUnits()
    {
        double perWeight = 1 / WeightUnit;
        double perValue = 1 / ValueUnit;
        double squares = 0;
        for (int j = 0; j < ByColumn.Count; j++)
        {
            Cancellation.Check(Count);
            foreach (ref Cell cell in ByColumn[j])
            {
                cell = new Cell(cell.Weight * perWeight, cell.Value * perValue, cell.Index);
                squares += cell.Weight * cell.Value * cell.Value;
            }
        }

        return squares;
    }
}
