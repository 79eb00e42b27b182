using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>An observed cell as seen from its row or its column: the index is that of the other.</summary>
internal readonly record struct Cell(double Weight, double Value, int Index);

/// <summary>The observed cells of each row, or of each column.</summary>
internal readonly struct Lines(Buffer<int> starts, Buffer<Cell> cells)
{
    public int Count => starts.Length - 1;

    public Span<Cell> this[int line] => cells.Slice(starts[line], starts[line + 1] - starts[line]);
}

/// <summary>The cells of positive weight, by column and by row, centred and scaled so that the largest weight and value are 1.</summary>
internal sealed class ObservedCells
{
    /// <param name="centre">What to subtract from each column; null for its weighted mean.</param>
    /// <param name="keeps">Which cells to take, by row and column; null for all.</param>
    public ObservedCells(WeightedMatrix data, double[]? centre, Func<int, int, bool>? keeps, Arena arena, Job job)
    {
        data.Validate();
        Centre = new double[data.Columns];
        Buffer<int> starts = arena.Allocate<int>(data.Columns + 1L);
        ForEachColumn(data, keeps, job, (j, weights) =>
            starts[j + 1] = weights.Length - MemoryMarshal.Cast<double, long>(weights).Count(0L)
        );
        Count = Accumulate(starts);

        Buffer<Cell> cells = arena.Allocate<Cell>(Count);
        ByColumn = new Lines(starts, cells);
        double[] largestWeights = new double[data.Columns],
            largestValues = new double[data.Columns];
        ForEachColumn(data, keeps, job, (j, weights) =>
        {
            Span<Cell> column = ByColumn[j];
            ReadOnlySpan<double> values = data.Column(j);
            for (int i = 0, kept = 0; kept < column.Length; kept += weights[i++] > 0 ? 1 : 0)
            {
                column[kept] = new Cell(weights[i], values[i], i);
            }

            largestWeights[j] = column.IsEmpty ? 0 : TensorPrimitives.Max<double>(weights);
            (Centre[j], largestValues[j]) = CentreAndExtent(column, largestWeights[j], centre?[j]);
        });

        (WeightUnit, ValueUnit) = (
            largestWeights.Max() is > 0 and var weight ? weight : 1,
            largestValues.Max() is > 0 and var value ? value : 1
        );
        InputException.ThrowUnless(
            WeightUnit * ValueUnit * ValueUnit is > 1e-280 and < 1e280 && WeightUnit is > 1e-200 and < 1e200,
            "data or weights are too large or too small for the loss to be computed; rescale them"
        );
        ByRow = ScaleAndTranspose(data.Rows, arena);
    }

    private delegate void ColumnAction(int column, Span<double> weights);

    public Lines ByColumn { get; }

    public Lines ByRow { get; }

    public int Count { get; }

    /// <summary>What was subtracted from each column.</summary>
    public double[] Centre { get; }

    public double WeightUnit { get; }

    public double ValueUnit { get; }

    public double LossUnit => WeightUnit * ValueUnit * ValueUnit;

    /// <summary>The loss of a fit of zeros, in the scaled units.</summary>
    public double TotalSquares { get; private set; }

    private static void ForEachColumn(WeightedMatrix data, Func<int, int, bool>? keeps, Job job, ColumnAction action)
    {
        const int Batch = 16;
        job.For((data.Columns + Batch - 1) / Batch, 2.0 * data.Entries.Length, batch =>
        {
            job.Checkpoint();
            using var arena = new Arena();
            Buffer<double> weights = arena.Doubles(data.Rows);
            for (int j = batch * Batch; j < Math.Min(data.Columns, (batch + 1) * Batch); j++)
            {
                data.GetWeights(j, weights);
                for (int i = 0; keeps is not null && i < data.Rows; i++)
                {
                    weights[i] = keeps(i, j) ? weights[i] : 0;
                }

                action(j, weights);
            }
        });
    }

    private static int Accumulate(Buffer<int> starts)
    {
        for (int k = 1; k < starts.Length; k++)
        {
            starts[k] += starts[k - 1];
        }

        return starts[starts.Length - 1];
    }

    private static (double Centre, double Extent) CentreAndExtent(
        ReadOnlySpan<Cell> column,
        double largestWeight,
        double? given
    )
    {
        double sum = 0,
            total = 0,
            extent = 0;
        foreach (Cell cell in given is null ? column : [])
        {
            // Measured from the first cell, a constant column is exactly zero.
            (sum, total) = (
                sum + (cell.Weight / largestWeight * (cell.Value - column[0].Value)),
                total + (cell.Weight / largestWeight)
            );
        }

        double centre = total > 0 ? column[0].Value + (sum / total) : given ?? 0;
        foreach (Cell cell in column)
        {
            extent = Math.Max(extent, Math.Abs(cell.Value - centre));
        }

        return (centre, double.IsNaN(extent) ? double.PositiveInfinity : extent);
    }

    private Lines ScaleAndTranspose(int rows, Arena arena)
    {
        (Buffer<int> starts, Buffer<Cell> cells) = (arena.Allocate<int>(rows + 2L), arena.Allocate<Cell>(Count));
        (double perWeight, double perValue, double squares) = (1 / WeightUnit, 1 / ValueUnit, 0);
        for (int j = 0; j < ByColumn.Count; j++)
        {
            Cancellation.Check(Count);
            foreach (ref Cell cell in ByColumn[j])
            {
                cell = new Cell(cell.Weight * perWeight, (cell.Value - Centre[j]) * perValue, cell.Index);
                squares += cell.Weight * cell.Value * cell.Value;
                starts[cell.Index + 2]++;
            }
        }

        // Filling moves each start along to the next row's.
        Accumulate(starts);
        for (int j = 0; j < ByColumn.Count; j++)
        {
            Cancellation.Check(Count);
            foreach (Cell cell in ByColumn[j])
            {
                // The first column touches every page.
                Cancellation.CheckAt(j == 0 ? cell.Index : 0);
                cells[starts[cell.Index + 1]++] = cell with { Index = j };
            }
        }

        TotalSquares = squares;
        return new Lines(starts.First(rows + 1), cells);
    }
}
