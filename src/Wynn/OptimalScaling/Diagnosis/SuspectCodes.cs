using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>
/// Values of ordered columns that are probably no answers, and items that have collapsed onto one value.
/// </summary>
internal static class SuspectCodes
{
    private const int MostCodesAtAnEnd = 4;

    // An item has collapsed if an end category this small has this much of its variance, and the item matters to the
    // fit.
    private const double CollapsedCategory = 0.1;
    private const double CollapsedVariance = 0.95;
    private const double LeastCommunality = 0.4;

    public static Finding? Missing(Design design, IReadOnlyList<VariableResult> results)
    {
        List<Subject> labelled = [];
        List<Subject> apart = [];
        foreach ((int j, Variable variable) in design.Variables.Index())
        {
            if (variable.IsActive && !variable.IsUnordered)
            {
                Subject At(double code) => new(j, code, Share: VarianceHeld(variable, results[j], code));
                double[] named = [.. LabelledMissing(variable)];
                labelled.AddRange(named.Select(At));
                apart.AddRange(CodesApart(variable).Except(named).Select(At));
            }
        }

        // A lone 9 beyond a gap may be a count. It takes a second column, or half of the variance, to make it a code.
        bool IsCode(Subject code) =>
            code.Category is < 0 or > 9
            || code.Share >= 0.5
            || apart.Count(other => other.Category == code.Category) > 1;
        Subject[] found = [.. labelled, .. apart.Where(IsCode)];
        return found.Length == 0
            ? null
            : new Finding(
                "missing_code",
                "values that look like codes for no answer were fitted as answers: "
                    + Finding.Categories(design, found),
                "if that is what they are, name them in na_values",
                found
            );
    }

    public static Finding? Collapsed(Design design, IReadOnlyList<VariableResult> results, Finding? missingCodes)
    {
        List<Subject> found = [];
        foreach ((int j, Variable variable) in design.Variables.Index())
        {
            Cells cells = variable.Cells;
            double communality = Vectors.Dot(results[j].Structure.Data, results[j].Structure.Data);
            if (
                variable is not { IsActive: true, HasCone: true, Copies: 1 }
                || cells.Categories < 4
                || communality < LeastCommunality
                || missingCodes?.Subjects.Any(code => code.Column == j) == true
            )
            {
                continue;
            }

            var shape = new ObservedShape(variable, results[j]);
            foreach (int k in (int[])[0, cells.Categories - 1])
            {
                double held = shape.HeldBy(k, shape.Values);
                bool isSmall =
                    shape.Shares[k] <= CollapsedCategory || MissingCodes.LooksMissing(cells.Column.Values[k]);
                if (isSmall && held * shape.Variance >= CollapsedVariance && shape.HeldBy(k, shape.Linear) < 0.8)
                {
                    found.Add(new Subject(j, cells.Column.Values[k], Share: held));
                }
            }
        }

        return found.Count == 0
            ? null
            : new Finding(
                "collapsed_item",
                "ordinal items collapsed onto one value, and their other answers count alike: "
                    + Finding.Categories(design, found),
                "name the value in na_values if it means no answer, "
                    + $"or else set smooth to 'auto' or lower {Named.Dimensions}",
                found
            );
    }

    // In the middle of a scale, "not sure" is a neutral answer.
    private static IEnumerable<double> LabelledMissing(Variable variable)
    {
        if (variable.Options.Labels is not { } labels)
        {
            return [];
        }

        bool IsMissing(double code) => labels.TryGetValue(code, out string? label) && MissingCodes.LooksMissing(label);
        double[] codes =
        [
            .. Outermost(variable, top: true).TakeWhile(IsMissing),
            .. Outermost(variable, top: false).TakeWhile(IsMissing),
        ];

        // Of two values, as in "present" and "missing", neither distorts the other.
        return variable.Cells.Categories > 2 ? codes.Distinct() : [];
    }

    // Codes at either end, with a gap between them and the scale.
    private static IEnumerable<double> CodesApart(Variable variable)
    {
        if (variable.Cells.Categories < 3)
        {
            yield break;
        }

        foreach (bool top in (bool[])[true, false])
        {
            double end = top ? variable.Range.High : variable.Range.Low;
            if (!MissingCodes.LooksMissing(end) || top == end < 0)
            {
                continue;
            }

            double[] outer = [.. Outermost(variable, top)];
            int codes = Math.Min(outer.TakeWhile(MissingCodes.LooksMissing).Count(), outer.Length - 2);
            while (codes > 0 && !IsGap(variable, outer[codes - 1], outer[codes]))
            {
                codes--;
            }

            foreach (double code in outer.Take(codes))
            {
                yield return code;
            }
        }
    }

    private static bool IsGap(Variable variable, double code, double neighbour)
    {
        if (code > 0)
        {
            return code - neighbour >= Math.Max(3, (neighbour - Math.Max(variable.Range.Low, 0)) / 2);
        }

        // A scale that runs from -3 to 3 has its mirror image; -999 is far from any.
        bool isMirrored = variable.Cells.Column.Values.Span.Contains(-code);
        return (neighbour >= 0 && neighbour - code >= 2 && !isMirrored)
            || (code < -9 && neighbour - code >= variable.Range.High - neighbour);
    }

    // The few greatest or least distinct values, from the outside in.
    private static IEnumerable<double> Outermost(Variable variable, bool top)
    {
        CodedColumn column = variable.Cells.Column;
        double value = top ? variable.Range.High : variable.Range.Low;
        for (int k = 0; k < Math.Min(MostCodesAtAnEnd + 2, column.Values.Length); k++)
        {
            yield return value =
                column.IsSorted ? column.Values[top ? column.Values.Length - 1 - k : k]
                : k == 0 ? value
                : NextInward(column.Values, value, top ? 1 : -1);
        }
    }

    private static double NextInward(ReadOnlySpan<double> values, double last, int outward)
    {
        double next = double.NegativeInfinity;
        foreach (double value in values)
        {
            next = outward * value < outward * last ? Math.Max(next, outward * value) : next;
        }

        return outward * next;
    }

    private static double VarianceHeld(Variable variable, VariableResult result, double code)
    {
        if (!variable.Cells.Column.IsSorted)
        {
            return double.NaN;
        }

        var shape = new ObservedShape(variable, result);
        return shape.HeldBy(Array.IndexOf(result.CategoryValues, code), shape.Values);
    }
}
