using System.Diagnostics;
using System.Numerics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>A contiguous column-major view of real or complex numbers, as the BLAS takes them.</summary>
internal readonly unsafe struct Block<T>(T* data, int rows, int columns)
    where T : unmanaged, INumberBase<T>
{
    public Block(Arena arena, int rows, int columns)
        : this(arena.Allocate<T>((long)rows * columns).Pointer, rows, columns) { }

    public T* Data { get; } = data;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public Span<T> Span => new(Data, Rows * Columns);

    /// <summary>The entries as doubles, two each if complex.</summary>
    public Span<double> Reals => Scalar.Reals(Span);

    public ref T this[int row, int column]
    {
        get
        {
            Debug.Assert((uint)row < (uint)Rows && (uint)column < (uint)Columns);
            return ref Data[((nint)column * Rows) + row];
        }
    }

    public Span<T> Column(int column) => Slice(column, 1).Span;

    public Block<T> Slice(int firstColumn, int count)
    {
        Debug.Assert(firstColumn >= 0 && count >= 0 && firstColumn + count <= Columns);
        return new(Data + ((nint)firstColumn * Rows), Rows, count);
    }

    /// <summary>The same block as doubles, with twice the rows if complex.</summary>
    public Block<double> AsReal() => new((double*)Data, Scalar.Parts<T>() * Rows, Columns);

    public Block<T> Clone(Arena arena)
    {
        var copy = new Block<T>(arena, Rows, Columns);
        Span.CopyTo(copy.Span);
        return copy;
    }

    /// <summary>
    /// Makes a column a unit vector orthogonal to those before it, and returns the length left of it.
    /// </summary>
    public double Orthonormalize(int column) => GramSchmidt.Orthonormalize<T>(Slice(0, column).Span, Column(column));

    /// <summary>Makes a square block Hermitian by copying its upper triangle to the lower one.</summary>
    public void MirrorUpperTriangle()
    {
        const int Band = 16;
        for (int first = 0; first < Columns; first += Band)
        {
            for (int i = 0, end = Math.Min(first + Band, Columns); i < end; i++)
            {
                for (int j = Math.Max(i, first); j < end; j++)
                {
                    this[j, i] = i == j ? Scalar.From<T>(Scalar.Real(this[i, i])) : Scalar.Conjugate(this[i, j]);
                }
            }
        }
    }

    /// <summary>Replaces a square block by the mean of itself and its conjugate transpose.</summary>
    public void MakeHermitian()
    {
        for (int j = 0; j < Columns; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                T mean = Scalar.Times(0.5, this[i, j] + Scalar.Conjugate(this[j, i]));
                this[j, i] = Scalar.Conjugate(mean);
                this[i, j] = mean;
            }
        }
    }
}
