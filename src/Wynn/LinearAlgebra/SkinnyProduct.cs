using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// Products of one large real matrix with a few columns. A BLAS first repacks the large matrix, which here takes as
/// long as the arithmetic; these kernels read it in place.
/// </summary>
internal sealed unsafe class SkinnyProduct
{
    /// <summary>Beyond this many columns the repacking pays.</summary>
    public const int MostColumns = 12;

    private const int Band = 48;
    private const int Parts = 8;

    private readonly Block<double> matrix;
    private readonly Arena arena;
    private readonly ParallelLoop transposed;
    private readonly ParallelLoop plain;
    private Block<double> input;
    private Block<double> output;
    private Block<double> partialSums;
    private Block<Complex> turned;
    private Block<double> halves;
    private double factor;

    public SkinnyProduct(Block<double> matrix, Arena arena, Job job)
    {
        this.matrix = matrix;
        this.arena = arena;
        transposed = new ParallelLoop(job, TransposeBand);
        plain = new ParallelLoop(job, SumPart);
    }

    /// <summary>
    /// products = scale * matrix^H * vectors. A complex matrix is held as a real one of twice the rows.
    /// </summary>
    public void TransposeTimes<T>(Block<T> vectors, Block<T> products, double scale)
        where T : unmanaged, INumberBase<T>
    {
        if (Scalar.IsComplex<T>())
        {
            AdjointTimes(new((Complex*)vectors.Data, vectors.Rows, vectors.Columns), (Complex*)products.Data, scale);
            return;
        }

        input = vectors.AsReal();
        output = products.AsReal();
        factor = scale;
        transposed.Run((matrix.Columns + Band - 1) / Band, (double)matrix.Span.Length * vectors.Columns / 2);
    }

    /// <summary>products = matrix * vectors, summed in fixed parts whatever the thread count.</summary>
    public void Times(Block<double> vectors, Block<double> products)
    {
        partialSums = partialSums.Rows > 0 ? partialSums : new(arena, matrix.Rows, Parts * MostColumns);
        input = vectors;
        plain.Run(Parts, (double)matrix.Span.Length * vectors.Columns / 2);
        products.Span.Clear();
        for (int part = 0; part < Parts; part++)
        {
            Vectors.AddScaled(1, partialSums.Slice(part * MostColumns, vectors.Columns).Span, products.Span);
        }
    }

    /// <summary>The rows from first up to end of output = factor * matrix' * input.</summary>
    public static void TransposeColumns(
        Block<double> matrix,
        int first,
        int end,
        Block<double> input,
        Block<double> output,
        double factor
    )
    {
        if (Vector512.IsHardwareAccelerated)
        {
            TransposeColumns<Simd512>(matrix, first, end, input, output, factor);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            TransposeColumns<Simd256>(matrix, first, end, input, output, factor);
        }
        else
        {
            TransposeColumns<Simd128>(matrix, first, end, input, output, factor);
        }
    }

    private static void TransposeColumns<TSimd>(
        Block<double> matrix,
        int first,
        int end,
        Block<double> input,
        Block<double> output,
        double factor
    )
        where TSimd : struct, ISimd<TSimd>
    {
        double* sums = stackalloc double[9];
        int whole = matrix.Rows & -TSimd.Count;
        for (int i = first; i < end; i += 3)
        {
            for (int j = 0; j < input.Columns; j += 3)
            {
                Dots<TSimd>(matrix, i, input, j, sums);
                for (int y = 0; y < Math.Min(3, input.Columns - j); y++)
                {
                    for (int x = 0; x < Math.Min(3, end - i); x++)
                    {
                        double* left = At(matrix, i + x);
                        double* right = At(input, j + y);
                        double sum = sums[(3 * y) + x];
                        for (int k = whole; k < matrix.Rows; k++)
                        {
                            sum += left[k] * right[k];
                        }

                        output[i + x, j + y] = factor * sum;
                    }
                }
            }
        }
    }

    // Past the last column, the last is used again: cheaper than a kernel for each remainder.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* At(Block<double> block, int column) =>
        block.Data + ((nint)Math.Min(column, block.Columns - 1) * block.Rows);

