using System.Numerics;
using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// A column-major matrix with a weight for each cell, read in place. A cell that is NaN has weight zero, and the
/// value of a cell of weight zero is never used.
/// </summary>
/// <param name="Weights">The shape of the entries, or empty for all ones.</param>
public sealed record WeightedMatrix(
    ReadOnlyMemory<double> Entries,
    int Rows,
    int Columns,
    ReadOnlyMemory<double> Weights = default
)
{
    /// <summary>Weighs a count by its reciprocal, and a zero by one, in place of <see cref="Weights"/>.</summary>
    public bool HasPoissonWeights { get; init; }

    /// <summary>How many times each row counts, or empty for once.</summary>
    public ReadOnlyMemory<double> RowWeights { get; init; }

    /// <summary>A factor on the weights of each column's cells, or empty for none.</summary>
    public ReadOnlyMemory<double> ColumnWeights { get; init; }

    /// <summary>Whether the cell weights only tell which cells count, their sizes being the row weights.</summary>
    internal bool WeightsAreMask { get; private init; }

    internal bool IsSparse => Sparse is not null;

    internal int StoredCells => Sparse?.Count ?? Entries.Length;

    internal bool HasCellWeights => HasPoissonWeights || (!WeightsAreMask && HasWeightMatrix);

    private bool HasWeightMatrix => !Weights.IsEmpty || SparseWeights is not null;

    private SparseColumns? Sparse { get; init; }

    private SparseColumns? SparseWeights { get; init; }

    /// <summary>A matrix whose absent cells are missing. A stored zero is an observed zero.</summary>
    /// <param name="weights">With the same stored cells, or null for all ones.</param>
    public static WeightedMatrix OfSparse(SparseColumns cells, SparseColumns? weights = null)
    {
        ArgumentNullException.ThrowIfNull(cells);
        InputException.ThrowUnless(
            weights is null
                || (
                    weights.Rows == cells.Rows
                    && weights.ColumnStarts.SequenceEqual(cells.ColumnStarts)
                    && weights.RowIndices.SequenceEqual(cells.RowIndices)
                ),
            $"{Named.Weights} does not store the same cells as the data; "
                + "give a weight for each stored cell, and no others"
        );
        return new WeightedMatrix(default, cells.Rows, cells.Columns) { Sparse = cells, SparseWeights = weights };
    }

    internal void Validate()
    {
        InputException.ThrowUnless(
            Rows >= 0 && Columns >= 1 && (IsSparse || (long)Rows * Columns == Entries.Length),
            $"{Named.Data} is {Rows} x {Columns}; give a matrix with at least one column"
        );
        InputException.ThrowUnless(
            Weights.IsEmpty || Weights.Length == Entries.Length,
            $"{Named.Weights} has {Weights.Length} entries; give {Rows} x {Columns}, like the data"
        );
        ValidateLineWeights(RowWeights.Span, Rows, "row");
        ValidateLineWeights(ColumnWeights.Span, Columns, "column");
    }

    /// <summary>The values of a column's stored cells.</summary>
    internal ReadOnlySpan<double> Column(int column) =>
        Sparse is null ? Entries.Span.Slice(column * Rows, Rows) : Sparse.ValuesOf(column);

    /// <summary>The rows of those cells; empty if every row is stored.</summary>
    internal ReadOnlySpan<int> RowsOf(int column) => Sparse is null ? [] : Sparse.RowsOf(column);

    /// <summary>If the cell weights are constant along each row, the same data with them as row weights.</summary>
    internal WeightedMatrix? WithRowWeightsFromCells()
    {
        if (!HasWeightMatrix || HasPoissonWeights)
        {
            return null;
        }

        double[] rowWeights = new double[Rows];
        for (int j = 0; j < Columns; j++)
        {
            Cancellation.Check(StoredCells);
            ReadOnlySpan<double> values = Column(j);
            ReadOnlySpan<double> given = GivenWeights(j);
            ReadOnlySpan<int> rows = RowsOf(j);
            for (int k = 0; k < values.Length; k++)
            {
                if (given[k] > 0 && !double.IsNaN(values[k]))
                {
                    ref double seen = ref rowWeights[rows.IsEmpty ? k : rows[k]];
                    if ((seen > 0 && seen != given[k]) || double.IsInfinity(given[k]))
                    {
                        return null;
                    }

                    seen = given[k];
                }
            }
        }

        // A row without cells may have any weight, and 0 would say that it was left out on purpose.
        rowWeights.AsSpan().Replace(0, rowWeights.FirstOrDefault(weight => weight > 0, 1));
        return this with { RowWeights = rowWeights, WeightsAreMask = true };
    }

    /// <summary>
    /// Checks one column, and writes the weights of its stored cells, but for the row weights. Their zeros are all +0.
    /// </summary>
    internal void GetWeights(int column, Span<double> destination)
    {
        ReadOnlySpan<double> values = Column(column);
        ReadOnlySpan<double> given = GivenWeights(column);
        double factor = ColumnWeights.IsEmpty ? 1 : ColumnWeights.Span[column];
        bool isPlain = !HasPoissonWeights && !WeightsAreMask && factor == 1;
        int k = 0;
        for (; isPlain && k <= values.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            // Anything unusual is left to the loop below.
            Vector<double> value = new(values[k..]);
            Vector<double> weight = given.IsEmpty ? Vector<double>.One : new(given[k..]);
            Vector<double> isUsual = Vector.IsFinite(weight) & Vector.IsPositive(weight) & ~Vector.IsInfinity(value);
            if (!Vector.AllWhereAllBitsSet(isUsual))
            {
                break;
            }

            Vector.AndNot(weight, Vector.IsNaN(value)).CopyTo(destination[k..]);
        }

        for (; k < values.Length; k++)
        {
            double value = values[k];
            double weight =
                HasPoissonWeights ? (value == 0 ? 1 : 1 / value)
                : given.IsEmpty ? 1
                : given[k];

            // Weights computed from the data are NaN where the data are.
            if (!(weight is >= 0 and < double.PositiveInfinity) && !(double.IsNaN(weight) && double.IsNaN(value)))
            {
                throw new InputException(
                    HasPoissonWeights
                        ? $"{Named.Data} has {value} in {Place(k, column)}; Poisson weights need counts of 0 or more"
                        : $"{Named.Weights} has {weight} in {Place(k, column)}; give finite weights of 0 or more"
                );
            }

            weight = factor * (WeightsAreMask && weight > 0 ? 1 : weight);
            if (double.IsInfinity(value) && (weight > 0 || HasPoissonWeights))
            {
                throw new InputException(
                    $"{Named.Data} has an infinite value in {Place(k, column)}; mark it missing or give it weight 0"
                );
            }

            destination[k] = double.IsNaN(value) || weight == 0 ? 0 : weight;
        }
    }

    private static void ValidateLineWeights(ReadOnlySpan<double> weights, int lines, string kind)
    {
        InputException.ThrowUnless(
            weights.IsEmpty || weights.Length == lines,
            $"{Named.Weights} of the {kind}s has {weights.Length} entries; give {lines}, one for each {kind}"
        );
        for (int line = 0; line < weights.Length; line++)
        {
            if (weights[line] is not (0 or (> 1e-100 and < 1e100)))
            {
                throw new InputException(
                    $"{Named.Weights} has {weights[line]} for {kind} {line + 1}; "
                        + "give 0, or a weight from 1e-100 to 1e100"
                );
            }
        }
    }

    private ReadOnlySpan<double> GivenWeights(int column) =>
        SparseWeights is not null ? SparseWeights.ValuesOf(column)
        : Weights.IsEmpty ? []
        : Weights.Span.Slice(column * Rows, Rows);

    private string Place(int stored, int column) =>
        $"row {(IsSparse ? RowsOf(column)[stored] : stored) + 1}, column {column + 1}";
}
