using Wynn.Runtime;

namespace Wynn.Data;

/// <summary>Columns of equal length.</summary>
public sealed class Table
{
    /// <summary>Rows are read in chunks of this size, small enough for the stack and the first-level cache.</summary>
    internal const int ChunkRows = 1024;

    // Leaves room for row arithmetic in 32 bits.
    private const int MostRows = 2_000_000_000;

    /// <summary>Takes columns of one length, without copying them.</summary>
    public Table(IReadOnlyList<Column> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (columns.Count == 0)
        {
            throw new InputException($"{Named.Data} has no columns; give one column per variable");
        }

        Columns = [.. columns];
        Rows = columns[0].Length;
        if (Rows > MostRows)
        {
            throw new InputException($"{Named.Data} has {Rows} rows, above the limit of {MostRows}");
        }

        if (columns.FirstOrDefault(column => column.Length != Rows) is { } uneven)
        {
            throw uneven.Error(
                $"has {uneven.Length} rows but the first column has {Rows}; give columns of equal length"
            );
        }
    }

    /// <summary>The variables, in order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    internal CellRule[] Rules => [.. Columns.Select(column => column.Rule)];

    /// <param name="rules">For each column. Without one for each, the table stays as it is.</param>
    internal Table With(CellRule[] rules) =>
        rules.Length == Columns.Count ? new([.. Columns.Select((column, j) => column.With(rules[j]))]) : this;
}