    // The nine inner products of three columns with three others, over whole registers.
    private static void Dots<TSimd>(Block<double> matrix, int first, Block<double> input, int other, double* sums)
        where TSimd : struct, ISimd<TSimd>
    {
        double* a = At(matrix, first);
        double* b = At(matrix, first + 1);
        double* c = At(matrix, first + 2);
        double* x = At(input, other);
        double* y = At(input, other + 1);
        double* z = At(input, other + 2);
        TSimd ax = default;
        TSimd ay = default;
        TSimd az = default;
        TSimd bx = default;
        TSimd by = default;
        TSimd bz = default;
        TSimd cx = default;
        TSimd cy = default;
        TSimd cz = default;
        for (nint i = 0, last = matrix.Rows - TSimd.Count; i <= last; i += TSimd.Count)
        {
            TSimd fromA = TSimd.Load(a + i);
            TSimd fromB = TSimd.Load(b + i);
            TSimd fromC = TSimd.Load(c + i);
            TSimd shared = TSimd.Load(x + i);
            ax = ax.Add(fromA, shared);
            bx = bx.Add(fromB, shared);
            cx = cx.Add(fromC, shared);
            shared = TSimd.Load(y + i);
            ay = ay.Add(fromA, shared);
            by = by.Add(fromB, shared);
            cy = cy.Add(fromC, shared);
            shared = TSimd.Load(z + i);
            az = az.Add(fromA, shared);
            bz = bz.Add(fromB, shared);
            cz = cz.Add(fromC, shared);
        }

        sums[0] = ax.Sum;
        sums[1] = bx.Sum;
        sums[2] = cx.Sum;
        sums[3] = ay.Sum;
        sums[4] = by.Sum;
        sums[5] = cy.Sum;
        sums[6] = az.Sum;
        sums[7] = bz.Sum;
        sums[8] = cz.Sum;
    }

    // sums += the combination of eight neighbouring columns.
    private static void AddEight<TSimd>(double* columns, nint stride, double* weights, double* sums)
        where TSimd : struct, ISimd<TSimd>
    {
        TSimd w0 = TSimd.Repeat(weights[0]);
        TSimd w1 = TSimd.Repeat(weights[1]);
        TSimd w2 = TSimd.Repeat(weights[2]);
        TSimd w3 = TSimd.Repeat(weights[3]);
        TSimd w4 = TSimd.Repeat(weights[4]);
        TSimd w5 = TSimd.Repeat(weights[5]);
        TSimd w6 = TSimd.Repeat(weights[6]);
        TSimd w7 = TSimd.Repeat(weights[7]);
        double* low = columns;
        double* high = columns + (4 * stride);
        double* end = sums + (stride & -TSimd.Count);
        for (; sums < end; sums += TSimd.Count, low += TSimd.Count, high += TSimd.Count)
        {
            TSimd sum = TSimd.Load(sums).Add(w0, TSimd.Load(low)).Add(w1, TSimd.Load(low + stride));
            sum = sum.Add(w2, TSimd.Load(low + (2 * stride))).Add(w3, TSimd.Load(low + (3 * stride)));
            sum = sum.Add(w4, TSimd.Load(high)).Add(w5, TSimd.Load(high + stride));
            sum.Add(w6, TSimd.Load(high + (2 * stride))).Add(w7, TSimd.Load(high + (3 * stride))).Store(sums);
        }

        for (nint i = 0; i < stride % TSimd.Count; i++)
        {
            for (int k = 0; k < 8; k++)
            {
                sums[i] += weights[k] * low[(k * stride) + i];
            }
        }
    }

    // a^H x has the real inner products of a with x and with -i x as its two parts.
    private void AdjointTimes(Block<Complex> vectors, Complex* products, double scale)
    {
        int count = vectors.Columns;
        if (turned.Columns < 2 * count)
        {
            turned = new Block<Complex>(arena, vectors.Rows, 2 * count);
            halves = new Block<double>(arena, matrix.Columns, 2 * count);
        }

        vectors.Span.CopyTo(turned.Span);
        turned.Slice(count, count).Span.Clear();
        Scalar.AddScaled(-Complex.ImaginaryOne, vectors.Span, turned.Slice(count, count).Span);
        TransposeTimes(new Block<double>((double*)turned.Data, matrix.Rows, 2 * count), halves, scale);
        for (int k = 0, length = matrix.Columns * count; k < length; k++)
        {
            products[k] = new Complex(halves.Data[k], halves.Data[length + k]);
        }
    }

    private void TransposeBand(int band) =>
        TransposeColumns(matrix, band * Band, Math.Min(matrix.Columns, (band + 1) * Band), input, output, factor);

    private void SumPart(int part)
    {
        Block<double> sums = partialSums.Slice(part * MostColumns, input.Columns);
        sums.Span.Clear();
        int end = (int)((part + 1L) * matrix.Columns / Parts);
        for (int k = (int)((long)part * matrix.Columns / Parts); k < end; k += k + 8 <= end ? 8 : 1)
        {
            for (int j = 0; j < input.Columns; j++)
            {
                if (!MemoryMarshal.Cast<double, long>(input.Column(j)[k..Math.Min(k + 8, end)]).ContainsAnyExcept(0))
                {
                    continue;
                }

                if (k + 8 > end)
                {
                    Vectors.AddScaled(input[k, j], matrix.Column(k), sums.Column(j));
                }
                else if (Vector512.IsHardwareAccelerated)
                {
                    AddEight<Simd512>(At(matrix, k), matrix.Rows, At(input, j) + k, At(sums, j));
                }
                else
                {
                    AddEight<Simd256>(At(matrix, k), matrix.Rows, At(input, j) + k, At(sums, j));
                }
            }
        }
    }
}
