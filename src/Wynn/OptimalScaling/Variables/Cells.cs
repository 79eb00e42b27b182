using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>
/// The groups of rows that share one transformed value: observed cells in category order, then missing ones.
/// Usually a cell is a category. Untied categories and free missing values split into one cell per distinct row.
/// </summary>
internal sealed unsafe class Cells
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
        Column = column;
        Codes = column.Codes;
        Categories = column.Values.Length;
        SplitsObserved = splitsObserved;
        SplitsMissing = splitsMissing && column.MissingRows > 0;
        if (SplitsObserved || SplitsMissing)
        {
            starts = arena.Allocate<int>(Categories + 2);
            (Codes, Keys) = Split(sample.Count, rowKeys, arena);
        }

        Observed = starts.Length > 0 ? starts[Categories] : Categories;
        Count = starts.Length > 0 ? starts[Categories + 1] : Categories + Math.Min(column.MissingRows, 1);
        Shares = arena.Doubles(Count);
        FillShares(sample);
    }

    /// <summary>Cells without rows, and so without codes.</summary>
    public Cells(CodedColumn column, Buffer<double> shares)
    {
        Column = column;
        Shares = shares;
        Categories = column.Values.Length;
        Observed = Categories;
        Count = shares.Length;
    }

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
    public int Start(int category) =>
        starts.Length > 0 ? starts[category]
        : category > Categories ? Count
        : category;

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
        int first = Start(category);
        int count = Start(category + 1) - first;
        return count == 1
            ? cellValues[first]
            : Vectors.Dot(Shares.Slice(first, count), cellValues[first..]) / CategoryShare(category);
    }

    // Four sums for each cell, so that equal codes in a row do not wait for each other.
    private static void AddShares(byte* codes, Buffer<double> rowShares, Span<double> shares)
    {
        double* sums = stackalloc double[4 * shares.Length];
        double* weights = rowShares.Pointer;
        nint i = 0;
        for (; i <= rowShares.Length - 4; i += 4)
        {
            sums[4 * (nint)codes[i]] += weights[i];
            sums[(4 * (nint)codes[i + 1]) + 1] += weights[i + 1];
            sums[(4 * (nint)codes[i + 2]) + 2] += weights[i + 2];
            sums[(4 * (nint)codes[i + 3]) + 3] += weights[i + 3];
        }

        for (; i < rowShares.Length; i++)
        {
            sums[4 * (nint)codes[i]] += weights[i];
        }

        for (int cell = 0; cell < shares.Length; cell++, sums += 4)
        {
            shares[cell] = sums[0] + sums[1] + sums[2] + sums[3];
        }
    }

    private void FillShares(Sample sample)
    {
        const int FewCells = 16;
        if (!sample.IsWeighted && Keys.Length == 0)
        {
            for (int cell = 0; cell < Count; cell++)
            {
                Shares[cell] = (double)Column.Counts[cell] / sample.Count;
            }
        }
        else if (Codes.IsNarrow && sample.Runs.Length > 0 && Count <= FewCells)
        {
            for (int cell = 0; cell < Count; cell++)
            {
                Shares[cell] = CasesIn((byte)cell, sample.Runs) / sample.TotalWeight;
            }
        }
        else if (Codes.IsNarrow)
        {
            AddShares(Codes.Narrow, sample.Shares, Shares);
        }
        else
        {
            for (int i = 0; i < sample.Count; i++)
            {
                Shares[Codes.Wide[i]] += sample.Share(i);
            }
        }
    }

    private double CasesIn(byte cell, WeightRun[] runs)
    {
        double cases = 0;
        foreach (WeightRun run in runs)
        {
            cases += (double)run.Weight * new ReadOnlySpan<byte>(Codes.Narrow + run.Start, run.Length).Count(cell);
        }

        return cases;
    }

    // Within a category the cells are in the order of their keys.
    private (Codes Codes, Buffer<ulong> Keys) Split(int rows, Buffer<ulong> rowKeys, Arena arena)
    {
        using var temporary = new Arena();
        (Buffer<int> order, Buffer<ulong> keys) = SplitRowsByKey(rows, rowKeys, temporary);
        Buffer<int> ranks = RankWithinCategories(order, keys, temporary);
        Buffer<int> codes = arena.Allocate<int>(rows);
        for (int i = 0; i < rows; i++)
        {
            codes[i] = starts[Column.Codes[i]];
        }

        Buffer<ulong> cellKeys = arena.Allocate<ulong>(starts[Categories + 1]);
        for (int k = 0; k < order.Length; k++)
        {
            codes[order[k]] += ranks[k];
            cellKeys[codes[order[k]]] = keys[k];
        }

        return (new Codes(codes), cellKeys);
    }

    private bool IsSplit(int category) => category == Categories ? SplitsMissing : SplitsObserved;

    private (Buffer<int> Rows, Buffer<ulong> Keys) SplitRowsByKey(int rows, Buffer<ulong> rowKeys, Arena arena)
    {
        int splitRows = (SplitsObserved ? rows - Column.MissingRows : 0) + (SplitsMissing ? Column.MissingRows : 0);
        Buffer<int> order = arena.Allocate<int>(splitRows + 1L);
        int least = SplitsObserved ? 0 : Categories;
        uint span = (uint)((SplitsMissing ? Categories : Categories - 1) - least);
        for (int i = 0, count = 0; i < rows; i++)
        {
            order[count] = i;
            count += (uint)(Column.Codes[i] - least) <= span ? 1 : 0;
        }

        order = order.First(splitRows);
        Buffer<ulong> keys = arena.Allocate<ulong>(splitRows);
        for (int k = 0; k < splitRows; k++)
        {
            int category = Column.Codes[order[k]];
            keys[k] = RowKeys.Extend(rowKeys[order[k]], category == Categories ? double.NaN : Column.Values[category]);
        }

        RowKeys.Sort(keys, order);
        return (order, keys);
    }

    // In key order equal rows are neighbours within their category. This also fills in the starts.
    private Buffer<int> RankWithinCategories(Buffer<int> order, Buffer<ulong> keys, Arena arena)
    {
        Buffer<int> ranks = arena.Allocate<int>(order.Length);
        Buffer<ulong> lastKeys = arena.Allocate<ulong>(Categories + 1);
        for (int k = 0; k < order.Length; k++)
        {
            int category = Column.Codes[order[k]];
            if (starts[category + 1] == 0 || keys[k] != lastKeys[category])
            {
                starts[category + 1]++;
                lastKeys[category] = keys[k];
            }

            ranks[k] = starts[category + 1] - 1;
        }

        for (int category = 0; category <= Categories; category++)
        {
            int cells = IsSplit(category) ? starts[category + 1] : Math.Min(Column.Counts[category], 1);
            starts[category + 1] = starts[category] + cells;
        }

        return ranks;
    }
}
