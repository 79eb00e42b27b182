using Wynn.LinearAlgebra;

namespace Wynn.LowRank;

/// <summary>
/// The singular value decomposition of A B', from its factors. The loadings are orthonormal even where the values are
/// zero.
/// </summary>
internal sealed class PrincipalAxes
{
    public PrincipalAxes(Matrix rowFactors, Matrix columnFactors)
    {
        Matrix rowBasis = OrthonormalBasis(rowFactors);
        Matrix columnBasis = OrthonormalBasis(columnFactors);
        (_, Values, Matrix right) = SmallMatrices.SingularValues(
            rowBasis.TransposeTimes(rowFactors).Times(columnFactors.TransposeTimes(columnBasis))
        );
        Loadings = columnBasis.Times(right);
        for (int s = 0; s < Values.Length; s++)
        {
            Vectors.Scale(Signs.OfLargest<double>(Loadings.Column(s)), Loadings.Column(s), Loadings.Column(s));
        }
    }

    public double[] Values { get; }

    public Matrix Loadings { get; }

    /// <summary>
    /// The column factors that have the same size as their row factors, as ridge shrinkage wants them.
    /// </summary>
    public void GetBalancedFactors(Panel factors)
    {
        for (int s = 0; s < Values.Length; s++)
        {
            double root = Values[s] > 1e-9 * Values[0] ? Math.Sqrt(Values[s]) : 0;
            for (int j = 0; j < factors.Rows; j++)
            {
                factors[j, s] = root * Loadings[j, s];
            }
        }
    }

    private static Matrix OrthonormalBasis(Matrix factors)
    {
        var basis = new Matrix(factors.Rows, factors.Columns, [.. factors.Data]);
        for (int s = 0, axis = 0; s < basis.Columns; s++)
        {
            Span<double> column = basis.Column(s);
            Vectors.Normalize(column);
            while (!(GramSchmidt.Orthonormalize<double>(basis.Data.AsSpan(0, s * basis.Rows), column) > 1e-12))
            {
                column.Clear();
                column[axis++] = 1;
            }
        }

        return basis;
    }
}
