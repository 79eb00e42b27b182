using System.Numerics;
using System.Runtime.Intrinsics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// y = A x from the upper triangle of a Hermitian A. Memory bounds it, so each entry is read once and serves both its
/// row and its column. A large matrix is summed in fixed parts, whatever the thread count.
/// </summary>
internal sealed unsafe class HermitianProduct<T>
    where T : unmanaged, INumberBase<T>
{
    private const int Group = 4;
    private const int MostParts = 8;
    private const int LeastPart = 1 << 16;

    // Column 2 p holds part p's sums for Re(x), and column 2 p + 1 those for Im(x), still to be multiplied by i.
    private readonly Block<T> sums;

    // -i x, since Im(a^H x) is the real inner product of a with it.
    private readonly Buffer<T> turned;
    private readonly ParallelLoop loop;
    private Window<T> matrix;
    private T* input;
    private int parts;

    public HermitianProduct(int mostSize, Arena arena, Job job)
    {
        sums = new Block<T>(arena, mostSize, 2 * PartsFor(mostSize));
        turned = arena.Allocate<T>(mostSize);
        loop = new ParallelLoop(job, SumPart);
    }

    private static T ImaginaryUnit => Scalar.IsComplex<T>() ? (T)(object)Complex.ImaginaryOne : T.Zero;

    public void Multiply(Window<T> upper, T* vector, Span<T> product)
    {
        int size = upper.Rows;
        matrix = upper;
        input = vector;
        parts = PartsFor(size);
        if (Scalar.IsComplex<T>())
        {
            turned.Span.Clear();
            Scalar.AddScaled(-ImaginaryUnit, new ReadOnlySpan<T>(vector, size), turned.First(size));
        }

        loop.Run(parts, 2.0 * size * size * Scalar.Parts<T>());
        product.Clear();
        for (int part = 0; part < parts; part++)
        {
            Span<T> reached = product[..Boundary(part + 1)];
            Scalar.AddScaled(T.One, sums.Column(2 * part), reached);
            if (Scalar.IsComplex<T>())
            {
                Scalar.AddScaled(ImaginaryUnit, sums.Column((2 * part) + 1), reached);
            }
        }
    }

    private static int PartsFor(int size)
    {
        long entries = (long)size * size * Scalar.Parts<T>() / 2;
        return 1 << BitOperations.Log2((uint)Math.Clamp(entries / LeastPart, 1, MostParts));
    }

    // For four columns a_c: sum += weights[c] a_c, and dots[c] = a_c' x.
    private static void AddGroup<TSimd>(
        double* first,
        nint stride,
        nint length,
        double* x,
        double* weights,
        double* sum,
        double* dots
    )
        where TSimd : struct, ISimd<TSimd>
    {
        double* second = first + stride;
        double* third = second + stride;
        double* fourth = third + stride;
        TSimd weight0 = TSimd.Repeat(weights[0]);
        TSimd weight1 = TSimd.Repeat(weights[1]);
        TSimd weight2 = TSimd.Repeat(weights[2]);
        TSimd weight3 = TSimd.Repeat(weights[3]);
        TSimd dot0 = default;
        TSimd dot1 = default;
        TSimd dot2 = default;
        TSimd dot3 = default;
        nint i = 0;
        for (; i <= length - TSimd.Count; i += TSimd.Count)
        {
            TSimd a0 = TSimd.Load(first + i);
            TSimd a1 = TSimd.Load(second + i);
            TSimd a2 = TSimd.Load(third + i);
            TSimd a3 = TSimd.Load(fourth + i);
            TSimd entries = TSimd.Load(x + i);
            dot0 = dot0.Add(a0, entries);
            dot1 = dot1.Add(a1, entries);
            dot2 = dot2.Add(a2, entries);
            dot3 = dot3.Add(a3, entries);
            TSimd.Load(sum + i).Add(a0, weight0).Add(a1, weight1).Add(a2, weight2).Add(a3, weight3).Store(sum + i);
        }

        dots[0] += dot0.Sum;
        dots[1] += dot1.Sum;
        dots[2] += dot2.Sum;
        dots[3] += dot3.Sum;
        if (i < length)
        {
            AddGroup<Simd256>(first + i, stride, length - i, x + i, weights, sum + i, dots);
        }
    }

    // The length is a multiple of four.
    private static void AddGroup(T* first, nint stride, nint length, T* x, double* weights, T* sum, double* dots)
    {
        stride *= Scalar.Parts<T>();
        length *= Scalar.Parts<T>();
        new Span<double>(dots, Group).Clear();
        if (Vector512.IsHardwareAccelerated)
        {
            AddGroup<Simd512>((double*)first, stride, length, (double*)x, weights, (double*)sum, dots);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            AddGroup<Simd256>((double*)first, stride, length, (double*)x, weights, (double*)sum, dots);
        }
        else
        {
            AddGroup<Simd128>((double*)first, stride, length, (double*)x, weights, (double*)sum, dots);
        }
    }

    // Parts have equal areas of the triangle.
    private int Boundary(int part) =>
        part == parts ? matrix.Rows : (int)(matrix.Rows * Math.Sqrt((double)part / parts)) & -Group;

    private void SumPart(int part)
    {
        int end = Boundary(part + 1);
        T* sum = sums.Slice(2 * part, 1).Data;
        T* x = input;
        double* weights = stackalloc double[Group];
        double* dots = stackalloc double[Group];
        sums.Slice(2 * part, Scalar.Parts<T>()).Span.Clear();
        for (int start = Boundary(part); start < end; start += Group)
        {
            int above = start + Group <= end ? start : 0;
            T* first = matrix.Data + ((nint)start * matrix.Stride);
            for (int half = 0; half < Scalar.Parts<T>() && above > 0; half++)
            {
                for (int c = 0; c < Group; c++)
                {
                    weights[c] = ((double*)(x + start + c))[half];
                }

                AddGroup(
                    first,
                    matrix.Stride,
                    above,
                    half == 0 ? x : turned.Pointer,
                    weights,
                    sum + (half * sums.Rows),
                    dots
                );
                for (int c = 0; c < Group; c++)
                {
                    ((double*)(sum + start + c))[half] += dots[c];
                }
            }

            // What the groups leave: the corner at the diagonal, or the last few columns whole.
            for (int j = start; j < Math.Min(start + Group, end); j++, first += matrix.Stride)
            {
                int length = j - above;
                var column = new ReadOnlySpan<T>(first + above, length);
                Scalar.AddScaled(x[j], column, new Span<T>(sum + above, length));
                sum[j] += Scalar.Dot(column, new(x + above, length)) + Scalar.Times(Scalar.Real(first[j]), x[j]);
            }
        }
    }
}
