using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>The matrix C, for an iteration that finds only its leading eigenvalues.</summary>
internal interface IMcaMatrix : ISymmetricOperator
{
    /// <summary>Of its entries, and so of all its eigenvalues.</summary>
    double SumOfSquares();
}

internal sealed class StoredMatrix(Panel matrix, Job job) : IMcaMatrix
{
    private const int BandRows = 128;

    public void Multiply(Panel vectors, Panel products) =>
        job.For((matrix.Rows + BandRows - 1) / BandRows, (double)matrix.Span.Length * products.Width / 16, band =>
        {
            int start = band * BandRows;
            int rows = Math.Min(BandRows, matrix.Rows - start);
            Panel.Multiply(matrix.Slice(start, rows), vectors, products.Slice(start, rows));
        });

    public double SumOfSquares() => Vectors.Dot(matrix.Span, matrix.Span);
}

/// <summary>C by way of the rows, in memory that is linear in the categories.</summary>
internal sealed class RowMatrix(RowSource rows, Contrasts contrasts, int width, Arena arena, Job job) : IMcaMatrix
{
    private readonly Panel cells = Panel.Allocate(arena, contrasts.Cells, width);
    private readonly Panel scores = Panel.Allocate(arena, rows.Sample.Count, width);

    // C y = E' Z' diag(w) (Z - 1 m') E y
    public void Multiply(Panel vectors, Panel products)
    {
        contrasts.Expand(vectors, cells);
        contrasts.Centre(cells);
        rows.Gather(contrasts, cells, scores);
        rows.Scatter(contrasts, scores, cells);
        contrasts.Collect(cells, products);
    }

    public double SumOfSquares()
    {
        int columns = contrasts.Active.Length;
        double[] sums = new double[columns];
        job.For(columns, (double)rows.Sample.Count * columns * columns, task =>
        {
            // The longest tasks go first.
            int j = columns - 1 - task;
            using var temporary = new Arena();
            (Buffer<int> order, int[] starts) = GroupRows(j, temporary);
            for (int l = 0; l < j; l++)
            {
                job.Checkpoint();
                sums[j] += PairInertia(j, l, order, starts);
            }
        });
        return Inertia.WithinColumns(contrasts) + (2 * sums.Sum() / columns / columns);
    }

    // The rows in the order of a column's categories, and where each category starts.
    private (Buffer<int> Order, int[] Starts) GroupRows(int column, Arena temporary)
    {
        CodedColumn coded = rows.Coded(contrasts.Places[column]);
        int[] starts = new int[contrasts.Active[column].Count + 1];
        for (int k = 1; k < starts.Length; k++)
        {
            starts[k] = starts[k - 1] + coded.Counts[k - 1];
        }

        int[] next = [.. starts];
        Buffer<int> order = temporary.Allocate<int>(rows.Sample.Count);
        for (int i = 0; i < order.Length; i++)
        {
            order[next[coded.Codes[i]]++] = i;
        }

        return (order, starts);
    }

    // Over kept a and b: sum (B_ab - m_a m_b)^2 / (m_a m_b) = sum B_ab (B_ab / (m_a m_b) - 2) + sum m_a sum m_b.
    // So only the pairs that occur are visited.
    private double PairInertia(int j, int l, Buffer<int> order, int[] starts)
    {
        CategorySet first = contrasts.Active[j];
        CategorySet second = contrasts.Active[l];
        Codes codes = rows.Coded(contrasts.Places[l]).Codes;
        double[] pairs = new double[second.Count];
        double sum = first.KeptShare * second.KeptShare;
        foreach (int a in first.Kept)
        {
            ReadOnlySpan<int> group = order.Span[starts[a]..starts[a + 1]];
            foreach (int i in group)
            {
                pairs[codes[i]] += rows.Sample.Share(i);
            }

            foreach (int i in group)
            {
                int b = codes[i];
                if (pairs[b] > 0 && second.IsKept[b])
                {
                    sum += pairs[b] * ((pairs[b] / first.Shares[a] / second.Shares[b]) - 2);
                }

                pairs[b] = 0;
            }
        }

        return sum;
    }
}
