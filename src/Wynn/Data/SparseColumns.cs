using Wynn.Runtime;

namespace Wynn.Data;

/// <summary>
/// A matrix in compressed columns, read in place. Its structure is checked here. What an absent cell means, and which
/// values are allowed, is for each solver to say.
/// </summary>
public sealed class SparseColumns
{
    private readonly ReadOnlyMemory<int> columnStarts;
    private readonly ReadOnlyMemory<int> rowIndices;
    private readonly ReadOnlyMemory<double> values;

    /// <param name="columnStarts">Where each column begins among the stored cells, and then their number.</param>
    /// <param name="rowIndices">The row of each stored cell, from 0 and increasing within a column.</param>
    /// <param name="name">What errors call the matrix.</param>
    public SparseColumns(
        int rows,
        ReadOnlyMemory<int> columnStarts,
        ReadOnlyMemory<int> rowIndices,
        ReadOnlyMemory<double> values,
        string name = "data"
    )
    {
        Rows = rows >= 0 ? rows : throw new InputException($"{name} has {rows} rows; give 0 or more");
        this.columnStarts = columnStarts;
        this.rowIndices = rowIndices;
        this.values = values;
        ValidateStarts(name);
        ValidateRows(name);
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns => columnStarts.Length - 1;

    /// <summary>The number of stored cells.</summary>
    public int Count => values.Length;

    internal ReadOnlySpan<int> ColumnStarts => columnStarts.Span;

    internal ReadOnlySpan<int> RowIndices => rowIndices.Span;

    internal ReadOnlySpan<double> Values => values.Span;

    /// <summary>The rows of a column's stored cells, increasing.</summary>
    internal ReadOnlySpan<int> RowsOf(int column) => RowIndices[CellsOf(column)];

    internal ReadOnlySpan<double> ValuesOf(int column) => Values[CellsOf(column)];

    private Range CellsOf(int column) => ColumnStarts[column]..ColumnStarts[column + 1];

    private void ValidateStarts(string name)
    {
        InputException.ThrowUnless(
            rowIndices.Length == Count,
            $"{name} has {rowIndices.Length} row_indices but {Count} values; give one of each for every stored cell"
        );
        ReadOnlySpan<int> starts = ColumnStarts;
        bool isOrdered = !starts.IsEmpty && starts[0] == 0 && starts[^1] == Count;
        for (int j = 1; j < starts.Length && isOrdered; j++)
        {
            isOrdered = starts[j - 1] <= starts[j];
        }

        InputException.ThrowUnless(
            isOrdered,
            $"{name} has wrong column_starts; give offsets that go from 0 to the {Count} stored cells and never fall"
        );
    }

    private void ValidateRows(string name)
    {
        for (int j = 0; j < Columns; j++)
        {
            Cancellation.CheckAt(j);
            int last = -1;
            foreach (int row in RowsOf(j))
            {
                if (row <= last || row >= Rows)
                {
                    throw new InputException(
                        $"{name} has the row index {row} in column {j + 1}; "
                            + $"give increasing row_indices from 0 to {Rows - 1} in each column, without repeats"
                    );
                }

                last = row;
            }
        }
    }
}
