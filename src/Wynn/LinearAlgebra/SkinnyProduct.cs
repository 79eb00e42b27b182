using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Wynn.Runtime;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace Wynn.LinearAlgebra;

/// <summary>
/// Products of one large real matrix with a few columns. A BLAS first repacks the large matrix, which here takes as long
/// as the arithmetic; these kernels read it in place.
/// </summary>
internal sealed unsafe class SkinnyProduct
{
    /// <summary>Beyond this many columns the repacking pays.</summary>
    public const int MostColumns = 12;

    private const int Band = 48,
        Parts = 8;

    private readonly Block<double> matrix;
    private readonly Arena arena;
    private readonly ParallelLoop transposed,
        plain;
    private Block<double> input,
        output,
        partialSums;
    private double factor;

    public SkinnyProduct(Block<double> matrix, Arena arena, Job job) =>
        (this.matrix, this.arena, transposed, plain) = (matrix, arena, new(job, TransposeBand), new(job, SumPart));

    /// <summary>products = scale * matrix' * vectors</summary>
    public void TransposeTimes(Block<double> vectors, Block<double> products, double scale)
    {
        (input, output, factor) = (vectors, products, scale);
        transposed.Run((matrix.Columns + Band - 1) / Band, matrix.Span.Length);
    }

    /// <summary>products = matrix * vectors, summed in fixed parts whatever the thread count.</summary>
    public void Times(Block<double> vectors, Block<double> products)
    {
        partialSums = partialSums.Rows > 0 ? partialSums : new(arena, matrix.Rows, Parts * MostColumns);
        input = vectors;
        plain.Run(Parts, matrix.Span.Length);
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
        Span<double> sums = stackalloc double[9];
        int whole = matrix.Rows & -Vectors.Lanes;
        for (int i = first; i < end; i += 3)
        {
            for (int j = 0; j < input.Columns; j += 3)
            {
                Dots(
                    At(matrix, i),
                    At(matrix, i + 1),
                    At(matrix, i + 2),
                    At(input, j),
                    At(input, j + 1),
                    At(input, j + 2),
                    whole,
                    sums
                );
                for (int y = 0; y < Math.Min(3, input.Columns - j); y++)
                {
                    for (int x = 0; x < Math.Min(3, end - i); x++)
                    {
                        output[i + x, j + y] =
                            factor
                            * (
                                sums[(3 * y) + x]
                                + Vectors.Dot(matrix.Column(i + x)[whole..], input.Column(j + y)[whole..])
                            );
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Four Add(Four sum, Four left, Four right) => Vector256.MultiplyAddEstimate(left, right, sum);

    // Past the last column, the last is used again: cheaper than a kernel for each remainder.
    private static double* At(Block<double> block, int column) =>
        block.Data + ((nint)Math.Min(column, block.Columns - 1) * block.Rows);

    // The nine inner products of three columns with three others, over whole vectors.
    private static void Dots(
        double* a,
        double* b,
        double* c,
        double* x,
        double* y,
        double* z,
        nint length,
        Span<double> sums
    )
    {
        Four ax = default,
            ay = default,
            az = default,
            bx = default,
            by = default,
            bz = default,
            cx = default,
            cy = default,
            cz = default;
        for (nint i = 0; i < length; i += Vectors.Lanes)
        {
            Four first = Vector256.Load(a + i),
                second = Vector256.Load(b + i),
                third = Vector256.Load(c + i),
                other = Vector256.Load(x + i);
            (ax, bx, cx) = (Add(ax, first, other), Add(bx, second, other), Add(cx, third, other));
            other = Vector256.Load(y + i);
            (ay, by, cy) = (Add(ay, first, other), Add(by, second, other), Add(cy, third, other));
            other = Vector256.Load(z + i);
            (az, bz, cz) = (Add(az, first, other), Add(bz, second, other), Add(cz, third, other));
        }

        (sums[0], sums[1], sums[2]) = (Vector256.Sum(ax), Vector256.Sum(bx), Vector256.Sum(cx));
        (sums[3], sums[4], sums[5]) = (Vector256.Sum(ay), Vector256.Sum(by), Vector256.Sum(cy));
        (sums[6], sums[7], sums[8]) = (Vector256.Sum(az), Vector256.Sum(bz), Vector256.Sum(cz));
    }

    // sums += the combination of eight neighbouring columns.
    private static void AddEight(double* columns, nint stride, double* weights, double* sums)
    {
        Four w0 = Vector256.Create(weights[0]),
            w1 = Vector256.Create(weights[1]),
            w2 = Vector256.Create(weights[2]),
            w3 = Vector256.Create(weights[3]);
        Four w4 = Vector256.Create(weights[4]),
            w5 = Vector256.Create(weights[5]),
            w6 = Vector256.Create(weights[6]),
            w7 = Vector256.Create(weights[7]);
        double* low = columns,
            high = columns + (4 * stride);
        for (
            double* end = sums + (stride & -Vectors.Lanes);
            sums < end;
            sums += Vectors.Lanes, low += Vectors.Lanes, high += Vectors.Lanes
        )
        {
            Four first = Add(Add(Vector256.Load(sums), w0, Vector256.Load(low)), w1, Vector256.Load(low + stride));
            Four second = Add(w4 * Vector256.Load(high), w5, Vector256.Load(high + stride));
            first = Add(Add(first, w2, Vector256.Load(low + (2 * stride))), w3, Vector256.Load(low + (3 * stride)));
            second = Add(Add(second, w6, Vector256.Load(high + (2 * stride))), w7, Vector256.Load(high + (3 * stride)));
            (first + second).Store(sums);
        }

        for (nint i = 0; i < stride % Vectors.Lanes; i++)
        {
            for (int k = 0; k < 8; k++)
            {
                sums[i] += weights[k] * low[(k * stride) + i];
            }
        }
    }

    private void TransposeBand(int band) =>
        TransposeColumns(matrix, band * Band, Math.Min(matrix.Columns, (band + 1) * Band), input, output, factor);

    private void SumPart(int part)
    {
        Block<double> sums = partialSums.Slice(part * MostColumns, input.Columns);
        sums.Span.Clear();
        for (
            int k = (int)((long)part * matrix.Columns / Parts), end = (int)((part + 1L) * matrix.Columns / Parts);
            k < end;
            k += k + 8 <= end ? 8 : 1
        )
        {
            for (int j = 0; j < input.Columns; j++)
            {
                if (k + 8 > end)
                {
                    Vectors.AddScaled(input[k, j], matrix.Column(k), sums.Column(j));
                }
                else if (
                    Vector256.Load(At(input, j) + k) != Four.Zero
                    || Vector256.Load(At(input, j) + k + Vectors.Lanes) != Four.Zero
                )
                {
                    AddEight(At(matrix, k), matrix.Rows, At(input, j) + k, At(sums, j));
                }
            }
        }
    }
}
