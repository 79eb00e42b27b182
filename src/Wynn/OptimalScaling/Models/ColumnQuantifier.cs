using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Models;

/// <summary>
/// Applies one variable's transformation to chunks of a column, through a look-up table where the values are small
/// integers.
/// </summary>
internal sealed unsafe class ColumnQuantifier
{
    private const int TableLength = 256;

    private readonly VariableModel model;
    private readonly Column column;
    private readonly bool unseenIsMissing;
    private readonly Buffer<double> tables;
    private readonly KeyIndex? keyed;
    private readonly List<byte> rejected = [];
    private readonly int least,
        greatest;

    public ColumnQuantifier(VariableModel model, Column column, bool unseenIsMissing, Arena arena)
    {
        this.model = model;
        this.column = column;
        this.unseenIsMissing = unseenIsMissing;
        double low = Math.Floor(model.Values[0]);
        double high = Math.Ceiling(model.Values[^1]);
        keyed = model.Keys.Length > 0 ? new KeyIndex(model.Keys, arena) : null;
        if (high - low >= SmallIntegers.Missing || Math.Abs(low) > 1e9)
        {
            return;
        }

        least = (int)low;
        greatest = (int)high;
        tables = arena.Doubles((long)TableLength * model.Copies);
        for (int c = 0; c < model.Copies; c++)
        {
            tables[(c * TableLength) + SmallIntegers.Missing] = model.Missing[c];
            for (int offset = 0; offset <= greatest - least; offset++)
            {
                if (double.IsNaN(tables[(c * TableLength) + offset] = model.Evaluate(least + offset, c)) && c == 0)
                {
                    rejected.Add((byte)offset);
                }
            }
        }
    }

    /// <summary>
    /// Writes one copy for the rows from <paramref name="start"/>, and marks missing cells with
    /// <see cref="SmallIntegers.Missing"/>.
    /// </summary>
    /// <returns>
    /// Whether a cell lies far outside the fitted range. Its row is then marked in <paramref name="far"/>.
    /// </returns>
    public bool Quantify(
        int start,
        int copy,
        ReadOnlySpan<ulong> rowKeys,
        Span<double> values,
        Span<byte> marks,
        Span<bool> far
    )
    {
        bool anyFar = QuantifyByValue(start, copy, values, marks, far);
        if (keyed is not null)
        {
            Span<double> cells = stackalloc double[values.Length];
            column.Read(start, cells).CopyTo(cells);
            for (int i = 0; i < cells.Length && unseenIsMissing && model.Rule == NewValueRule.Reject; i++)
            {
                cells[i] = marks[i] == SmallIntegers.Missing ? double.NaN : cells[i];
            }

            keyed.Overlay(rowKeys, cells, model.KeyedValues.Column(copy), values);
        }

        return anyFar;
    }

    private bool QuantifyByValue(int start, int copy, Span<double> values, Span<byte> marks, Span<bool> far)
    {
        if (tables.Length > 0 && TryGetOffsets(start, marks))
        {
            double* table = tables.Pointer + (copy * TableLength);
            for (int i = 0; i < marks.Length; i++)
            {
                values[i] = table[marks[i]];
            }

            return false;
        }

        bool anyFar = false;
        double low = model.Values[0];
        double high = model.Values[^1];
        double margin = NewRowNotes.FarShare * (high - low);
        ReadOnlySpan<double> cells = column.Read(start, values);
        for (int i = 0; i < cells.Length; i++)
        {
            double cell = cells[i];
            double value = model.Evaluate(cell, copy);
            if (!double.IsFinite(value) || double.IsInfinity(cell))
            {
                (cell, value) =
                    unseenIsMissing && model.Rule == NewValueRule.Reject && double.IsFinite(cell)
                        ? (double.NaN, model.Missing[copy])
                        : throw Refusal(cell, start + i);
            }

            if (cell < low - margin || cell > high + margin)
            {
                anyFar = far[i] = true;
            }

            values[i] = value;
            marks[i] = double.IsNaN(cell) ? SmallIntegers.Missing : (byte)0;
        }

        return anyFar;
    }

    private InputException Refusal(double cell, int row) =>
        column.Error(
            model.Rule == NewValueRule.Reject && double.IsFinite(cell)
                ? $"has the category {cell} in row {row + 1}, which the fit has not seen; "
                    + "recode it, or set unseen to 'missing'"
                : $"has an infinite or far too large value in row {row + 1}; replace it by a number or mark it missing"
        );

    private bool TryGetOffsets(int start, Span<byte> offsets)
    {
        if (column.TryLookUpOffsets(start, least, greatest, offsets))
        {
            return !offsets.ContainsAny(CollectionsMarshal.AsSpan(rejected));
        }

        ReadOnlySpan<int> cells = column.ReadIntegers(start, stackalloc int[offsets.Length]);
        int low = least;
        int high = greatest;
        SmallIntegers.Widen(cells, ref low, ref high);
        if (cells.IsEmpty || low != least || high != greatest)
        {
            return false;
        }

        SmallIntegers.ToOffsets(cells, least, offsets);
        return !offsets.ContainsAny(CollectionsMarshal.AsSpan(rejected));
    }
}
