using System.Numerics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// A = Q T Q^H for a Hermitian A (n x n), with T real and tridiagonal and Q = H_(n-1) ... H_1. The reflection
/// H_i = I - tau_i v_i v_i^H clears column i above its last off-diagonal entry, and v_i (i entries) takes its place.
/// Reflections are gathered in blocks, so that half of the work is matrix products.
/// </summary>
internal sealed unsafe class Tridiagonalization<T>
    where T : unmanaged, INumberBase<T>
{
    // The columns that one thread updates at a time.
    private const int Strip = 132;

    private readonly int size;
    private readonly int blockSize;
    private readonly Job job;
    private readonly Buffer<T> taus;
    private readonly HermitianProduct<T> hermitian;

    // The pending update is A -= pairs swapped^H, with columns v, w, v, w ... and w, v, w, v ...
    private readonly Block<T> pairs;
    private readonly Block<T> swapped;

    public Tridiagonalization(int size, Arena arena, Job job)
    {
        this.size = size;
        this.job = job;
        blockSize = Math.Clamp(size / 128 * 8, 8, 32);
        taus = arena.Allocate<T>(size);
        hermitian = new HermitianProduct<T>(size, arena, job);
        pairs = new Block<T>(arena, size, 2 * blockSize);
        swapped = new Block<T>(arena, size, 2 * blockSize);
    }

    /// <summary>Reads and overwrites the upper triangle, whose largest entry should be near 1.</summary>
    public void Reduce(Window<T> matrix, Span<double> diagonal, Span<double> offDiagonal)
    {
        for (int end = size; end > 0; end -= blockSize)
        {
            int start = Math.Max(end - blockSize, 0);
            for (int i = end - 1; i >= start; i--)
            {
                Cancellation.Check((long)i * i);
                int pending = 2 * (end - 1 - i);
                Span<T> column = matrix.Column(i)[..(i + 1)];
                for (int k = 0; k < pending; k++)
                {
                    Scalar.AddScaled(-Scalar.Conjugate(swapped[i, k]), pairs.Column(k), column);
                }

                diagonal[i] = Scalar.Real(column[i]);
                if (i > 0)
                {
                    (offDiagonal[i - 1], taus[i]) = Reflect(column[..i]);
                    AddPair(matrix, i, pending);
                }
            }

            ApplyPending(matrix, start);
        }
    }

    /// <summary>vectors = Q vectors, for the matrix as <see cref="Reduce"/> left it.</summary>
    public void TransformBack(Window<T> reduced, Window<T> vectors)
    {
        for (int start = 1; start < size; start += 2 * blockSize)
        {
            int count = Math.Min(2 * blockSize, size - start);
            Gather(reduced, start, count);
            ApplyBlock(vectors, start + count - 1, count);
        }
    }

    // Overwrites x by v, whose last entry is 1, so that H^H x = (0, ..., 0, beta) with a real beta.
    private static (double Beta, T Tau) Reflect(Span<T> x)
    {
        T last = x[^1];
        Span<double> rest = Scalar.Reals(x[..^1]);
        double restSquares = Vectors.Dot(rest, rest);
        double norm = Math.Sqrt(restSquares + Scalar.Real(last * Scalar.Conjugate(last)));
        x[^1] = T.One;
        if (norm < 1e-140 || (restSquares == 0 && Scalar.Imaginary(last) == 0))
        {
            return (Scalar.Real(last), T.Zero);
        }

        double beta = -Math.CopySign(norm, Scalar.Real(last));
        T pivot = last - Scalar.From<T>(beta);
        T scale = T.One / pivot;
        foreach (ref T entry in x[..^1])
        {
            entry *= scale;
        }

        return (beta, Scalar.Times(-1 / beta, pivot));
    }

    // H^H A H = A - v w^H - w v^H, with p = tau A v and w = p - tau (p^H v) v / 2.
    private void AddPair(Window<T> matrix, int i, int pending)
    {
        Span<T> v = matrix.Column(i)[..i];
        Span<T> image = swapped.Column(pending)[..i];
        hermitian.Multiply(matrix.Part((0, i), (0, i)), matrix.Data + ((nint)i * matrix.Stride), image);
        for (int k = 0; k < pending; k++)
        {
            Scalar.AddScaled(-Scalar.Dot<T>(swapped.Column(k)[..i], v), pairs.Column(k), image);
        }

        Span<T> w = pairs.Column(pending + 1)[..i];
        w.Clear();
        Scalar.AddScaled(taus[i], image, w);
        Scalar.AddScaled(Scalar.Times(-0.5, taus[i] * Scalar.Dot<T>(w, v)), v, w);
        w.CopyTo(image);
        v.CopyTo(pairs.Column(pending));
        v.CopyTo(swapped.Column(pending + 1));
    }

    private void ApplyPending(Window<T> matrix, int order)
    {
        int strips = (order + Strip - 1) / Strip;
        (int, int) terms = (0, pairs.Columns);
        job.For(strips, (double)order * order * blockSize / 8, strip =>
        {
            // The tallest strips go first.
            int first = (strips - 1 - strip) * Strip;
            int end = Math.Min(first + Strip, order);
            DenseProduct.Multiply(
                ((Window<T>)pairs).Part((0, end), terms),
                ((Window<T>)swapped).Part((first, end - first), terms),
                matrix.Part((0, end), (first, end - first)),
                Adjoint.Right,
                factor: -1,
                keep: 1,
                below: first
            );
        });
    }

    // A block of reflections is I - V Y^H. One more adds the columns v and y = conj(tau) (v - Y V^H v).
    private void Gather(Window<T> reduced, int start, int count)
    {
        for (int k = 0; k < count; k++)
        {
            Span<T> v = reduced.Column(start + k)[..(start + k)];
            pairs.Column(k).Clear();
            v.CopyTo(pairs.Column(k));
            swapped.Column(k).Clear();
            Span<T> y = swapped.Column(k)[..v.Length];
            T tau = Scalar.Conjugate(taus[start + k]);
            Scalar.AddScaled(tau, v, y);
            for (int j = 0; j < k; j++)
            {
                Scalar.AddScaled(-tau * Scalar.Dot<T>(pairs.Column(j)[..v.Length], v), swapped.Column(j), y);
            }
        }
    }

    // Z -= V (Y^H Z) on the first rows of Z.
    private void ApplyBlock(Window<T> vectors, int rows, int count)
    {
        Window<T> v = ((Window<T>)pairs).Part((0, rows), (0, count));
        Window<T> y = ((Window<T>)swapped).Part((0, rows), (0, count));
        job.For((size + Strip - 1) / Strip, (double)rows * size * count / 4, strip =>
        {
            int columns = Math.Min(Strip, size - (strip * Strip));
            Window<T> part = vectors.Part((0, rows), (strip * Strip, columns));
            using var temporary = new Arena();
            var overlaps = new Block<T>(temporary, count, columns);
            DenseProduct.Multiply<T>(y, part, overlaps, Adjoint.Left);
            DenseProduct.Multiply<T>(v, overlaps, part, factor: -1, keep: 1);
        });
    }
}
