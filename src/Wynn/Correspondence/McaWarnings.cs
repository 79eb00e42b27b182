using System.Globalization;
using Wynn.Data;
using Wynn.Labels;
using Wynn.OptimalScaling.Models;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>What makes an exact analysis mislead. docs/mca.md gives the bars.</summary>
internal sealed class McaWarnings(IMcaSource source, McaOptions options, Axes axes, CategoryMeasures measures)
{
    private const double MissingBar = 0.25;
    private const double Half = 0.5;

    // A category is rare if its rows lie this many standard deviations out, or if it has few cases and a small share.
    private const double OutlyingCoordinate = 4;
    private const double FewCases = 5;
    private const double SmallShare = 0.02;

    private const int LeastIdentifiedRows = 10;
    private const double TiedGap = 1e-8;

    private readonly CategorySet[] columns = source.Columns;

    public IEnumerable<string> All()
    {
        string?[] ofColumns = [Identifiers(), Continuous()];

        // Such columns are all rare categories, and the remedy is another.
        string? rare = ofColumns.Any(warning => warning is not null) ? null : RareCategories();
        string?[] others = [Constants(), MissingCells(), NonAnswers(), rare, Lowered(), Tied(), Weights(), Unsettled()];
        return source.Warnings.Concat(ofColumns.Concat(others).OfType<string>());
    }

    private static string Names(IEnumerable<CategorySet> some) =>
        Finding.Listed(some.Select(column => $"'{column.Name}'").Distinct());

    private static string? Label(CategorySet column, int category) =>
        column.Options.Labels?.GetValueOrDefault(column.Values[category]);

    private static string Describe(CategorySet column, int category)
    {
        string name =
            category == column.Observed ? "the missing cells"
            : Label(column, category) is { } label ? $"\"{label}\""
            : column.Values[category].ToString("G7", CultureInfo.InvariantCulture);
        return $"{name} in '{column.Name}'";
    }

    // A code such as 9 counts only if a gap parts it from the answers, since a scale may well run to 9.
    private static bool IsNonAnswer(CategorySet column, int category)
    {
        if (category == column.Observed)
        {
            return false;
        }

        if (Label(column, category) is { } label)
        {
            return MissingCodes.LooksMissing(label);
        }

        double[] values = column.Values;
        int step = values[category] < 0 ? 1 : -1;
        int k = category;
        while (MissingCodes.LooksMissing(values[k]) && k + step >= 0 && k + step < column.Observed)
        {
            if (Math.Abs(values[k + step] - values[k]) > 1)
            {
                return column.Observed <= ImpliedLevel.MostOrdinalValues;
            }

            k += step;
        }

        return false;
    }

    private string? OfColumns(Func<CategorySet, bool> isSuspect, string problem) =>
        Array.FindAll(columns, column => column.IsActive && isSuspect(column)) is [_, ..] found
            ? $"column(s) {Names(found)} {problem}"
            : null;

    private bool IsIdentifier(CategorySet column) =>
        source.Size.Rows - column.MissingRows is >= LeastIdentifiedRows and var observed
        && column.Observed >= 0.9 * observed
        && (column.Options.IsDeclaredCategorical || !IsFractional(column));

    private static bool IsFractional(CategorySet column) => !column.Values.Take(column.Observed).All(double.IsInteger);

    private string? Identifiers() =>
        OfColumns(
            IsIdentifier,
            "give nearly every row its own category, like an identifier, which fits any axis and dilutes every "
                + "percentage; drop them"
        );

    private string? Continuous() =>
        OfColumns(
            column =>
                column.Observed > ImpliedLevel.MostOrdinalValues
                && !column.Options.IsDeclaredCategorical
                && !IsIdentifier(column)
                && 2 * (column.Options.Labels?.Count ?? 0) < column.Observed,
            $"have over {ImpliedLevel.MostOrdinalValues} distinct numbers, and each became a category of its own; cut "
                + "them into classes, make them numeric supplementary columns, or declare them categorical if they "
                + "are codes"
        );

    private string? Constants() =>
        OfColumns(
            column => column.Dimensions == 0,
            "have one category or only excluded ones, so they add nothing and lower every eigenvalue; drop them"
        );

