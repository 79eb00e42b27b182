using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling.Results;

/// <summary>What the cross-validation of smooth found.</summary>
/// <param name="Training">For each candidate, the share of the variance accounted for in the fitted rows.</param>
/// <param name="Test">The same in the rows that were held out.</param>
internal sealed record SmoothingChoice(double[] Candidates, double[] Training, double[] Test)
{
    public double Best => Candidates[Array.IndexOf(Test, Test.Max())];

    /// <summary>The weighted mean R^2 of the columns on the scores. A constant column counts as 0.</summary>
    public static double VarianceAccountedFor(Matrix columns, Matrix scores, double[] weights)
    {
        double total = weights.Sum();
        double[] roots = [.. weights.Select(weight => Math.Sqrt(weight / total))];
        List<double> basis = [.. roots];
        double[] Weighted(Matrix matrix, int column)
        {
            double[] weighted = new double[roots.Length];
            TensorPrimitives.Multiply(matrix.Column(column), roots, weighted);
            GramSchmidt.Orthogonalize<double>(roots, weighted);
            return weighted;
        }

        for (int s = 0; s < scores.Columns; s++)
        {
            double[] axis = Weighted(scores, s);
            GramSchmidt.Orthogonalize<double>(CollectionsMarshal.AsSpan(basis), axis);
            basis.AddRange(Vectors.Normalize(axis) > 1e-9 ? axis : []);
        }

        double sum = 0;
        for (int j = 0; j < columns.Columns; j++)
        {
            double[] column = Weighted(columns, j);
            bool varies = Vectors.Normalize(column) > 1e-9;
            GramSchmidt.Orthogonalize<double>(CollectionsMarshal.AsSpan(basis), column);
            sum += varies ? 1 - Vectors.Dot(column, column) : 0;
        }

        return sum / columns.Columns;
    }
}
