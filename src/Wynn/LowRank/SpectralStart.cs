using System.Runtime.Intrinsics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// Starts from the leading singular vectors of P = w x / sqrt(u v), for a rank-one fit u v' to the weights. That is the
/// solution if the weights have rank one, and unbiased for it if they vary around that at random, as missing cells do.
/// </summary>
internal sealed class SpectralStart : ISymmetricOperator
{
    private readonly ObservedCells cells;
    private readonly int rank;
    private readonly double[] rowScales;
    private readonly double[] columnScales;
    private readonly Panel scaled;
    private readonly Panel rowSums;
    private readonly LinePass rows;
    private readonly LinePass columns;
    private Panel output;

    private SpectralStart(ObservedCells cells, WeightProfile profile, int rank, Arena arena, Job job)
    {
        this.cells = cells;
        this.rank = rank;
        rowScales = [.. profile.RowMeans.Select(mean => mean > 0 ? 1 / mean : 0)];
        columnScales = [.. profile.Columns.Select(mean => mean > 0 ? 1 / Math.Sqrt(mean) : 0)];
        int width = LeadingEigensolver.WidthFor(rank);
        scaled = Panel.Allocate(arena, columnScales.Length, width);
        rowSums = Panel.Allocate(arena, rowScales.Length, width);
        rows = new LinePass(rowScales.Length, job, (from, to) =>
            Sum(cells.ByRow, scaled, rowScales, rowSums, from, to)
        );
        columns = new LinePass(columnScales.Length, job, (from, to) =>
            Sum(cells.ByColumn, rowSums, columnScales, output, from, to)
        );
    }

    public static void Fill(ObservedCells cells, WeightProfile profile, FactorShape shape, Panel factors, Job job)
    {
        using var arena = new Arena();
        new SpectralStart(cells, profile, shape.Rank, arena, job).Fill(factors, arena, job);
        if (shape.Ridge > 0)
        {
            // A ridge wants both factors of one size, and P understates the singular values by the root mean weight.
            Vectors.Scale(Math.Pow(profile.Columns.Average(), 0.25), factors.Span, factors.Span);
        }
    }

    /// <summary>P' P, padded with zeros if there are too few columns for the eigensolver.</summary>
    public void Multiply(Panel vectors, Panel products)
    {
        for (int j = 0; j < columnScales.Length; j++)
        {
            Vectors.Scale(columnScales[j], vectors[j], scaled[j]);
        }

        output = products;
        output.Span.Clear();
        rows.Run((double)cells.Count * rank);
        columns.Run((double)cells.Count * rank);
    }

    private static unsafe double Sum(Lines lines, Panel other, double[] scales, Panel sums, int from, int to)
    {
        for (int line = from; line < to; line++)
        {
            Regression.Prefetch(lines[line], other);
            for (int lane = 0; lane < sums.Width; lane += 3 * Vectors.Lanes)
            {
                // Three groups of lanes at a time; past the last, it is summed again.
                int second = Math.Min(lane + Vectors.Lanes, sums.Width - Vectors.Lanes);
                int third = Math.Min(second + Vectors.Lanes, sums.Width - Vectors.Lanes);
                Vector256<double> s0 = default;
                Vector256<double> s1 = default;
                Vector256<double> s2 = default;
                foreach (ref readonly Cell cell in lines[line])
                {
                    double* row = other.Data + ((nint)cell.Index * other.Width);
                    Vector256<double> factor = Vector256.Create(cell.Weight * cell.Value);
                    s0 = Vector256.MultiplyAddEstimate(factor, Vector256.Load(row + lane), s0);
                    s1 = Vector256.MultiplyAddEstimate(factor, Vector256.Load(row + second), s1);
                    s2 = Vector256.MultiplyAddEstimate(factor, Vector256.Load(row + third), s2);
                }

                (s0 * scales[line]).CopyTo(sums[line][lane..]);
                (s1 * scales[line]).CopyTo(sums[line][second..]);
                (s2 * scales[line]).CopyTo(sums[line][third..]);
            }
        }

        return 0;
    }

    private void Fill(Panel factors, Arena arena, Job job)
    {
        // A rough answer is enough for a start.
        var solver = new LeadingEigensolver(Math.Max(factors.Rows, scaled.Width), rank, arena, job);
        solver.Solve(this, tolerance: 1e-2, mostProducts: 5);
        for (int s = 0; s < rank; s++)
        {
            double root = Math.Pow(Math.Max(solver.Values[s], 1e-6 * solver.Values[0]), 0.25);
            for (int j = 0; j < factors.Rows; j++)
            {
                factors[j, s] = root * columnScales[j] * solver.Eigenvectors[j, s];
            }
        }
    }
}
