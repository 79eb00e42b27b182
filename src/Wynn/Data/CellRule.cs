namespace Wynn.Data;

/// <summary>How the stored cells of a column are read. A model keeps it, so that new rows are read alike.</summary>
/// <param name="NaValues">Codes that mean missing.</param>
/// <param name="Blank">What a cell that is stored as missing stands for, if not for a missing value.</param>
internal sealed record CellRule(double[] NaValues, double? Blank = null)
{
    public static CellRule None { get; } = new([]);

    public bool IsNone => NaValues.Length == 0 && Blank is null;

    public CellRule And(CellRule other) =>
        new([.. NaValues.Union(other.NaValues).Where(code => !double.IsNaN(code))], Blank ?? other.Blank);

    public double Apply(double cell) =>
        double.IsNaN(cell) ? Blank ?? double.NaN
        : NaValues.Contains(cell) ? double.NaN
        : cell;

    /// <summary>The same for whole numbers, in place or in scratch; empty if a cell is then not whole.</summary>
    public ReadOnlySpan<int> Apply(ReadOnlySpan<int> cells, Span<int> scratch)
    {
        if (cells.IsEmpty || (Blank is { } fraction && fraction != (int)fraction))
        {
            return [];
        }

        if (Blank is { } blank)
        {
            cells.Replace(scratch, Column.MissingInteger, (int)blank);
            cells = scratch;
        }

        foreach (double code in NaValues)
        {
            if (code == (int)code)
            {
                cells.Replace(scratch, (int)code, Column.MissingInteger);
                cells = scratch;
            }
        }

        return cells;
    }
}
