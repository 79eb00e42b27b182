using Wynn.Data;
using Wynn.OptimalScaling.Models;

namespace Wynn.OptimalScaling.Smoothing;

/// <summary>Which columns a strength given for the whole table applies to, and which cannot be smoothed.</summary>
internal static class SmoothingPlan
{
    /// <summary>The options with <paramref name="smooth"/> handed to its columns.</summary>
    public static NonlinearPcaOptions Apply(NonlinearPcaOptions options, Table data, double? smooth)
    {
        VariableOptions[] columns = [.. data.Columns.Select((_, j) => options.Variable(j))];
        bool hasOrdered = columns.Any(IsOrdered);
        bool Takes(VariableOptions column) =>
            smooth > 0
            && column.Smooth is null
            && column.CopiesFor(options.Dimensions) == 1
            && (hasOrdered ? IsOrdered(column) : column is { Level: Level.Nominal, Degree: null, Labels: null });
        options = options with
        {
            Smooth = null,
            ChoosesSmooth = false,
            Variables = [.. columns.Select(column => Takes(column) ? column with { Smooth = smooth } : column)],
        };
        Validate(options, data);
        return options;
    }

    public static bool SmoothsAny(NonlinearPcaOptions options) =>
        options.Variables.Any(column => column is { Smooth: > 0, IsLinear: false });

    public static Finding? Idle(NonlinearPcaOptions asked, NonlinearPcaOptions applied) =>
        (asked.Smooth > 0 || asked.ChoosesSmooth) && !SmoothsAny(applied)
            ? new Finding(
                "nothing_to_smooth",
                "smooth has no effect, since no column is ordinal",
                "give the columns to be smoothed the level 'ordinal'",
                [new Subject()]
            )
            : null;

    private static bool IsOrdered(VariableOptions column) =>
        !column.IsLinear && (column.Degree == 1 || column is { Level: Level.Ordinal, Degree: null });

    private static void Validate(NonlinearPcaOptions options, Table data)
    {
        for (int j = 0; j < data.Columns.Count; j++)
        {
            string? problem = options.Variable(j) switch
            {
                { Smooth: < 0 or double.NaN } => "has a negative or missing smooth; give 0 or more",
                { Smooth: null or 0 } or { IsLinear: true } => null,
                { Degree: not (null or 1) } => "cannot be both smoothed and a spline of that degree; give it smooth 0",
                { } column when column.CopiesFor(options.Dimensions) > 1 =>
                    "has several copies, which cannot be smoothed; give it smooth 0",
                _ when options.Ties != TieRule.Secondary => "is smoothed, which keeps ties; leave ties at its default",
                _ when options.Missing.FreesEachCell =>
                    "is smoothed, so its missing cells cannot each be free; give missing another rule",
                _ => null,
            };
            if (problem is not null)
            {
                throw data.Columns[j].Error(problem);
            }
        }
    }
}
