using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Products;

/// <summary>
/// A square matrix times a few vectors, many times over. The matrix is read once, a band of rows at a time. With
/// 512-bit registers, which four lanes would leave half empty, the sums run along its rows instead.
/// </summary>
internal sealed unsafe class NarrowProduct
{
    private const int BandRows = 32;
    private const int Lanes = 8;

    // Shorter rows do not repay the sums across a register, and more vectors fill the registers anyway.
    private const int LeastLength = 96;
    private const int MostWidth = 24;

    private readonly Panel matrix;
    private readonly Panel transposed;
    private readonly ParallelLoop bands;
    private Panel input;
    private Panel output;

    /// <param name="arena">Null unless the matrix is from <see cref="Allocate"/>.</param>
    public NarrowProduct(Panel matrix, int width, Arena? arena, Job job)
    {
        this.matrix = matrix;
        bool runsAlongRows = Vector512.IsHardwareAccelerated && matrix.Rows >= LeastLength && width <= MostWidth;
        transposed = runsAlongRows && arena is not null ? Allocate(arena, width, matrix.Rows) : default;
        bands = new ParallelLoop(job, MultiplyBand);
    }

    /// <summary>A panel whose rows fill whole cache lines.</summary>
    public static Panel Allocate(Arena arena, int rows, int columns)
    {
        int width = (columns + Lanes - 1) / Lanes * Lanes;
        nuint address = (nuint)arena.Doubles(((long)rows * width) + Lanes).Pointer;
        return new Panel((double*)((address + 63) & ~(nuint)63), rows, width);
    }

    public void Multiply(Panel vectors, Panel products)
    {
        input = vectors;
        output = products;
        if (transposed.Rows == products.Width)
        {
            vectors.TransposeTo(transposed);
        }

        bands.Run((matrix.Rows + BandRows - 1) / BandRows, (double)matrix.Span.Length * products.Width / 4);
    }

    // Two rows against four vectors.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile(double* upper, double* lower, double* vectors, nint length, double* above, double* below)
    {
        Vector512<double> a0 = default;
        Vector512<double> a1 = default;
        Vector512<double> a2 = default;
        Vector512<double> a3 = default;
        Vector512<double> b0 = default;
        Vector512<double> b1 = default;
        Vector512<double> b2 = default;
        Vector512<double> b3 = default;
        double* second = vectors + length;
        double* third = second + length;
        double* fourth = third + length;
        for (nint k = 0; k < length; k += Lanes)
        {
            Vector512<double> a = Vector512.Load(upper + k);
            Vector512<double> b = Vector512.Load(lower + k);
            Vector512<double> v = Vector512.Load(vectors + k);
            a0 = Vector512.MultiplyAddEstimate(a, v, a0);
            b0 = Vector512.MultiplyAddEstimate(b, v, b0);
            v = Vector512.Load(second + k);
            a1 = Vector512.MultiplyAddEstimate(a, v, a1);
            b1 = Vector512.MultiplyAddEstimate(b, v, b1);
            v = Vector512.Load(third + k);
            a2 = Vector512.MultiplyAddEstimate(a, v, a2);
            b2 = Vector512.MultiplyAddEstimate(b, v, b2);
            v = Vector512.Load(fourth + k);
            a3 = Vector512.MultiplyAddEstimate(a, v, a3);
            b3 = Vector512.MultiplyAddEstimate(b, v, b3);
        }

        Sums(a0, a1, a2, a3).Store(above);
        Sums(b0, b1, b2, b3).Store(below);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Sums(
        Vector512<double> a,
        Vector512<double> b,
        Vector512<double> c,
        Vector512<double> d
    )
    {
        Vector256<double> first = Avx.HorizontalAdd(a.GetLower() + a.GetUpper(), b.GetLower() + b.GetUpper());
        Vector256<double> second = Avx.HorizontalAdd(c.GetLower() + c.GetUpper(), d.GetLower() + d.GetUpper());
        return Vector256.Create(first.GetLower() + first.GetUpper(), second.GetLower() + second.GetUpper());
    }

    private void MultiplyBand(int band)
    {
        int start = band * BandRows;
        int end = Math.Min(start + BandRows, matrix.Rows);
        if (!Vector512.IsHardwareAccelerated || transposed.Rows != output.Width)
        {
            Panel.Multiply(matrix.Slice(start, end - start), input, output.Slice(start, end - start));
            return;
        }

        nint length = matrix.Width;
        nint width = output.Width;
        for (nint lane = 0; lane < width; lane += Vectors.Lanes)
        {
            for (nint upper = start; upper < end; upper += 2)
            {
                // Past the end, the last row is computed again.
                nint lower = Math.Min(upper + 1, end - 1);
                Tile(
                    matrix.Data + (upper * length),
                    matrix.Data + (lower * length),
                    transposed.Data + (lane * length),
                    length,
                    output.Data + (upper * width) + lane,
                    output.Data + (lower * width) + lane
                );
            }
        }
    }
}
