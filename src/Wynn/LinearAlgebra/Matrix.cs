using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>A column-major matrix on the managed heap, for results and for work outside the hot loops.</summary>
public sealed class Matrix
{
    internal Matrix(int rows, int columns)
        : this(
            rows,
            columns,
            (long)rows * columns <= Array.MaxLength
                ? new double[rows * columns]
                : throw new InputException(
                    $"a result of {rows} x {columns} numbers is above the size limit; use fewer columns"
                )
        ) { }

    internal Matrix(int rows, int columns, double[] data)
    {
        Rows = rows;
        Columns = columns;
        Data = data;
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The entries, column by column.</summary>
    public ReadOnlySpan<double> Entries => Data;

    internal double[] Data { get; }

    /// <summary>The entry in a row and a column, counting from 0.</summary>
    public double this[int row, int column]
    {
        get => Data[(column * Rows) + row];
        internal set => Data[(column * Rows) + row] = value;
    }

    internal static Matrix Create(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new Matrix(rows, columns);
        for (int j = 0; j < columns; j++)
        {
            Cancellation.Check(matrix.Data.Length);
            for (int i = 0; i < rows; i++)
            {
                matrix[i, j] = entry(i, j);
            }
        }

        return matrix;
    }

    internal static Matrix Identity(int size) => Create(size, size, (i, j) => i == j ? 1 : 0);

    internal Span<double> Column(int column) => Data.AsSpan(column * Rows, Rows);

    internal Matrix Transpose() => Create(Columns, Rows, (i, j) => this[j, i]);

    internal Matrix RowRange(int start, int count) => Create(count, Columns, (i, j) => this[start + i, j]);

    internal Matrix Times(Matrix right) => Multiply(right, new Matrix(Rows, right.Columns), Adjoint.Neither);

    internal Matrix TransposeTimes(Matrix right) => Multiply(right, new Matrix(Columns, right.Columns), Adjoint.Left);

    private unsafe Matrix Multiply(Matrix right, Matrix product, Adjoint adjoint)
    {
        fixed (
            double* first = Data,
                second = right.Data,
                result = product.Data
        )
        {
            DenseProduct.Multiply<double>(
                new Block<double>(first, Rows, Columns),
                new Block<double>(second, right.Rows, right.Columns),
                new Block<double>(result, product.Rows, product.Columns),
                adjoint
            );
        }

        return product;
    }
}
