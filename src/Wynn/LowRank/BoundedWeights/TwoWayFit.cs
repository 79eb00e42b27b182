using System.Numerics.Tensors;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// The normal equations of a weighted additive model a_i + b_j on a tall table. Eliminating the rows leaves a graph
/// Laplacian on the columns. Each pivot is taken as the sum of its row's remaining links, so nothing is subtracted and
/// weights may differ by any factor. A pivot of zero ends a connected part of the table, whose free constant is set to
/// zero.
/// </summary>
internal sealed class TwoWayFit(int rows, int columns, Arena arena, Job job)
{
    private const int Band = 36;

    private readonly Block<double> shares = new(arena, columns, Band);
    private readonly Block<double> scaled = new(arena, rows, columns);
    private readonly Block<double> links = new(arena, columns, columns);
    private readonly double[] inverseRowSums = new double[rows];
    private readonly double[] inversePivots = new double[columns];

    public void Factor(Block<double> weights)
    {
        Array.Clear(inverseRowSums);
        for (int j = 0; j < columns; j++)
        {
            Vectors.AddScaled(1, weights.Column(j), inverseRowSums);
        }

        for (int i = 0; i < rows; i++)
        {
            inverseRowSums[i] = inverseRowSums[i] > 0 ? 1 / inverseRowSums[i] : 0;
        }

        for (int j = 0; j < columns; j++)
        {
            Cancellation.Check(weights.Span.Length);
            TensorPrimitives.Multiply(weights.Column(j), inverseRowSums, scaled.Column(j));
        }

        new Blas(arena, job).MultiplyHermitian(weights, scaled, links, Adjoint.Left);
        for (int first = 0; first < columns; first += Band)
        {
            job.Checkpoint();
            Eliminate(first, Math.Min(first + Band, columns));
        }
    }

    /// <summary>Replaces the right sides by the solution.</summary>
    public void Solve(Block<double> weights, double[] rowTerms, double[] columnTerms)
    {
        for (int j = 0; j < columns; j++)
        {
            columnTerms[j] -= Vectors.Dot(scaled.Column(j), rowTerms);
            Vectors.AddScaled(columnTerms[j] * inversePivots[j], Below(j), columnTerms.AsSpan(j + 1));
        }

        for (int j = columns - 1; j >= 0; j--)
        {
            columnTerms[j] = (columnTerms[j] + Vectors.Dot(Below(j), columnTerms.AsSpan(j + 1))) * inversePivots[j];
            Vectors.AddScaled(-columnTerms[j], weights.Column(j), rowTerms);
        }

        TensorPrimitives.Multiply(rowTerms, inverseRowSums, rowTerms);
    }

    // Eliminating column j adds links[i, j] links[k, j] / pivot_j to links[i, k]. A band of columns first takes that
    // from all those before it, in one product.
    private void Eliminate(int first, int end)
    {
        for (int k = first; k < end; k++)
        {
            for (int j = 0; j < first; j++)
            {
                shares[j, k - first] = links[k, j] * inversePivots[j];
            }
        }

        Window<double> lower = ((Window<double>)links).Part((first, columns - first), (0, end));
        DenseProduct.Multiply(
            lower.Part((0, lower.Rows), (0, first)),
            ((Window<double>)shares).Part((0, first), (0, end - first)),
            lower.Part((0, lower.Rows), (first, end - first)),
            keep: 1
        );
        for (int j = first; j < end; j++)
        {
            inversePivots[j] = TensorPrimitives.Sum<double>(Below(j)) is > 0 and var pivot ? 1 / pivot : 0;
            for (int k = j + 1; k < end; k++)
            {
                Vectors.AddScaled(links[k, j] * inversePivots[j], Below(j)[(k - j)..], Below(k));
            }
        }
    }

    private Span<double> Below(int column) => links.Column(column)[(column + 1)..];
}
