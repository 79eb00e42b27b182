using System.Globalization;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>
/// Replaces a captured fit, as far as the user left the choice open. Missing cells go from a free category to the mean.
/// Ordinal columns are smoothed, and if that is not enough, smoothed hard along their ranks. Rare nominal categories
/// shrink.
/// </summary>
internal sealed class Mender
{
    // Strengths as shares of the total weight, so that scaling the weights changes nothing.
    private static readonly double[] Strengths = [0.1, 1];

    private readonly NonlinearPcaOptions asked;
    private readonly List<Finding> mended = [];
    private readonly List<Finding> faults = [];
    private string? missingRemedy;
    private string? smoothingRemedy;
    private int smoothings;

    public Mender(NonlinearPcaOptions asked)
    {
        this.asked = asked;
        Options = asked with { Missing = asked.Missing.First };
    }

    /// <summary>The options for the next fit, or those of the last.</summary>
    public NonlinearPcaOptions Options { get; private set; }

    /// <summary>Changes <see cref="Options"/> and returns true if another fit is called for.</summary>
    public bool TryMend(Design design, Examination examination)
    {
        // A refit can hide a fault, but the table still has it.
        AddNewKinds(faults, examination.Faults);
        IReadOnlyList<Finding> causes =
            examination.Captures.Count == 0 && mended.Count > 0 && examination.Doubt is { } doubt
                ? [doubt]
                : examination.Captures;
        if (causes.Count == 0 || !(examination.IsMissingToBlame ? TryMeanForMissing(design) : TrySmoothing(design)))
        {
            return false;
        }

        // Free missing categories would take up what smoothing denies to the other rare values.
        TryMeanForMissing(design);
        AddNewKinds(mended, causes);
        return true;
    }

    /// <summary>All that the user is to hear: what was mended, in one message, and what stands.</summary>
    public Finding[] Conclude(Design design, Examination last)
    {
        HashSet<int?> strayRows = [.. faults.SelectMany(fault => fault.Subjects).Select(subject => subject.Row)];
        bool isExplained = last.Captures.Any(capture => capture.Subjects[0].Row is { } row && strayRows.Contains(row));
        return
        [
            .. StrayRows.Empty(design.Sample) is { } empty ? (Finding[])[empty] : [],
            .. faults,
            .. InOneMessage(mended, "in a first fit, ", Remedy()).Select(cause => cause with { IsMended = true }),
            .. isExplained || last.Captures.Count == 0 ? [] : InOneMessage(last.Captures, "", last.Captures[0].Remedy),
            .. last.Remarks,
        ];
    }

    private static void AddNewKinds(List<Finding> known, IEnumerable<Finding> found) =>
        known.AddRange([.. found.Where(finding => known.All(other => other.Kind != finding.Kind))]);

    private static IEnumerable<Finding> InOneMessage(IReadOnlyList<Finding> findings, string opening, string remedy)
    {
        string problem = opening + string.Join(", and ", findings.Select(finding => finding.Problem));
        return findings.Select(finding => finding with { Problem = problem, Remedy = remedy });
    }

    private string Remedy()
    {
        string[] done = [.. new[] { missingRemedy, smoothingRemedy }.OfType<string>()];
        string[] undo =
        [
            .. missingRemedy is null ? [] : (string[])["missing = 'category'"],
            .. smoothingRemedy is null ? [] : (string[])["smooth = 0"],
        ];
        return $"the table was refitted with {string.Join(" and ", done)}. "
            + $"To keep the first fit, give {string.Join(" and ", undo)}";
    }

    private bool TryMeanForMissing(Design design)
    {
        bool hasFreeCategory = design.Variables.Any(variable =>
            variable is { IsActive: true, HasFreeMissingCategory: true }
        );
        if (asked.Missing.Fallback is not { } fallback || !hasFreeCategory)
        {
            return false;
        }

        Options = Options with { Missing = fallback };
        missingRemedy = "missing = 'mean'";
        return true;
    }

    private bool TrySmoothing(Design design)
    {
        Variable[] open = [.. design.Variables.Where((_, j) => IsOpen(design, j))];
        bool hasOrdinal = open.Any(variable => variable.Options.Level == Level.Ordinal);
        if (open.Length == 0 || smoothings == (hasOrdinal ? Strengths.Length : 1))
        {
            return false;
        }

        // Two digits, so that the user can ask for the same fit.
        string rounded = (Strengths[smoothings] * design.Sample.TotalWeight).ToString(
            "G2",
            CultureInfo.InvariantCulture
        );
        double smooth = double.Parse(rounded, CultureInfo.InvariantCulture);
        bool alongRanks = smoothings++ > 0;
        Options = Options with
        {
            Variables =
            [
                .. design.Variables.Select(
                    (variable, j) =>
                        !open.Contains(variable) ? asked.Variable(j)
                        : variable.Options.Level == Level.Ordinal
                            ? asked.Variable(j) with
                            {
                                Smooth = smooth,
                                SmoothsRanks = alongRanks,
                            }
                        : asked.Variable(j) with { ShrinksRareCategories = true }
                ),
            ],
        };
        string?[] parts =
        [
            hasOrdinal ? $"smooth = {smooth}{(alongRanks ? " along the ranks" : "")}" : null,
            open.Any(variable => variable.Options.Level == Level.Nominal) ? "rare nominal categories shrunk" : null,
        ];
        smoothingRemedy = string.Join(" and ", parts.OfType<string>());
        return true;
    }

    private bool IsOpen(Design design, int j) =>
        asked is { Smooth: null, ChoosesSmooth: false, Ties: TieRule.Secondary, Missing.FreesEachCell: false }
        && asked.Variable(j) is { HasDefaultLevel: true, Active: true, Smooth: null, Degree: null } options
        && design.Variables[j] is { Copies: 1, Cells.Categories: > 2 }
        && (options.Level == Level.Ordinal || (options.Level == Level.Nominal && !asked.Missing.AveragesBasis));
}
