using Wynn.Data;
using Wynn.LinearAlgebra;

namespace Wynn.LowRank;

/// <summary>Where the data do not determine the fit.</summary>
internal static class LowRankWarnings
{
    private const double Runaway = 10;

    public static IEnumerable<string> OfThinLines(Lines lines, string kind, int rank)
    {
        int[] empty = [.. Enumerable.Range(0, lines.Count).Where(line => lines[line].IsEmpty)];
        int[] thin =
        [
            .. Enumerable.Range(0, lines.Count).Where(line => lines[line].Length is > 0 and var count && count < rank),
        ];
        if (empty.Length > 0)
        {
            yield return $"{empty.Length} {kind}(s) have no observed cell ({Positions.List(empty)}); their factors are 0";
        }

        if (thin.Length > 0)
        {
            yield return $"{thin.Length} {kind}(s) have fewer observed cells than the rank ({Positions.List(thin)}); their factors are the smallest that fit";
        }
    }

    /// <summary>Without a penalty the minimum may not exist: the loss creeps down while the fit runs off in cells that do not count.</summary>
    /// <param name="columnFactors">With the row factors, in units of the largest observed value.</param>
    public static IEnumerable<string> OfDivergence(Panel rowFactors, Panel columnFactors, bool converged)
    {
        double longest = Enumerable.Range(0, columnFactors.Rows).Max(j => Vectors.Norm(columnFactors[j])),
            largest = 0;
        for (int i = 0; i < rowFactors.Rows; i++)
        {
            bool couldRunAway = Vectors.Norm(rowFactors[i]) * longest > Runaway;
            for (int j = 0; couldRunAway && j < columnFactors.Rows; j++)
            {
                largest = Math.Max(largest, Math.Abs(Vectors.Dot(rowFactors[i], columnFactors[j])));
            }
        }

        const string Remedy = "shrink it by setting ridge above 0, or lower rank";
        return largest > Runaway
                ? [$"the fit seems to diverge: it reaches {largest:0} times the largest observed value; {Remedy}"]
            : converged ? []
            : [$"the fit may be diverging, since it has not settled; {Remedy}"];
    }
}
