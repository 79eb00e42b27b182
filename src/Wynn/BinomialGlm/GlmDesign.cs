using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.BinomialGlm;

/// <summary>
/// An orthonormal basis of the covariates, a row per observation. Fitted values need no more, and aliased columns drop
/// out.
/// </summary>
/// <param name="Offsets">Empty if there are none.</param>
internal sealed record GlmDesign(Panel Rows, int Rank, Buffer<double> Offsets)
{
    // As in R's lm: a column is aliased if less than this share of its length is its own.
    private const double Aliased = 1e-7;

    /// <param name="entry">The covariate by row and column.</param>
    /// <param name="aliasing">A finer rule than lm's, for a model that must keep every term that it can.</param>
    public static unsafe GlmDesign Of(
        int rows,
        int columns,
        Func<int, int, double> entry,
        Arena arena,
        Buffer<double> offsets = default,
        Aliasing? aliasing = null
    )
    {
        using var temporary = new Arena();
        var basis = new Block<double>(temporary, rows, columns);
        int rank = 0;
        for (int j = 0; j < columns; j++)
        {
            Span<double> column = basis.Column(rank);
            double largest = 0;
            for (int i = 0; i < rows; i++)
            {
                column[i] = entry(i, j);
                largest = Math.Max(largest, Math.Abs(column[i]));
            }

            // Scaled first, so that no square overflows.
            Vectors.Scale(largest > 1e-300 ? 1 / largest : 0, column, column);
            Vectors.Normalize(column);
            bool isKept = aliasing?.TryOrthonormalize(basis, rank) ?? basis.Orthonormalize(rank) > Aliased;
            rank += isKept ? 1 : 0;
        }

        Panel design = Panel.Allocate(arena, rows, Math.Max(rank, 1));
        new Panel(basis.Data, rank, rows).TransposeTo(design);
        return new GlmDesign(design, rank, offsets);
    }

    public double Predictor(int row, ReadOnlySpan<double> coefficients) =>
        Vectors.Dot(Rows[row], coefficients) + (Offsets.Length > 0 ? Offsets[row] : 0);
}
