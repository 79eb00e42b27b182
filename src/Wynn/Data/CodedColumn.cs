using Wynn.Runtime;

namespace Wynn.Data;

/// <summary>
/// A column as category numbers. Code k stands for Values[k], and code Values.Length for a missing cell.
/// </summary>
/// <param name="Values">Distinct and increasing if <paramref name="IsSorted"/>; otherwise one per observed row.</param>
/// <param name="Counts">Rows per code, the missing code last.</param>
internal sealed record CodedColumn(Codes Codes, Buffer<double> Values, Buffer<int> Counts, bool IsSorted = true)
{
    private const int MostHashedValues = 1024;

    public int MissingRows => Counts[Values.Length];

    /// <param name="mustSort">If false, a column with many distinct values is spared the sort.</param>
    public static CodedColumn Encode(Column column, bool mustSort, Arena arena) =>
        column.DeclaredRange is { } range ? FromSmallIntegers(column, range.Least, range.Greatest, arena)
        : SmallIntegers.TryGetRange(column, out int least, out int greatest)
            ? FromSmallIntegers(column, least, greatest, arena)
        : FromDoubles(column, mustSort, arena);

    private static CodedColumn FromSmallIntegers(Column column, int least, int greatest, Arena arena)
    {
        int range = greatest - least + 1;
        Buffer<byte> codes = arena.Allocate<byte>(column.Length);
        Span<int> scratch = stackalloc int[Table.ChunkRows];
        for (int start = 0; start < column.Length; start += Table.ChunkRows)
        {
            int rows = Math.Min(Table.ChunkRows, column.Length - start);
            Span<byte> offsets = codes.Span.Slice(start, rows);
            if (!column.TryLookUpOffsets(start, least, greatest, offsets))
            {
                SmallIntegers.ToOffsets(column.ReadIntegers(start, scratch[..rows]), least, offsets);
            }
        }

        Buffer<double> values = arena.Doubles(range);
        Buffer<int> counts = arena.Allocate<int>(range + 1);
        int distinct = 0,
            missing = column.Length;
        for (int offset = 0; offset < range; offset++)
        {
            int count = codes.Span.Count((byte)offset);
            if (count == 0)
            {
                continue;
            }

            if (distinct != offset)
            {
                codes.Span.Replace((byte)offset, (byte)distinct);
            }

            values[distinct] = least + offset;
            counts[distinct] = count;
            missing -= count;
            distinct++;
        }

        counts[distinct] = missing;
        if (missing > 0)
        {
            codes.Span.Replace(SmallIntegers.Missing, (byte)distinct);
        }

        return new CodedColumn(new Codes(codes), values.First(distinct), counts.First(distinct + 1));
    }

    private static CodedColumn FromDoubles(Column column, bool mustSort, Arena arena)
    {
        using var temporary = new Arena();
        ReadOnlySpan<double> cells = column.Read(0, temporary.Doubles(column.Length));
        Buffer<double> observed = temporary.Doubles(cells.Length);
        Buffer<int> rows = temporary.Allocate<int>(cells.Length);
        Buffer<int> codes = arena.Allocate<int>(cells.Length);
        var seen = new DistinctValues(Math.Min(cells.Length, MostHashedValues + 1), temporary);
        int count = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            Cancellation.CheckAt(i);
            if (double.IsInfinity(cells[i]))
            {
                throw column.Error($"has an infinite value in row {i + 1}; replace it by a number or mark it missing");
            }

            if (!double.IsNaN(cells[i]))
            {
                // Adding zero turns -0 into 0.
                observed[count] = cells[i] + 0.0;
                rows[count] = i;
                if (seen.Count <= MostHashedValues)
                {
                    codes[i] = seen.NumberOf(observed[count]);
                }

                count++;
            }
        }

        observed = observed.First(count);
        rows = rows.First(count);
        bool few = seen.Count <= MostHashedValues;
        if (mustSort && !few)
        {
            RadixSort.Sort(observed, rows);
        }

        Buffer<double> values = few ? RankByLookup(seen, rows, codes, arena) : RankRuns(observed, rows, codes, arena);
        Buffer<int> counts = arena.Allocate<int>(values.Length + 1);
        for (int i = 0; i < cells.Length; i++)
        {
            Cancellation.CheckAt(i);
            codes[i] = double.IsNaN(cells[i]) ? values.Length : codes[i];
            counts[codes[i]]++;
        }

        return new CodedColumn(
            values.Length <= byte.MaxValue ? Narrowed(codes, arena) : new Codes(codes),
            values,
            counts,
            few || mustSort
        );
    }

    // The codes hold the numbers of the values in the order in which they were seen.
    private static Buffer<double> RankByLookup(DistinctValues seen, Buffer<int> rows, Buffer<int> codes, Arena arena)
    {
        Buffer<double> values = arena.Doubles(seen.Count);
        Span<int> numbers = stackalloc int[seen.Count];
        Span<int> ranks = stackalloc int[seen.Count];
        seen.Values.CopyTo(values);
        for (int k = 0; k < numbers.Length; k++)
        {
            numbers[k] = k;
        }

        RadixSort.Sort(values, numbers);
        for (int k = 0; k < numbers.Length; k++)
        {
            ranks[numbers[k]] = k;
        }

        foreach (int row in rows.Span)
        {
            codes[row] = ranks[codes[row]];
        }

        return values;
    }

    private static Buffer<double> RankRuns(Buffer<double> observed, Buffer<int> rows, Buffer<int> codes, Arena arena)
    {
        Buffer<double> values = arena.Doubles(rows.Length);
        int distinct = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            Cancellation.CheckAt(i);
            if (i == 0 || observed[i] != observed[i - 1])
            {
                values[distinct++] = observed[i];
            }

            codes[rows[i]] = distinct - 1;
        }

        return values.First(distinct);
    }

    private static Codes Narrowed(Buffer<int> codes, Arena arena)
    {
        Buffer<byte> narrow = arena.Allocate<byte>(codes.Length);
        SmallIntegers.ToOffsets(codes, 0, narrow);
        return new Codes(narrow);
    }
}
