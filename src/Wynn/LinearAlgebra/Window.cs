using System.Numerics;

namespace Wynn.LinearAlgebra;

/// <summary>
/// A rectangle inside a column-major matrix, whose columns lie <paramref name="stride"/> entries apart.
/// </summary>
internal readonly unsafe struct Window<T>(T* data, int rows, int columns, int stride)
    where T : unmanaged, INumberBase<T>
{
    public T* Data => data;

    public int Rows => rows;

    public int Columns => columns;

    public int Stride => stride;

    public ref T this[int row, int column] => ref data[((nint)column * stride) + row];

    public static implicit operator Window<T>(Block<T> block) => new(block.Data, block.Rows, block.Columns, block.Rows);

    public Span<T> Column(int column) => new(data + ((nint)column * stride), rows);

    /// <summary>The given rows and columns of this matrix, or of its transpose.</summary>
    public Window<T> Part((int First, int Count) down, (int First, int Count) across, bool transposed = false) =>
        transposed
            ? new(data + ((nint)down.First * stride) + across.First, across.Count, down.Count, stride)
            : new(data + ((nint)across.First * stride) + down.First, down.Count, across.Count, stride);
}
