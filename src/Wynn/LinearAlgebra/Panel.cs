using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// A row-major view. Allocated panels have a width that is a multiple of four, which the products require:
/// vectors side by side then move as SIMD lanes, and four of them cost what one does.
/// </summary>
internal readonly unsafe struct Panel(double* data, int rows, int width)
{
    // From this width on, tiles of twelve sums beat four lanes at a time.
    private const int TiledWidth = 16;

    public double* Data { get; } = data;

    public int Rows { get; } = rows;

    public int Width { get; } = width;

    public Span<double> Span => new(Data, Rows * Width);

    public Span<double> this[int row]
    {
        get
        {
            Debug.Assert((uint)row < (uint)Rows);
            return new(Data + ((nint)row * Width), Width);
        }
    }

    public ref double this[int row, int column]
    {
        get
        {
            Debug.Assert((uint)row < (uint)Rows && (uint)column < (uint)Width);
            return ref Data[((nint)row * Width) + column];
        }
    }

    public static int WidthFor(int columns) => (columns + Vectors.Lanes - 1) / Vectors.Lanes * Vectors.Lanes;

    public static Panel Allocate(Arena arena, int rows, int columns)
    {
        int width = WidthFor(columns);

        // A row that straddles a cache line costs two loads.
        nuint address = (nuint)arena.Doubles(((long)rows * width) + Vectors.Lanes).Pointer;
        return new((double*)((address + 31) & ~(nuint)31), rows, width);
    }

    public static Panel OfColumn(Buffer<double> column) => new(column.Pointer, column.Length, 1);

    /// <summary>product = left * right, where left has one column for each row of right.</summary>
    public static void Multiply(Panel left, Panel right, Panel product)
    {
        if (product.Width >= TiledWidth)
        {
            Window<double> terms = left.Slice(0, product.Rows).Transposed(right.Rows);
            DenseProduct.Multiply(right.Transposed(product.Width), terms, product.Transposed(product.Width));
            return;
        }

        nint stride = left.Width;
        nint last = product.Rows - 1;
        for (int lane = 0; lane < product.Width; lane += Vectors.Lanes)
        {
            Cancellation.Check((long)product.Rows * right.Rows);
            for (nint i = 0; i <= last; i += 4)
            {
                // Past the end, the last row is computed again: cheaper than a second loop.
                nint i1 = Math.Min(i + 1, last);
                nint i2 = Math.Min(i + 2, last);
                nint i3 = Math.Min(i + 3, last);
                double* a0 = left.Data + (i * stride);
                double* a1 = left.Data + (i1 * stride);
                double* a2 = left.Data + (i2 * stride);
                double* a3 = left.Data + (i3 * stride);
                (Vector256<double> s0, Vector256<double> s1, Vector256<double> s2, Vector256<double> s3) = FourRows(
                    a0,
                    a1,
                    a2,
                    a3,
                    right.Data + lane,
                    right.Rows,
                    right.Width
                );
                s0.Store(product.Data + (i * product.Width) + lane);
                s1.Store(product.Data + (i1 * product.Width) + lane);
                s2.Store(product.Data + (i2 * product.Width) + lane);
                s3.Store(product.Data + (i3 * product.Width) + lane);
            }
        }
    }

    /// <summary>product = left' * right, for the first product.Rows columns of left.</summary>
    public static void TransposeMultiply(Panel left, Panel right, Panel product)
    {
        if (product.Width >= TiledWidth)
        {
            Window<double> terms = left.Slice(0, right.Rows).Transposed(product.Rows);
            DenseProduct.Multiply(
                right.Transposed(product.Width),
                terms,
                product.Transposed(product.Width),
                Adjoint.Right
            );
            return;
        }

        nint stride = left.Width;
        nint last = product.Rows - 1;
        for (int lane = 0; lane < product.Width; lane += Vectors.Lanes)
        {
            Cancellation.Check((long)product.Rows * right.Rows);
            for (nint i = 0; i <= last; i += 4)
            {
                Vector256<double> s0 = default;
                Vector256<double> s1 = default;
                Vector256<double> s2 = default;
                Vector256<double> s3 = default;
                double* a = left.Data + i;
                double* x = right.Data + lane;
                for (nint k = 0, inner = right.Rows, step = right.Width; k < inner; k++, a += stride, x += step)
                {
                    Vector256<double> row = Vector256.Load(x);
                    s0 = Add(s0, a[0], row);
                    s1 = Add(s1, a[1], row);
                    s2 = Add(s2, a[2], row);
                    s3 = Add(s3, a[3], row);
                }

                // Stored last to first, so that sums over the padding are overwritten.
                s3.Store(product.Data + (Math.Min(i + 3, last) * product.Width) + lane);
                s2.Store(product.Data + (Math.Min(i + 2, last) * product.Width) + lane);
                s1.Store(product.Data + (Math.Min(i + 1, last) * product.Width) + lane);
                s0.Store(product.Data + (i * product.Width) + lane);
            }
        }
    }

    /// <summary>
    /// The sum of the rows times their weights, for as many columns as fit the destination: a multiple of four.
    /// </summary>
    public void Combine(ReadOnlySpan<double> weights, Span<double> destination)
    {
        Debug.Assert(weights.Length == Rows && destination.Length % Vectors.Lanes == 0 && destination.Length <= Width);
        for (int lane = 0; lane < destination.Length; lane += Vectors.Lanes)
        {
            Vector256<double> sum = default;
            double* row = Data + lane;
            foreach (double weight in weights)
            {
                sum = Add(sum, weight, Vector256.Load(row));
                row += Width;
            }

            sum.CopyTo(destination[lane..]);
        }
    }

    public Panel Slice(int start, int count)
    {
        Debug.Assert(start >= 0 && count >= 0 && start + count <= Rows);
        return new(Data + ((nint)start * Width), count, Width);
    }

    /// <summary>The first columns, read as the rows of a column-major matrix.</summary>
    public Window<double> Transposed(int columns) => new(Data, columns, Rows, Width);

    /// <summary>Copies the first destination.Rows columns into the rows of destination.</summary>
    public void TransposeTo(Panel destination)
    {
        const int Tile = 16;
        for (int start = 0; start < Rows; start += Tile)
        {
            int end = Math.Min(start + Tile, Rows);
            Cancellation.CheckAt(start / Tile);
            for (int j = 0; j < destination.Rows; j++)
            {
                Cancellation.CheckAt(j);
                for (int i = start; i < end; i++)
                {
                    destination[j, i] = this[i, j];
                }
            }
        }
    }

    public void MirrorLowerTriangle()
    {
        const int Tile = 16;
        for (int start = 0; start < Rows; start += Tile)
        {
            int end = Math.Min(start + Tile, Rows);
            for (int j = 0; j < end; j++)
            {
                for (int i = Math.Max(start, j + 1); i < end; i++)
                {
                    this[j, i] = this[i, j];
                }
            }
        }
    }

    public Matrix ToMatrix(int columns)
    {
        var matrix = new Matrix(Rows, columns);
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] = this[i, j];
            }
        }

        return matrix;
    }

    // Eight running sums hide the latency of the multiply-add.
    private static (Vector256<double>, Vector256<double>, Vector256<double>, Vector256<double>) FourRows(
        double* a0,
        double* a1,
        double* a2,
        double* a3,
        double* x,
        nint inner,
        nint step
    )
    {
        Vector256<double> s0 = default;
        Vector256<double> s1 = default;
        Vector256<double> s2 = default;
        Vector256<double> s3 = default;
        Vector256<double> t0 = default;
        Vector256<double> t1 = default;
        Vector256<double> t2 = default;
        Vector256<double> t3 = default;
        nint k = 0;
        for (; k < inner - 1; k += 2, x += 2 * step)
        {
            Vector256<double> even = Vector256.Load(x);
            Vector256<double> odd = Vector256.Load(x + step);
            s0 = Add(s0, a0[k], even);
            s1 = Add(s1, a1[k], even);
            s2 = Add(s2, a2[k], even);
            s3 = Add(s3, a3[k], even);
            t0 = Add(t0, a0[k + 1], odd);
            t1 = Add(t1, a1[k + 1], odd);
            t2 = Add(t2, a2[k + 1], odd);
            t3 = Add(t3, a3[k + 1], odd);
        }

        if (k < inner)
        {
            Vector256<double> last = Vector256.Load(x);
            s0 = Add(s0, a0[k], last);
            s1 = Add(s1, a1[k], last);
            s2 = Add(s2, a2[k], last);
            s3 = Add(s3, a3[k], last);
        }

        return (s0 + t0, s1 + t1, s2 + t2, s3 + t3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Add(Vector256<double> sum, double factor, Vector256<double> row) =>
        Vector256.MultiplyAddEstimate(Vector256.Create(factor), row, sum);
}
