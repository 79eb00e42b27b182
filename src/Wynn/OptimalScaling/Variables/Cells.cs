using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>
/// The groups of rows that share one transformed value: observed cells in category order, then missing ones.
/// Usually a cell is a category. Untied categories and free missing values split into one cell per distinct row.
/// </summary>
internal sealed class Cells
{
    private readonly Buffer<int> starts;

    /// <param name="rowKeys">Needed only if something is split.</param>
    public Cells(
        CodedColumn column,
        Sample sample,
        bool splitsObserved,
        bool splitsMissing,
        Buffer<ulong> rowKeys,
        Arena arena
    )
    {
        (Column, Codes, Categories, SplitsObserved) = (column, column.Codes, column.Values.Length, splitsObserved);
        SplitsMissing = splitsMissing && column.MissingRows > 0;
        (Observed, Count) = (Categories, Categories + (column.MissingRows > 0 ? 1 : 0));
        if (SplitsObserved || SplitsMissing)
        {
            starts = arena.Allocate<int>(Categories + 2);
            (Codes, Keys) = Split(sample.Count, rowKeys, arena);
            (Observed, Count) = (starts[Categories], starts[Categories + 1]);
        }

        Shares = arena.Doubles(Count);
        if (sample.IsWeighted || Keys.Length > 0)
        {
            for (int i = 0; i < sample.Count; i++)
            {
                Shares[Codes[i]] += sample.Share(i);
            }
        }
        else
        {
            for (int cell = 0; cell < Count; cell++)
            {
                Shares[cell] = (double)column.Counts[cell] / sample.Count;
            }
        }
    }

    /// <summary>Cells without rows, and so without codes.</summary>
    public Cells(CodedColumn column, Buffer<double> shares) =>
        (Column, Shares, Categories, Observed, Count) = (
            column,
            shares,
            column.Values.Length,
            column.Values.Length,
            shares.Length
        );

    public CodedColumn Column { get; }

    public Codes Codes { get; }

    public int Categories { get; }

    public int Observed { get; }

    public int Count { get; }

    public bool HasMissing => Count > Observed;

    public bool SplitsObserved { get; }

    public bool SplitsMissing { get; }

    /// <summary>The weight of each cell; they sum to one.</summary>
    public Buffer<double> Shares { get; }

    /// <summary>The row key of each cell that comes from a split; empty if none does.</summary>
    public Buffer<ulong> Keys { get; }

    /// <summary>The first cell of a category. Number <see cref="Categories"/> is the missing one.</summary>
    public int Start(int category) => starts.Length > 0 ? starts[category] : Math.Min(category, Count);

    public double CategoryShare(int category)
    {
        double share = 0;
        for (int cell = Start(category); cell < Start(category + 1); cell++)
        {
            share += Shares[cell];
        }

        return share;
    }

    public double CategoryMean(int category, ReadOnlySpan<double> cellValues)
    {
        int first = Start(category),
            count = Start(category + 1) - first;
        return count == 1
            ? cellValues[first]
            : Vectors.Dot(Shares.Slice(first, count), cellValues[first..]) / CategoryShare(category);
    }

    private (Codes Codes, Buffer<ulong> Keys) Split(int rows, Buffer<ulong> rowKeys, Arena arena)
    {
        using var temporary = new Arena();
        Buffer<ulong> keys = temporary.Allocate<ulong>(rows);
        Buffer<int> order = temporary.Allocate<int>(rows),
            codes = arena.Allocate<int>(rows);
        for (int i = 0; i < rows; i++)
        {
            int category = Column.Codes[i];
            bool missing = category == Categories;
            order[i] = i;
            keys[i] =
                (missing ? SplitsMissing : SplitsObserved)
                    ? RowKeys.Extend(rowKeys[i], missing ? double.NaN : Column.Values[category])
                    : 0;
        }

        // In key order equal rows are neighbours within their category. First number the cells within it.
        keys.Span.Sort(order.Span);
        Buffer<ulong> lastKeys = temporary.Allocate<ulong>(Categories + 1);
        for (int k = 0; k < rows; k++)
        {
            int category = Column.Codes[order[k]];
            if (starts[category + 1] == 0 || keys[k] != lastKeys[category])
            {
                (starts[category + 1], lastKeys[category]) = (starts[category + 1] + 1, keys[k]);
            }

            codes[order[k]] = starts[category + 1] - 1;
        }

        for (int category = 0; category <= Categories; category++)
        {
            starts[category + 1] += starts[category];
        }

        Buffer<ulong> cellKeys = arena.Allocate<ulong>(starts[Categories + 1]);
        for (int k = 0; k < rows; k++)
        {
            codes[order[k]] += starts[Column.Codes[order[k]]];
            cellKeys[codes[order[k]]] = keys[k];
        }

        return (new Codes(codes), cellKeys);
    }
}
