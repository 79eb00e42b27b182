using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;

namespace Wynn.OptimalScaling.Replicates;

/// <summary>
/// Removes from a replicate only what a fit leaves undetermined: a rotation of each free variable's copies, by
/// orthogonal Procrustes, the signs of the dimensions and, after a rotation, their order. The axes themselves vary
/// between samples, and turning them toward the reference would take that out of the intervals.
/// </summary>
internal sealed class Alignment
{
    private const int MostCategories = 200;

    private readonly NonlinearPcaResult reference;
    private readonly NonlinearPcaOptions options;
    private readonly int[][] shown;

    public Alignment(NonlinearPcaResult reference, NonlinearPcaOptions options)
    {
        this.reference = reference;
        this.options = options;
        shown = [.. reference.Variables.Select(variable => EvenlySpaced(variable.Categories.Count))];
    }

    public double[] Categories(int variable) =>
        [.. shown[variable].Select(k => reference.Variables[variable].Categories[k])];

    /// <summary>The rows of one of the reference's tables that get an interval.</summary>
    public Matrix Shown(int variable, Matrix table) =>
        Matrix.Create(shown[variable].Length, table.Columns, (k, c) => table[shown[variable][k], c]);

    public (Matrix Loadings, Matrix[] Quantifications, Matrix[] Points) Align(NonlinearPcaResult replicate)
    {
        var quantifications = new Matrix[shown.Length];
        var structures = new Matrix[shown.Length];
        int dimensions = reference.Loadings.Columns;
        var stacked = new Matrix(reference.Loadings.Rows, dimensions);
        var overlap = new Matrix(dimensions, dimensions);
        Matrix toPattern = SmallMatrices.Inverse(replicate.ComponentCorrelations);
        for (int j = 0, row = 0; j < shown.Length; row += structures[j++].Rows)
        {
            (quantifications[j], structures[j]) = AlignCopies(j, replicate);
            Matrix pattern = structures[j].Times(toPattern);
            Matrix products = pattern.TransposeTimes(reference.Loadings.RowRange(row, pattern.Rows));
            Vectors.AddScaled(options.Variable(j).Active ? 1 : 0, products.Data, overlap.Data);
            for (int s = 0; s < dimensions; s++)
            {
                pattern.Column(s).CopyTo(stacked.Column(s)[row..]);
            }
        }

        Matrix turn = Match(overlap);
        Matrix[] points = [.. quantifications.Select((table, j) => table.Times(structures[j]).Times(turn))];
        return (stacked.Times(turn), quantifications, points);
    }

    // The signed permutation that pairs the dimensions: principal axes by rank, rotated ones by the greatest overlap
    // left.
    private Matrix Match(Matrix overlap)
    {
        int size = overlap.Rows;
        var turn = new Matrix(size, size);
        bool[] isPlaced = new bool[size];
        bool[] isTaken = new bool[size];
        IEnumerable<(int From, int To)> pairs = Enumerable.Range(0, size * size).Select(k => (k % size, k / size));
        pairs =
            options.Rotation == RotationMethod.None
                ? pairs.Where(pair => pair.From == pair.To)
                : pairs.OrderByDescending(pair => Math.Abs(overlap[pair.From, pair.To]));
        foreach ((int from, int to) in pairs.Where(pair => !isPlaced[pair.From] && !isTaken[pair.To]))
        {
            turn[from, to] = Math.CopySign(1, overlap[from, to]);
            isPlaced[from] = true;
            isTaken[to] = true;
        }

        return turn;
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
