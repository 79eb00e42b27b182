using Wynn.OptimalScaling;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Results;

namespace Wynn.Native;

/// <summary>What the examination of a fit found, and the rules that the fit took.</summary>
internal static class DiagnosisFields
{
    // A finding lists no more of its subjects than this; its message gives their number.
    private const int MostSubjects = 100;

    public static Fields Of(NonlinearPcaResult fit) =>
        new()
        {
            { "missing", Array.Find(SoundnessArguments.MissingRules, each => each.Rule == fit.Missing).Text },
            { "smooth", fit.Smooth.ToArray() },
            { "smooth_validation", fit.SmoothingChoice is { } choice ? Of(choice) : null },
            { "findings", Findings(fit) },
            { "warnings", Fields.Unnamed(fit.Warnings) },
        };

    private static Fields Of(SmoothingChoice choice) =>
        new()
        {
            { "smooth", choice.Candidates },
            { "training", choice.Training },
            { "test", choice.Test },
        };

    private static Fields Findings(NonlinearPcaResult fit)
    {
        List<string> warnings = [.. fit.Warnings];
        List<object> lines = [];
        foreach (Finding finding in fit.Findings)
        {
            int warning = warnings.IndexOf(finding.Message);
            lines.AddRange(
                finding
                    .Subjects.Take(MostSubjects)
                    .Select(subject => Line(finding.Kind, subject, finding.IsMended, warning))
            );
        }

        lines.AddRange(fit.InfluentialRows.Select(row => Line("influential_row", row, isMended: false, warning: null)));
        return Fields.Unnamed(lines);
    }

    private static Fields Line(string kind, Subject subject, bool isMended, int? warning) =>
        new()
        {
            { "kind", kind },
            { "dimension", subject.Dimension },
            { "column", subject.Column },
            { "category", subject.Category is double.NaN ? null : subject.Category },
            { "row", subject.Row },
            { "share", subject.Share is double.NaN ? null : subject.Share },
            { "mended", isMended },
            { "warning", warning },
        };
}
