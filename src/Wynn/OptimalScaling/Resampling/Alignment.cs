using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling;

/// <summary>
/// Turns an unrotated replicate to face a reference fit. A fit is fixed only up to a rotation of each free variable's copies
/// and one of the dimensions; both are removed by orthogonal Procrustes.
/// </summary>
internal sealed class Alignment
{
    private const int MostCategories = 200;

    private readonly NonlinearPcaResult reference;
    private readonly NonlinearPcaOptions options;
    private readonly int[][] shown;
    private readonly Matrix unrotatedLoadings,
        scoreRotation;

    public Alignment(NonlinearPcaResult reference, NonlinearPcaOptions options)
    {
        (this.reference, this.options) = (reference, options);
        shown = [.. reference.Variables.Select(variable => EvenlySpaced(variable.Categories.Count))];
        Matrix inverse = SmallMatrices.Inverse(reference.Rotation);
        (unrotatedLoadings, scoreRotation) = (reference.Loadings.Times(inverse), inverse.Transpose());
    }

    public double[] Categories(int variable) =>
        [.. shown[variable].Select(k => reference.Variables[variable].Categories[k])];

    /// <summary>The rows of one of the reference's tables that get an interval.</summary>
    public Matrix Shown(int variable, Matrix table) =>
        Matrix.Create(shown[variable].Length, table.Columns, (k, c) => table[shown[variable][k], c]);

    public (Matrix Loadings, Matrix[] Quantifications, Matrix[] Points) Align(NonlinearPcaResult replicate)
    {
        int dimensions = unrotatedLoadings.Columns;
        Matrix[] quantifications = new Matrix[shown.Length],
            loadings = new Matrix[shown.Length];
        Matrix overlap = new(dimensions, dimensions),
            stacked = new(unrotatedLoadings.Rows, dimensions);
        for (int j = 0, row = 0; j < shown.Length; row += loadings[j++].Rows)
        {
            (quantifications[j], loadings[j]) = AlignCopies(j, replicate);
            Vectors.AddScaled(
                options.Variable(j).Active ? 1 : 0,
                loadings[j].TransposeTimes(unrotatedLoadings.RowRange(row, loadings[j].Rows)).Data,
                overlap.Data
            );
            for (int s = 0; s < dimensions; s++)
            {
                loadings[j].Column(s).CopyTo(stacked.Column(s)[row..]);
            }
        }

        Matrix turn = SmallMatrices.PolarFactor(overlap),
            pointTurn = turn.Times(scoreRotation);
        return (
            stacked.Times(turn).Times(reference.Rotation),
            quantifications,
            [.. quantifications.Select((table, j) => table.Times(loadings[j]).Times(pointTurn))]
        );
    }

    private static int[] EvenlySpaced(int count) =>
        count <= MostCategories
            ? [.. Enumerable.Range(0, count)]
            : [.. Enumerable.Range(0, MostCategories).Select(k => (int)((long)k * (count - 1) / (MostCategories - 1)))];

    private (Matrix Quantifications, Matrix Loadings) AlignCopies(int j, NonlinearPcaResult replicate)
    {
        VariableResult original = reference.Variables[j];
        VariableModel model = replicate.Model.Variables[j];
        bool hasMissing = double.IsNaN(replicate.Variables[j].Categories[^1]);
        double[] categories = Categories(j);

        // A resample that loses categories can have fewer copies.
        int copies = original.Quantifications.Columns;
        Matrix table = Matrix.Create(categories.Length, copies, (k, c) => double.IsNaN(categories[k]) && !hasMissing
                ? double.NaN
            : c < model.Copies ? model.Evaluate(categories[k], c)
            : 0);
        Matrix loadings = Matrix.Create(copies, model.Structure.Columns, (c, s) =>
            c < model.Copies ? model.Structure[c, s] : 0
        );

        // An order or a slope already orients the first copy.
        int held = options.Variable(j).Level is Level.Ordinal or Level.Numeric ? 1 : 0;
        if (held == copies)
        {
            return (table, loadings);
        }

        Matrix weighted = Matrix.Create(table.Rows, copies - held, (k, c) =>
            double.IsNaN(table[k, 0]) ? 0 : table[k, c + held] * original.Shares[shown[j][k]]
        );
        Matrix polar = SmallMatrices.PolarFactor(
            weighted.TransposeTimes(
                Matrix.Create(table.Rows, copies - held, (k, c) => original.Quantifications[shown[j][k], c + held])
            )
        );
        Matrix turn = Matrix.Create(copies, copies, (a, b) => a >= held && b >= held ? polar[a - held, b - held]
            : a == b ? 1
            : 0);
        return (table.Times(turn), turn.TransposeTimes(loadings));
    }
}
