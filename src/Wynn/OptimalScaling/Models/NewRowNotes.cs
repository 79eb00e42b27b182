using Wynn.Data;

namespace Wynn.OptimalScaling.Models;

/// <summary>
/// Collects the rows whose scores say little: those without an answer, and those far from all fitted ones.
/// </summary>
internal sealed class NewRowNotes(NonlinearPcaModel model, Table data)
{
    /// <summary>
    /// A value is far outside the fitted range if it is beyond it by more than this share of its width.
    /// </summary>
    public const double FarShare = 0.5;

    private readonly int activeCount = model.Variables.Count(variable => variable.IsActive);
    private readonly bool[] hasFarValue = new bool[model.Variables.Length];
    private readonly List<int> emptyRows = [];
    private readonly List<int> farRows = [];
    private readonly Lock gate = new();

    public void NoteFarColumn(int column) => hasFarValue[column] = true;

    /// <param name="missing">For each row from <paramref name="start"/>, its missing active cells.</param>
    public void NoteRows(int start, ReadOnlySpan<int> missing, ReadOnlySpan<bool> far)
    {
        if (!missing.Contains(activeCount) && !far.Contains(true))
        {
            return;
        }

        lock (gate)
        {
            for (int i = 0; i < far.Length; i++)
            {
                (
                    missing[i] == activeCount ? emptyRows
                    : far[i] ? farRows
                    : null
                )?.Add(start + i);
            }
        }
    }

    public IEnumerable<string> Warnings(bool unseenIsMissing)
    {
        if (emptyRows.Count > 0)
        {
            yield return $"{Count(emptyRows)} are {(unseenIsMissing ? "missing or unseen" : "missing")} in every "
                + "active column, and score 0 for want of any answer; drop them, or check their coding";
        }

        if (farRows.Count > 0)
        {
            string columns = Finding.Listed(
                data.Columns.Where((_, j) => hasFarValue[j]).Select(column => $"'{column.Name}'")
            );
            yield return $"{Count(farRows)} are far outside the fitted range in {columns}, where an ordinal value "
                + "counts as the nearest end and a numeric one is extrapolated; check the units, and name any "
                + "missing codes in na_values";
        }
    }

    private string Count(List<int> rows) => $"{rows.Count} of {data.Rows} row(s) ({Positions.List([.. rows.Order()])})";
}
