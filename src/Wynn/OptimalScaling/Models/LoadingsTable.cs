using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling.Models;

/// <summary>The loadings as a paper lists them, from a stored model of any release.</summary>
/// <param name="Entries">A row for each copy or column, in the model's order.</param>
/// <param name="Communalities">The variance of each that all dimensions account for.</param>
/// <param name="Order">Active rows first; by the dimension of their largest entry, then by its size.</param>
internal sealed record LoadingsTable(Matrix Entries, double[] Communalities, int[] Order)
{
    /// <summary>The loadings of every copy; the pattern after promax.</summary>
    public static LoadingsTable OfCopies(NonlinearPcaModel model)
    {
        Matrix inverse = InverseCorrelations(model);
        Matrix loadings = ScoringRule.Stack(model, variable => variable.Structure.Times(inverse));
        Matrix structure = ScoringRule.Stack(model, variable => variable.Structure);

        // communality = sum of pattern times structure
        double[] communalities =
        [
            .. Enumerable
                .Range(0, loadings.Rows)
                .Select(c => Vectors.Dot(loadings.RowRange(c, 1).Data, structure.RowRange(c, 1).Data)),
        ];
        bool[] active = [.. model.Variables.SelectMany(each => Enumerable.Repeat(each.IsActive, each.Copies))];
        return new LoadingsTable(loadings, communalities, Sorted(loadings, active));
    }

    /// <summary>The variance accounted for of every column: in HOMALS, its discrimination measures.</summary>
    public static LoadingsTable OfColumns(NonlinearPcaModel model)
    {
        Matrix inverse = InverseCorrelations(model);
        Matrix variances = ScoringRule.Stack(model, variable =>
        {
            Matrix pattern = variable.Structure.Times(inverse);
            return Matrix.Create(1, model.Dimensions, (_, s) =>
                Vectors.Dot(pattern.Column(s), variable.Structure.Column(s))
            );
        });
        double[] totals = [.. Enumerable.Range(0, variances.Rows).Select(j => variances.RowRange(j, 1).Data.Sum())];
        return new LoadingsTable(
            variances,
            totals,
            Sorted(variances, [.. model.Variables.Select(each => each.IsActive)])
        );
    }

    /// <summary>What turns a structure S into a pattern. The scores X W correlate W' X' X W = W' S.</summary>
    public static Matrix InverseCorrelations(NonlinearPcaModel model)
    {
        Matrix structure = ScoringRule.Stack(model, variable => variable.Structure);
        Matrix correlations = ScoringRule.Coefficients(model).TransposeTimes(structure);
        bool isSound = Enumerable.Range(0, model.Dimensions).All(s => Math.Abs(correlations[s, s] - 1) < 1e-3);
        Matrix? inverse =
            isSound && correlations.Data.All(x => Math.Abs(x) < 2) ? SmallMatrices.Inverse(correlations) : null;
        return inverse is not null && inverse.Data.All(double.IsFinite)
            ? inverse
            : throw new InputException(
                "model is damaged or is not that of a nonlinear PCA; pass the model of a fit unchanged"
            );
    }

    private static int[] Sorted(Matrix entries, bool[] active)
    {
        int[] largest =
        [
            .. Enumerable
                .Range(0, entries.Rows)
                .Select(row => Enumerable.Range(0, entries.Columns).MaxBy(s => Math.Abs(entries[row, s]))),
        ];
        return
        [
            .. Enumerable
                .Range(0, entries.Rows)
                .OrderBy(row => (active[row] ? 0 : entries.Columns) + largest[row])
                .ThenByDescending(row => Math.Abs(entries[row, largest[row]])),
        ];
    }
}
