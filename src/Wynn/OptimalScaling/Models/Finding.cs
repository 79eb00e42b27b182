using System.Globalization;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Models;

/// <summary>
/// What a finding points at. Columns and rows are the caller's, and a category of NaN is the missing one.
/// </summary>
/// <param name="Share">Of a dimension or, for a code, of its column's variance.</param>
internal readonly record struct Subject(
    int? Column = null,
    double? Category = null,
    int? Row = null,
    int? Dimension = null,
    double? Share = null
);

/// <summary>Something about a fit or its data that the user should know.</summary>
/// <param name="Kind">One of the names that wynn.h lists.</param>
internal sealed record Finding(string Kind, string Problem, string Remedy, IReadOnlyList<Subject> Subjects)
{
    public const string MissingCategories = "missing_categories";

    private const int Shown = 5;

    /// <summary>Whether it belongs to a first fit that was replaced.</summary>
    public bool IsMended { get; init; }

    public string Message => $"{Problem}; {Remedy}";

    public static string Percent(double share) => (100 * share).ToString("0", CultureInfo.InvariantCulture) + "%";

    public static string Listed(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(Shown)) + (all.Length > Shown ? $" and {all.Length - Shown} more" : "");
    }

    public static string Columns(Design design, IEnumerable<Subject> subjects) =>
        Listed(subjects.Select(subject => $"'{design.Variables[subject.Column!.Value].Name}'").Distinct());

    /// <summary>As in: 9 ("Refused") in 'q1'.</summary>
    public static string Categories(Design design, IEnumerable<Subject> subjects) =>
        Listed(subjects.Select(subject => Category(design.Variables[subject.Column!.Value], subject.Category!.Value)));

    private static string Category(Variable variable, double value)
    {
        string number = value.ToString("G7", CultureInfo.InvariantCulture);
        string name = variable.Options.Labels?.GetValueOrDefault(value) is { } label ? $"\"{label}\"" : number;
        return $"{name} in '{variable.Name}'";
    }
}