    // The blanks of a checkbox, which has one value, are an answer.
    private string? MissingCells() =>
        Carriers((column, k, _) => k == column.Observed && column.Observed > 1, MissingBar) is { } found
            ? $"the missing cells of {Names(found.Categories.Select(each => each.Column))} {found.Effect}; set "
                + "missing to 'exclude', unless skipping items is what you study"
            : null;

    private string? NonAnswers() =>
        Carriers((column, k, _) => IsNonAnswer(column, k), Half) is { } found
            ? $"categories that look like no answer ({found.Listed}) {found.Effect}; name them in exclude, unless "
                + "they are what you study"
            : null;

    private string? RareCategories()
    {
        double cases = source.Size.CountsCases ? source.Size.Weight : source.Size.Rows;
        double few = Math.Min(SmallShare, (FewCases - 0.5) / cases);
        bool IsRare(CategorySet column, int k, double coordinate) =>
            k < column.Observed && (Math.Abs(coordinate) >= OutlyingCoordinate || column.Shares[k] < few);
        return
            Carriers(IsRare, Half) is { } found
            && !found.Categories.All(each => IsNonAnswer(each.Column, each.Category))
            ? $"rare categories ({found.Listed}) {found.Effect}; merge them with others, or leave them out with "
                + "exclude or min_share"
            : null;
    }

    // The first dimension of which the suspect categories carry at least the bar. The test gets their coordinate.
    private Carried? Carriers(Func<CategorySet, int, double, bool> isSuspect, double bar)
    {
        for (int s = 0; s < axes.Dimensions; s++)
        {
            List<(CategorySet Column, int Category, double Share)> suspects = [];
            foreach ((int j, CategorySet column) in columns.Index())
            {
                Cancellation.Check(measures.Coordinates.Data.Length);
                foreach (int k in column.Kept)
                {
                    int row = measures.Start(j) + k;
                    if (isSuspect(column, k, measures.Coordinates[row, s]))
                    {
                        suspects.Add((column, k, measures.Contributions[row, s]));
                    }
                }
            }

            double share = suspects.Sum(suspect => suspect.Share);
            if (share >= bar)
            {
                double least = 0.05 * suspects.Max(suspect => suspect.Share);
                var largest = suspects.Where(each => each.Share >= least).OrderByDescending(each => each.Share);
                return new Carried([.. largest.Select(each => (each.Column, each.Category))], share, s);
            }
        }

        return null;
    }

    private string? Lowered() =>
        axes.Dimensions < options.Dimensions
            ? $"{Named.Dimensions} is {options.Dimensions}, but the table has only {axes.Dimensions} dimension(s), "
                + $"and the results have that many; lower {Named.Dimensions}"
            : null;

    private string? Tied()
    {
        double[] values = [.. axes.Eigenvalues.Take(axes.Dimensions), axes.Next];
        int tied = Enumerable
            .Range(1, axes.Dimensions)
            .FirstOrDefault(s => values[s] > 0 && values[s - 1] - values[s] <= TiedGap * values[0]);
        return tied > 0
            ? $"dimensions {tied} and {tied + 1} have the same eigenvalue, so any rotation of them fits as well; "
                + "interpret neither by itself"
            : null;
    }

    private string? Weights() =>
        !source.Size.CountsCases && source.Size.TestCases / source.Size.Rows is < 0.5 or > 2
            ? $"the test values take the sum of the weights, {source.Size.Weight:0.#}, for the number of cases, but "
                + $"there are {source.Size.Rows} rows; divide sampling weights by their mean"
            : null;

    private string? Unsettled() =>
        axes.Converged
            ? null
            : "the leading axes did not converge, since their eigenvalues lie close to the next ones; ask for the "
                + "whole spectrum, or merge rare categories";

    private sealed record Carried((CategorySet Column, int Category)[] Categories, double Share, int Dimension)
    {
        public string Listed => Finding.Listed(Categories.Select(each => Describe(each.Column, each.Category)));

        public string Effect => $"carry {Finding.Percent(Share)} of dimension {Dimension + 1}";
    }
}
