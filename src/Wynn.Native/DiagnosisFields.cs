using Wynn.OptimalScaling;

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
        IReadOnlyList<string> warnings = fit.Warnings;
        (Finding? Finding, Subject Subject)[] lines =
        [
            .. fit.Findings.SelectMany(finding =>
                finding.Subjects.Take(MostSubjects).Select(subject => ((Finding?)finding, subject))
            ),
            .. fit.InfluentialRows.Select(row => ((Finding?)null, row)),
        ];
        double[] Each(Func<Subject, double?> field) => [.. lines.Select(line => field(line.Subject) ?? double.NaN)];
        double Warning(Finding? finding) => finding is null ? double.NaN : warnings.ToList().IndexOf(finding.Message);
        return new Fields
        {
            { "kind", Fields.Unnamed(lines.Select(line => line.Finding?.Kind ?? "influential_row")) },
            { "dimension", Each(subject => subject.Dimension) },
            { "column", Each(subject => subject.Column) },
            { "category", Each(subject => subject.Category) },
            { "row", Each(subject => subject.Row) },
            { "share", Each(subject => subject.Share) },
            { "mended", lines.Select(line => line.Finding?.IsMended == true ? 1.0 : 0).ToArray() },
            { "warning", lines.Select(line => Warning(line.Finding)).ToArray() },
        };
    }
}
