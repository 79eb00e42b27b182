using System.Numerics;
using System.Numerics.Tensors;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// All eigenpairs of a real or complex Hermitian matrix, without LAPACK: scale it, reduce it to tridiagonal form,
/// solve that, and transform the vectors back. Errors are of the order of rounding in the largest eigenvalue.
/// </summary>
internal sealed unsafe class DenseEigensolver<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly int size;
    private readonly Tridiagonalization<T> reduction;
    private readonly Buffer<double> offDiagonal;
    private readonly DivideAndConquer? conquest;
    private readonly Buffer<int> order;
    private readonly Block<double> tridiagonalVectors;
    private readonly Block<T> spare;

    public DenseEigensolver(int size, bool wantsVectors, Arena arena, Job job)
    {
        this.size = size;
        reduction = new Tridiagonalization<T>(size, arena, job);
        offDiagonal = arena.Doubles(size);
        if (wantsVectors)
        {
            conquest = new DivideAndConquer(size, arena, job);
            order = arena.Allocate<int>(size);
            tridiagonalVectors = new Block<double>(arena, size, size);
            spare = new Block<T>(arena, size, size);
        }
    }

    /// <summary>
    /// Reads the upper triangle, gives increasing eigenvalues and, if vectors were asked for, overwrites the columns
    /// with them. The values are NaN if an entry is not finite.
    /// </summary>
    public void Decompose(Window<T> matrix, Span<double> values)
    {
        values = values[..size];
        double largest = LargestEntry(matrix);
        if (!double.IsFinite(largest))
        {
            values.Fill(double.NaN);
            return;
        }

        // A power of two scales without rounding.
        double scale = largest == 0 ? 1 : Math.ScaleB(1, Math.Clamp(-Math.ILogB(largest), -1022, 1023));
        for (int j = 0; j < size; j++)
        {
            Vectors.Scale(scale, UpperPart(matrix, j), UpperPart(matrix, j));
        }

        reduction.Reduce(matrix, values, offDiagonal);
        if (conquest is null)
        {
            TridiagonalQl.Solve(values, offDiagonal, default);
            values.Sort();
        }
        else
        {
            tridiagonalVectors.Span.Clear();
            conquest.Solve(values, offDiagonal, tridiagonalVectors, spare.AsReal());
            SortIntoSpare(values);
            reduction.TransformBack(matrix, spare);
            for (int j = 0; j < size; j++)
            {
                spare.Column(j).CopyTo(matrix.Column(j));
            }
        }

        Vectors.Scale(1 / scale, values, values);
    }

    private static Span<double> UpperPart(Window<T> matrix, int column) =>
        Scalar.Reals(matrix.Column(column)[..(column + 1)]);

    private static double LargestEntry(Window<T> matrix)
    {
        double largest = 0;
        for (int j = 0; j < matrix.Columns; j++)
        {
            largest = Math.Max(largest, Math.Abs(TensorPrimitives.MaxMagnitude<double>(UpperPart(matrix, j))));
        }

        return largest;
    }

    private void SortIntoSpare(Span<double> values)
    {
        for (int j = 0; j < size; j++)
        {
            order[j] = j;
        }

        values.Sort(order.Span);
        for (int j = 0; j < size; j++)
        {
            Cancellation.CheckAt(j);
            Span<double> from = tridiagonalVectors.Column(order[j]);
            Span<T> to = spare.Column(j);
            for (int i = 0; i < to.Length; i++)
            {
                to[i] = Scalar.From<T>(from[i]);
            }
        }
    }
}
