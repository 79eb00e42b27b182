using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.VariableSelection;

/// <summary>
/// S_11 = L L' and W = L^-1 S_1. (q x p), the correlations of all variables with an orthonormal basis of a subset.
/// W' W is the part of S that the subset explains. A variable that depends on earlier ones gets a row of zeros.
/// </summary>
internal sealed class Whitening(int variables, int[] subset, Arena arena)
{
    /// <summary>A variable is dependent if less than this share of its variance is its own.</summary>
    public const double Dependent = 1e-9;

    // The rows that are cleared of all earlier ones in one product.
    private const int Band = 12;

    /// <summary>L, in the form of <see cref="SmallCholesky"/>.</summary>
    public Panel Factor { get; } = Panel.Allocate(arena, subset.Length, subset.Length);

    /// <summary>W</summary>
    public Panel Rows { get; } = Panel.Allocate(arena, subset.Length, variables);

    /// <summary>Reads only the subset's rows of the correlations.</summary>
    public void Compute(Panel correlations)
    {
        for (int first = 0; first < subset.Length; first += Band)
        {
            int count = Math.Min(Band, subset.Length - first);
            for (int i = first; i < first + count; i++)
            {
                correlations[subset[i]].CopyTo(Rows[i]);
                for (int k = 0; k < first; k++)
                {
                    Factor[i, k] = Rows[k, subset[i]];
                }
            }

            if (first > 0)
            {
                DenseProduct.Multiply(
                    Rows.Slice(0, first).Transposed(Rows.Width),
                    Factor.Slice(first, count).Transposed(first),
                    Rows.Slice(first, count).Transposed(Rows.Width),
                    factor: -1,
                    keep: 1
                );
            }

            for (int i = first; i < first + count; i++)
            {
                FinishRow(i, first, correlations[subset[i], subset[i]]);
            }
        }
    }

    // W_i = (S_i - sum over k < i of L_ik W_k) / L_ii, where L_ik is W_k's entry for variable i of the subset.
    private void FinishRow(int i, int first, double variance)
    {
        Span<double> row = Rows[i];
        for (int k = first; k < i; k++)
        {
            Factor[i, k] = Rows[k, subset[i]];
            Vectors.AddScaled(-Factor[i, k], Rows[k], row);
        }

        double own = row[subset[i]];
        Factor[i, i] = own > Dependent * variance && own > 0 ? 1 / Math.Sqrt(own) : 0;
        Vectors.Scale(Factor[i, i], row, row);
    }
}
