using Wynn.Data;

namespace Wynn.OptimalScaling;

/// <summary>Features of the data that allow a fit but are probably not meant.</summary>
internal static class DataWarnings
{
    public static IEnumerable<string> Find(Design design)
    {
        IReadOnlyList<int> empty = design.Sample.EmptyRows;
        if (empty.Count > 0)
        {
            yield return $"{empty.Count} row(s) are missing in every active column ({Positions.List(empty)}); they were left out of the fit and score 0";
        }

        foreach (Variable variable in design.Variables.Where(variable => variable.IsUnordered && variable.IsActive))
        {
            int observed = design.Rows - variable.Cells.Column.MissingRows;
            if (observed >= 10 && variable.Cells.Categories >= 0.9 * observed)
            {
                yield return $"column '{variable.Name}' is nominal with {variable.Cells.Categories} categories in {observed} rows, like an identifier, and will fit anything; drop it or give it another level";
            }
        }
    }
}
