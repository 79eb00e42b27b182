using Wynn.Data;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>
/// What carries a dimension and should not. docs/diagnosis.md gives the bars and what they were measured to do.
/// </summary>
internal sealed class Captures(Design design, CategoryShares shares)
{
    private const double Half = 0.5;

    // Missing cells that are unrelated to the answers stay below a tenth, even if they are a fifth of the table.
    private const double MissingBar = 0.25;
    private const double BendsBar = 0.3;

    // Far less of either is enough if it has turned the solution this far from the unscaled one.
    private const double TurningBar = 0.025;
    private const double LeastCosine = 0.9;

    // And a fit that replaces a captured one has no numbers to keep.
    private const double DoubtBar = 0.08;

    public bool HasPartOfMissing => shares.Missing.Reaches(MissingBar / 2);

    /// <param name="rows">The outlying rows of one dimension.</param>
    /// <param name="cosine">Computes <see cref="UnscaledSolution.Cosine"/>, at the cost of an iteration.</param>
    public Finding[] Find(Subject[] rows, Func<double> cosine)
    {
        Finding? categories = shares.Missing.Reaches(MissingBar) ? Missing() : Outlying() ?? Bends(BendsBar);
        Finding[] found = [.. new[] { categories, FewRows(rows) }.OfType<Finding>()];
        return found.Length == 0 && Turned(cosine) is { } turned ? [turned] : found;
    }

    /// <summary>Only what is past doubt.</summary>
    public Finding[] FindPlain() => (shares.Missing.Reaches(Half) ? Missing() : Outlying()) is { } found ? [found] : [];

    public Finding? Doubt() => Bends(DoubtBar);

    private static string Carry(DimensionShare share) =>
        $"carry {Finding.Percent(share.Share)} of dimension {share.Dimension + 1}";

    private static Finding? FewRows(Subject[] rows)
    {
        double share = rows.Sum(row => row.Share) ?? 0;
        return share < Half
            ? null
            : new Finding(
                "few_rows",
                $"{rows.Length} row(s) ({Positions.List([.. rows.Select(row => row.Row!.Value)])}) carry "
                    + $"{Finding.Percent(share)} of dimension {rows[0].Dimension + 1}",
                "check them, and give them the weight 0 if they do not belong",
                rows
            );
    }

    private Finding Missing(string? effect = null)
    {
        Subject[] carriers = shares.Missing.Carriers();
        return new Finding(
            Finding.MissingCategories,
            $"the missing cells of {Finding.Columns(design, carriers)} {effect ?? Carry(shares.Missing)}",
            "set missing to 'mean', unless skipping items is what you study",
            carriers
        );
    }

    private Finding? Outlying() => shares.Outlying.Reaches(Half) ? Rare(shares.Outlying, Carry(shares.Outlying)) : null;

    private Finding? Bends(double bar) => shares.Bends.Reaches(bar) ? Rare(shares.Bends, Carry(shares.Bends)) : null;

    private Finding Rare(DimensionShare share, string effect)
    {
        Subject[] carriers = share.Carriers();
        string what = share == shares.Bends ? "jumps at rare values" : "rare values";
        return new Finding(
            "rare_categories",
            $"{what} ({Finding.Categories(design, carriers)}) {effect}",
            "check them, merge them with other values, or smooth the ordinal columns (smooth = 'auto')",
            carriers
        );
    }

    private Finding? Turned(Func<double> findCosine)
    {
        bool isSuspect =
            shares.Missing.Bound + shares.Bends.Bound >= TurningBar
            && shares.Missing.Share + shares.Bends.Share >= TurningBar;
        if (!isSuspect || findCosine() is not (< LeastCosine and var cosine))
        {
            return null;
        }

        double degrees = double.RadiansToDegrees(Math.Acos(cosine));
        string effect = $"turn a dimension {degrees:0} degrees from where the unscaled columns put it";
        return shares.Missing.Share > shares.Bends.Share ? Missing(effect) : Rare(shares.Bends, effect);
    }
}
