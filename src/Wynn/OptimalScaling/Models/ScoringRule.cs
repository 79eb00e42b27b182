using Wynn.Data;
using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling.Models;

/// <summary>What each answer to one column adds to a row's scores.</summary>
/// <param name="Rule">What a number between or beyond the values gets.</param>
/// <param name="Points">Values x dimensions.</param>
/// <param name="Missing">The points of a missing cell; null if the row is prorated instead.</param>
/// <param name="Blank">The points of an empty cell, if the column is a checkbox.</param>
internal sealed record AnswerPoints(
    NewValueRule Rule,
    double[] Values,
    Matrix Points,
    double[]? Missing,
    double[]? Blank,
    double[] NaValues
);

/// <summary>
/// A model as numbers that score rows without it. With the quantified row x (1 x copies), the coefficients W (copies x
/// dimensions), the offsets o, p active columns, and m = p, or the row's observed ones if the model is passive:
///   scores = o + (p / m) x W = (p / m) sum over the m columns of (x_j W_j + o / p).
/// The terms of that sum are the points.
/// </summary>
internal static class ScoringRule
{
    /// <summary>W, with zeros for the supplementary columns.</summary>
    public static Matrix Coefficients(NonlinearPcaModel model) =>
        Stack(model, variable => variable.IsActive ? variable.ScoreWeights : new(variable.Copies, model.Dimensions));

    /// <summary>The rows of a matrix for each variable, one below the other.</summary>
    public static Matrix Stack(NonlinearPcaModel model, Func<VariableModel, Matrix> part)
    {
        Matrix[] parts = [.. model.Variables.Select(part)];
        var stacked = new Matrix(parts.Sum(each => each.Rows), model.Dimensions);
        int start = 0;
        foreach (Matrix each in parts)
        {
            for (int s = 0; s < stacked.Columns; s++)
            {
                each.Column(s).CopyTo(stacked.Column(s)[start..]);
            }

            start += each.Rows;
        }

        return stacked;
    }

    /// <summary>The points of an active column, at the model's values and, if linear, at the listed ones.</summary>
    public static AnswerPoints Points(NonlinearPcaModel model, int column, IEnumerable<double> listed)
    {
        VariableModel variable = model.Variables[column];
        CellRule rule = model.Rules.Length > 0 ? model.Rules[column] : CellRule.None;
        int active = model.Variables.Count(each => each.IsActive);
        IEnumerable<double> further = variable.Rule == NewValueRule.Extrapolate ? listed : [];
        double[] values = [.. variable.Values.Union(further).Order()];

        double PointOf(double value, int dimension)
        {
            double sum = model.ScoreOffsets[dimension] / active;
            for (int c = 0; c < variable.Copies; c++)
            {
                sum += variable.Evaluate(value, c) * variable.ScoreWeights[c, dimension];
            }

            return double.IsFinite(sum)
                ? sum
                : throw new InputException(
                    $"categories has {value} for column {column + 1}, which the model cannot score"
                );
        }

        double[] PointsOf(double value) => [.. Enumerable.Range(0, model.Dimensions).Select(s => PointOf(value, s))];
        return new AnswerPoints(
            variable.Rule,
            values,
            Matrix.Create(values.Length, model.Dimensions, (k, s) => PointOf(values[k], s)),
            model.IsPassive ? null : PointsOf(double.NaN),
            rule.Blank is { } blank ? PointsOf(blank) : null,
            rule.NaValues
        );
    }

    public static IEnumerable<string> Warnings(NonlinearPcaModel model) =>
        model.Variables.Any(variable => variable is { IsActive: true, Keys.Length: > 0 })
            ?
            [
                "this fit gave cells with the same answer different numbers, so the points are their means: they "
                    + "score new rows as the fit does, but not its own rows; for both, leave ties and missing at "
                    + "their defaults",
            ]
            : [];
}
