using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.SparseEigen;

/// <summary>
/// The covariance of n rows of data in compressed columns, where an absent cell is a zero. Centring would fill the
/// zeros in, so with the rows x_i as they are, their mean c and a scale that makes the largest variance 1,
///     S V = sum over rows of x_i (x_i' V) - n c (c' V).
/// The difference loses digits where a mean is large beside its standard deviation. That takes a column with over half
/// of its cells stored, so such a column is centred and stored in full, which at most doubles it.
/// </summary>
internal sealed class CompressedDataCovariance : Covariance<double>
{
    // Each band of rows adds into its own sums, so that the result does not depend on the threads.
    private const int MostBands = 8;

    private readonly int rows;
    private readonly double[] centre;
    private readonly Buffer<int> rowStarts;
    private readonly Buffer<int> columns;
    private readonly Buffer<double> values;
    private readonly Buffer<Vector256<double>> input;
    private readonly Buffer<Vector256<double>>[] bandSums;

    private CompressedDataCovariance(SparseColumns data, Arena arena, Job job)
        : base(arena, job)
    {
        rows = data.Rows;
        double[] means = new double[data.Columns];
        double[] squares = new double[data.Columns];
        job.For(data.Columns, data.Count, j => (means[j], squares[j]) = Moments(data, j));
        double largest = TensorPrimitives.Max<double>(squares);
        Unit = CheckedUnit(largest / (rows - 1), Named.Data);
        Variances = Divided(squares, largest);
        Means = means;

        long count = Enumerable.Range(0, Size).Sum(j => (long)(IsFilled(data, j) ? rows : data.RowsOf(j).Length));
        double scale = 1 / Math.Sqrt(largest);
        columns = arena.Allocate<int>(count);
        values = arena.Doubles(count);
        rowStarts = arena.Allocate<int>(rows + 2L);
        centre = new double[Size];
        CountRows(data);
        FillRows(data, scale);

        input = arena.Allocate<Vector256<double>>(Size);
        int bands = (int)Math.Clamp(count / (32L * Size + 50_000), 1, MostBands);
        bandSums = [.. Enumerable.Range(0, bands).Select(_ => arena.Allocate<Vector256<double>>(Size))];
    }

    /// <summary>
    /// Forms S where it is no larger than the data, and costs less than the products through the rows.
    /// </summary>
    public static Covariance<double> Of(SparseColumns data, Arena arena, Job job)
    {
        var covariance = new CompressedDataCovariance(data, arena, job);
        bool isNarrow = (long)data.Columns * data.Columns <= data.Count && data.Count <= 200L * data.Rows;
        return isNarrow ? covariance.Shrunk(0) : covariance;
    }

    public override void Multiply(Block<double> vectors, Block<double> products)
    {
        for (int first = 0; first < vectors.Columns; first += Vectors.Lanes)
        {
            Lanes.Pack(vectors, first, input);
            Job.For(bandSums.Length, 8.0 * values.Length, MultiplyBand);
            foreach (Buffer<Vector256<double>> sums in bandSums.AsSpan(1))
            {
                for (int j = 0; j < Size; j++)
                {
                    bandSums[0][j] += sums[j];
                }
            }

            Lanes.Unpack(bandSums[0], first, products);
        }

        for (int k = 0; k < vectors.Columns; k++)
        {
            Vectors.AddScaled(-rows * Vectors.Dot(centre, vectors.Column(k)), centre, products.Column(k));
        }
    }

    public override void CopyPart(ReadOnlySpan<int> variables, Block<double> part)
    {
        int[] positions = new int[Size];
        Array.Fill(positions, -1);
        for (int b = 0; b < variables.Length; b++)
        {
            Cancellation.Check(part.Span.Length);
            positions[variables[b]] = b;
            for (int a = 0; a <= b; a++)
            {
                part[a, b] = -rows * centre[variables[a]] * centre[variables[b]];
            }
        }

        var kept = new (int Position, double Value)[variables.Length];
        for (int i = 0; i < rows; i++)
        {
            int count = 0;
            for (int cell = rowStarts[i]; cell < rowStarts[i + 1]; cell++)
            {
                if (positions[columns[cell]] is >= 0 and var b)
                {
                    kept[count++] = (b, values[cell]);
                    foreach ((int a, double value) in kept.AsSpan(0, count))
                    {
                        part[a, b] += value * values[cell];
                    }
                }
            }

            Cancellation.CheckAt(i);
            Cancellation.Check((long)count * count);
        }

        part.MirrorUpperTriangle();
    }

    private static bool IsFilled(SparseColumns data, int column) => data.RowsOf(column).Length > data.Rows / 2;

    private static (double Mean, double Squares) Moments(SparseColumns data, int column)
    {
        ReadOnlySpan<double> stored = data.ValuesOf(column);
        int absent = data.Rows - stored.Length;

        // Measured from its first cell, a constant column is exactly zero.
        double origin = absent == 0 ? stored[0] : 0;
        double sum = 0;
        foreach (double value in stored)
        {
            sum += double.IsFinite(value) ? value - origin : throw NotFinite(Named.Data, column);
        }

        double mean = origin + (sum / data.Rows);
        double squares = absent * mean * mean;
        foreach (double value in stored)
        {
            squares += (value - mean) * (value - mean);
        }

        return (mean, squares);
    }

    // Leaves the start of row i at i + 1. Filling then moves it along to the start of the next row.
    private void CountRows(SparseColumns data)
    {
        int filled = 0;
        for (int j = 0; j < Size; j++)
        {
            Cancellation.CheckAt(j);
            filled += IsFilled(data, j) ? 1 : 0;
            foreach (int i in IsFilled(data, j) ? [] : data.RowsOf(j))
            {
                rowStarts[i + 2]++;
            }
        }

        for (int i = 0; i < rows; i++)
        {
            rowStarts[i + 2] += rowStarts[i + 1] + filled;
        }
    }

    private void FillRows(SparseColumns data, double scale)
    {
        for (int j = 0; j < Size; j++)
        {
            Cancellation.Check(values.Length);
            ReadOnlySpan<int> storedRows = data.RowsOf(j);
            ReadOnlySpan<double> stored = data.ValuesOf(j);
            if (IsFilled(data, j))
            {
                for (int i = 0, cell = 0; i < rows; i++)
                {
                    double value = cell < stored.Length && storedRows[cell] == i ? stored[cell++] : 0;
                    Append(i, j, scale * (value - Means[j]));
                }

                continue;
            }

            centre[j] = scale * Means[j];
            for (int cell = 0; cell < stored.Length; cell++)
            {
                Append(storedRows[cell], j, scale * stored[cell]);
            }
        }
    }

    private void Append(int row, int column, double value)
    {
        int cell = rowStarts[row + 1]++;
        columns[cell] = column;
        values[cell] = value;
    }

    // Both halves of the product use a row while it is in the cache.
    private void MultiplyBand(int band)
    {
        Span<Vector256<double>> sums = bandSums[band];
        sums.Clear();
        int end = (int)((band + 1L) * rows / bandSums.Length);
        for (int i = (int)((long)band * rows / bandSums.Length); i < end; i++)
        {
            Cancellation.CheckAt(i);
            int count = rowStarts[i + 1] - rowStarts[i];
            ReadOnlySpan<int> indices = columns.Slice(rowStarts[i], count);
            ReadOnlySpan<double> cells = values.Slice(rowStarts[i], count);
            Lanes.Spread(indices, cells, Lanes.Combine(indices, cells, input), sums);
        }
    }
}
