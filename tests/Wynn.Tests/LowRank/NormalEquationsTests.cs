using Wynn.LinearAlgebra;
using Wynn.LowRank;
using Wynn.Runtime;

namespace Wynn.Tests;

public class NormalEquationsTests
{
    [Fact]
    public void EveryRankHasTheSumsAndResidualsOfTheDefinition()
    {
        using var arena = new Arena();
        Cell[] cells = [.. Enumerable.Range(0, 9).Select(k => new Cell(0.5 + k, Math.Sin(k), k))];
        Dense weights = Dense.Build.DenseOfDiagonalArray([.. cells.Select(cell => cell.Weight)]);
        Dense values = Dense.Build.DenseOfColumnArrays(cells.Select(cell => cell.Value).ToArray());
        for (int rank = 1; rank <= 27; rank++)
        {
            Dense factors = Gaussian(cells.Length, rank, rank);
            Panel panel = ProviderTests.ToPanel(factors, arena);
            Panel system = Panel.Allocate(arena, rank, rank);
            double[] right = new double[panel.Width];
            NormalEquations.Form(cells, panel, system, right);
            Close(
                (factors.Transpose() * weights * factors).LowerTriangle(),
                system.ToMatrix(rank).ToDense().LowerTriangle(),
                1e-12
            );
            Close((factors.Transpose() * weights * values).ToColumnMajorArray(), right[..rank], 1e-12);

            Dense residuals = values - (factors * factors.SubMatrix(0, 1, 0, rank).Transpose());
            double squares = Regression.Residuals(cells, panel, panel[0], right);
            Close((residuals.Transpose() * weights * residuals)[0, 0], squares, 1e-10);
            Close((factors.Transpose() * weights * residuals).ToColumnMajorArray(), right[..rank], 1e-10);
        }
    }
}
