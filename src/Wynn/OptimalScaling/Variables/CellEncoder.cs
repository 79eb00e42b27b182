using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Variables;

/// <summary>Finds the cells of every column: from the table, or for some of its rows from the cells of all.</summary>
internal static unsafe class CellEncoder
{
    /// <summary>The key of each row, if any cells are split by row; else empty.</summary>
    public static Buffer<ulong> Keys(Sample sample, NonlinearPcaOptions options, Arena arena)
    {
        if (!options.Missing.FreesEachCell && options.Ties == TieRule.Secondary)
        {
            return default;
        }

        Buffer<ulong> keys = arena.Allocate<ulong>(sample.Count);
        RowKeys.Compute(sample.Data.Columns.Where((_, j) => options.Variable(j).Active), 0, keys);

        // Gifi's random start parts repeated rows.
        for (int i = 0; i < keys.Length && options.Replay is not null; i++)
        {
            keys[i] = (ulong)i;
        }

        return keys;
    }

    public static Cells[] Encode(Sample sample, Buffer<ulong> keys, NonlinearPcaOptions options, Arena arena, Job job)
    {
        CodedColumn Coded(int j) => CodedColumn.Encode(sample.Data.Columns[j], !options.Variable(j).IsLinear, arena);
        return Build(sample, Coded, keys, options, arena, job);
    }

    /// <param name="coded">Gives the codes of a column in the rows of the sample.</param>
    public static Cells[] Build(
        Sample sample,
        Func<int, CodedColumn> coded,
        Buffer<ulong> keys,
        NonlinearPcaOptions options,
        Arena arena,
        Job job
    )
    {
        var cells = new Cells[sample.Data.Columns.Count];
        job.For(cells.Length, (sample.Count + 200.0) * cells.Length, j =>
        {
            job.Checkpoint();
            CodedColumn column = coded(j);
            Variable.RequireVariation(sample.Data.Columns[j], column);
            bool splitsObserved = options.TiesOf(options.Variable(j)) != TieRule.Secondary;
            cells[j] = new Cells(column, sample, splitsObserved, options.Missing.FreesEachCell, keys, arena);
        });
        return cells;
    }

    /// <summary>The column in some of its rows. Values that none of them has are dropped.</summary>
    public static CodedColumn Select(CodedColumn column, Buffer<int> rows, Arena arena)
    {
        Buffer<int> counts = arena.Allocate<int>(column.Counts.Length);
        Codes codes = column.Codes.IsNarrow
            ? SelectNarrow(column.Codes.Narrow, rows, counts, arena)
            : SelectWide(column.Codes.Wide, rows, counts, arena);
        CodedColumn selected = column with { Codes = codes, Counts = counts };
        return counts.Span[..^1].Contains(0) ? WithoutUnused(selected, rows.Length, arena) : selected;
    }

    private static Codes SelectNarrow(byte* all, Buffer<int> rows, Span<int> counts, Arena arena)
    {
        const int FewCodes = 16;
        Buffer<byte> codes = arena.Allocate<byte>(rows.Length);
        byte* to = codes.Pointer;
        int* row = rows.Pointer;
        int* end = row + rows.Length;
        for (; row + 4 <= end; row += 4, to += 4)
        {
            to[0] = all[row[0]];
            to[1] = all[row[1]];
            to[2] = all[row[2]];
            to[3] = all[row[3]];
        }

        for (; row < end; row++, to++)
        {
            *to = all[*row];
        }

        // A vectorised pass for each code beats one pass that waits on its own counters.
        for (int code = 0; code < counts.Length && counts.Length <= FewCodes; code++)
        {
            counts[code] = codes.Span.Count((byte)code);
        }

        for (int i = 0; i < codes.Length && counts.Length > FewCodes; i++)
        {
            counts[codes[i]]++;
        }

        return new Codes(codes);
    }

    private static Codes SelectWide(int* all, Buffer<int> rows, Span<int> counts, Arena arena)
    {
        Buffer<int> codes = arena.Allocate<int>(rows.Length);
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = all[rows[i]];
            counts[codes[i]]++;
        }

        return new Codes(codes);
    }

    // Renumbers the codes and moves the counts in place.
    private static CodedColumn WithoutUnused(CodedColumn column, int rows, Arena arena)
    {
        using var temporary = new Arena();
        Buffer<int> renumbered = temporary.Allocate<int>(column.Counts.Length);
        Buffer<double> values = arena.Doubles(column.Values.Length);
        int kept = 0;
        for (int code = 0; code < values.Length; code++)
        {
            renumbered[code] = kept;
            values[kept] = column.Values[code];
            column.Counts[kept] = column.Counts[code];
            kept += column.Counts[code] > 0 ? 1 : 0;
        }

        renumbered[values.Length] = kept;
        column.Counts[kept] = column.Counts[values.Length];
        Codes codes = column.Codes;
        for (int i = 0; i < rows && codes.IsNarrow; i++)
        {
            codes.Narrow[i] = (byte)renumbered[codes.Narrow[i]];
        }

        for (int i = 0; i < rows && !codes.IsNarrow; i++)
        {
            codes.Wide[i] = renumbered[codes.Wide[i]];
        }

        return column with
        {
            Values = values.First(kept),
            Counts = column.Counts.First(kept + 1),
        };
    }
}
