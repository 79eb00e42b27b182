using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Products;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>Whether an optimum is an artefact, and of what.</summary>
internal sealed class Examination
{
    // A caller who stops the iteration this early wants to see it under way, and there is no optimum to judge yet.
    private const int EarlyStop = 100;

    private readonly Design design;
    private readonly Captures? captures;

    public Examination(Design design, ICrossProduct product, NonlinearPcaResult fit, Job job)
    {
        this.design = design;
        Rows = design.HasRows ? new RowInfluence(design, fit, job) : null;
        bool isUnderWay = !fit.History.Converged && fit.History.Trace.Count < EarlyStop;
        captures = isUnderWay ? null : new Captures(design, new CategoryShares(design, fit.Variables, fit.Model));
        Captures = captures?.Find(Rows?.Carriers() ?? [], () => UnscaledSolution.Cosine(design, product, fit, job))
            ?? [];

        Finding? codes = SuspectCodes.Missing(design, fit.Variables);
        Faults = FindFaults(codes);
        Finding? collapsed =
            Captures.Count == 0 && !isUnderWay ? SuspectCodes.Collapsed(design, fit.Variables, codes) : null;
        Remarks = [.. Present(collapsed, NothingToScale(), PassiveExcess(fit))];
    }

    /// <summary>Of the modified PCA of a subset. A search makes many, so only what is past doubt counts.</summary>
    public Examination(Design design, IReadOnlyList<VariableResult> variables, NonlinearPcaModel model)
    {
        this.design = design;
        captures = new Captures(design, new CategoryShares(design, variables, model));
        Captures = captures.FindPlain();
    }

    /// <summary>Null for a fit from counts.</summary>
    public RowInfluence? Rows { get; }

    /// <summary>What is wrong with the table. No refit mends it.</summary>
    public IReadOnlyList<Finding> Faults { get; } = [];

    /// <summary>What carries a dimension and should not.</summary>
    public IReadOnlyList<Finding> Captures { get; }

    public IReadOnlyList<Finding> Remarks { get; } = [];

    /// <summary>Too little to warn of, but enough to smooth a fit that is being replaced anyway.</summary>
    public Finding? Doubt => captures?.Doubt();

    public bool IsMissingToBlame =>
        Captures.Count > 0 && (Captures[0].Kind == Finding.MissingCategories || captures!.HasPartOfMissing);

    private static IEnumerable<Finding> Present(params Finding?[] findings) => findings.OfType<Finding>();

    private Finding[] FindFaults(Finding? missingCodes)
    {
        Finding? stray = StrayRows.Total(design) ?? StrayRows.Foreign(design);
        return [.. Present(stray, StrayRows.Heavy(design.Sample), missingCodes), .. Identifiers.Find(design)];
    }

    private Finding? NothingToScale()
    {
        bool canScale = design.Variables.Any(variable =>
            variable is { IsActive: true, IsLinear: false } && variable.Copies < variable.Basis.Rank
        );
        string? room =
            design.Dimensions >= design.ActiveCopies ? "columns"
            : design.Dimensions >= design.Rows - 1 ? "rows"
            : null;
        return canScale && room is not null
            ? new Finding(
                "nothing_to_scale",
                $"{Named.Dimensions} is {design.Dimensions}, all that the {room} allow, "
                    + "so every scaling fits perfectly, nothing was "
                    + "scaled, and this is linear PCA",
                $"lower {Named.Dimensions}",
                [new Subject()]
            )
            : null;
    }

    private Finding? PassiveExcess(NonlinearPcaResult fit)
    {
        const double One = 1 + 1e-6;
        if (!design.Sample.HasPassiveCells)
        {
            return null;
        }

        Subject[] over =
        [
            .. Enumerable
                .Range(0, design.Variables.Length)
                .Select(j => new Subject(j, Share: fit.VarianceAccountedFor.RowRange(j, 1).Data.Sum()))
                .Where(column => column.Share > One * design.Variables[column.Column!.Value].Copies),
        ];
        return over.Length == 0 && fit.Alpha.All(alpha => alpha <= One)
            ? null
            : new Finding(
                "passive_excess",
                "with passive missing cells, loadings are not correlations and variance is overstated"
                    + (
                        over.Length > 0
                            ? $": it is above 100% for {Finding.Columns(design, over)}"
                            : ": alpha is above 1"
                    ),
                "report the correlations with the scores instead, or set missing to 'mean'",
                [.. over.DefaultIfEmpty()]
            );
    }
}
