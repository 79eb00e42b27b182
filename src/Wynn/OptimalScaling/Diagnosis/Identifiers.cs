using Wynn.Data;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>Columns that name the rows instead of describing them.</summary>
internal static class Identifiers
{
    private const int LeastRows = 10;
    private const int MostSampled = 2048;

    private static readonly string[] Words =
    [
        "id",
        "index",
        "idx",
        "key",
        "no",
        "nr",
        "num",
        "number",
        "serial",
        "case",
        "subject",
        "respondent",
        "participant",
        "record",
        "row",
        "unnamed",
        "caseid",
        "respid",
        "seqn",
        "idno",
        "pid",
        "uid",
    ];

    // Quantities that rightly run in even steps.
    private static readonly string[] Measures =
    [
        "count",
        "rank",
        "score",
        "year",
        "month",
        "week",
        "day",
        "date",
        "time",
        "age",
        "dose",
    ];

    public static IEnumerable<Finding> Find(Design design)
    {
        foreach ((int j, Variable variable) in design.Variables.Index().Where(entry => entry.Item.IsActive))
        {
            int observed = design.Rows - variable.Cells.Column.MissingRows;
            int categories = variable.Cells.Categories;
            if (observed < LeastRows || categories < 0.9 * observed)
            {
                continue;
            }

            if (variable.IsUnordered)
            {
                yield return new Finding(
                    "identifier",
                    $"column '{variable.Name}' is nominal with {categories} categories in {observed} rows, like an "
                        + "identifier, and will fit anything",
                    "drop it or give it another level",
                    [new Subject(j)]
                );
            }
            else if (NumbersTheRows(design, variable))
            {
                yield return new Finding(
                    "identifier",
                    $"column '{variable.Name}' gives each row its own whole number, like an identifier",
                    "drop it, or make it supplementary",
                    [new Subject(j)]
                );
            }
        }
    }

    // Measurements can be whole and distinct too, but they are not spread evenly and they are not called "id".
    private static bool NumbersTheRows(Design design, Variable variable)
    {
        CodedColumn column = variable.Cells.Column;
        int count = column.Values.Length;
        double[] values = new double[Math.Min(count, MostSampled)];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = column.Values[(int)((long)k * (count - 1) / (values.Length - 1))];
            if (!double.IsInteger(values[k]))
            {
                return false;
            }
        }

        Array.Sort(values);
        double span = variable.Range.High - variable.Range.Low + 1;
        if (span < 0.9 * count || values.Distinct().Count() < 0.99 * values.Length)
        {
            return false;
        }

        // The Kolmogorov distance from an even spread.
        double unevenness = values
            .Index()
            .Max(value => Math.Abs(variable.Range.Position(value.Item) - (value.Index / (values.Length - 1.0))));
        bool isEven =
            span <= 1.1 * count
            || (count >= 50 && unevenness <= 0.07)
            || (count >= 20 && unevenness <= 0.2 && RisesWithTheRows(design, column));
        string[] words = string.Concat(variable.Name.Select(letter => char.IsLetter(letter) ? letter : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return IsCalledIdentifier(words)
            || (isEven && !words.Intersect(Measures, StringComparer.OrdinalIgnoreCase).Any());
    }

    private static bool RisesWithTheRows(Design design, CodedColumn column) =>
        design.HasRows
        && column.MissingRows == 0
        && Enumerable
            .Range(1, design.Rows - 1)
            .All(row => column.Values[column.Codes[row]] > column.Values[column.Codes[row - 1]]);

    private static bool IsCalledIdentifier(string[] words)
    {
        return words.Length > 0
            && (
                Words.Contains(words[^1], StringComparer.OrdinalIgnoreCase)
                || words[0].Equals("id", StringComparison.OrdinalIgnoreCase)
                || words[^1].EndsWith("Id", StringComparison.Ordinal)
                || (words[^1].EndsWith("ID", StringComparison.Ordinal) && words[^1].Any(char.IsLower))
            );
    }
}
