using System.Numerics;
using System.Runtime.Intrinsics;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// The provider as a job uses it. A product is cut into fixed tiles for the job's threads, so it can be cancelled and
/// does not depend on their number. A library's factorization cannot be cut: a long one runs aside, on a matrix that
/// must belong to the arena.
/// </summary>
internal sealed unsafe class Blas(Arena arena, Job job)
{
    private const int TileEdge = 256;
    private const int TileDepth = 4096;
    private const double UntiledWork = 4e6;

    // From this order a factorization may take long on some provider.
    private const int LongOrder = 200;

    // From this order the provider's own threads repay a difference in the last bits.
    private const int ThreadedOrder = 1000;

    private readonly IProvider provider =
        Providers.Current is ManagedProvider ? new ManagedProvider(job) : Providers.Current;

    // A library factorizes on one thread below ThreadedOrder, and the managed routines on all the job's. With wide
    // registers they match OpenBLAS thread for thread.
    private bool HasSlowerFactorizations => provider.Name == "openblas" && Vector256.IsHardwareAccelerated;

    /// <summary>product = factor * left * right + keep * product. No size may be zero.</summary>
    public void Multiply<T>(
        Block<T> left,
        Block<T> right,
        Block<T> product,
        Adjoint adjoint = Adjoint.Neither,
        double factor = 1,
        double keep = 0
    )
        where T : unmanaged, INumberBase<T>
    {
        if (
            !Scalar.IsComplex<T>()
            && adjoint == Adjoint.Left
            && keep == 0
            && Math.Max(product.Rows, product.Columns) <= SkinnyProduct.MostColumns
        )
        {
            Cancellation.Check(left.Span.Length);
            SkinnyProduct.TransposeColumns(left.AsReal(), 0, product.Rows, right.AsReal(), product.AsReal(), factor);
        }
        else
        {
            MultiplyTiles<T>(left, right, product, adjoint, factor, keep, upperOnly: false);
        }
    }

    /// <summary>A product that is known to be Hermitian, at about half the cost.</summary>
    public void MultiplyHermitian<T>(
        Block<T> left,
        Block<T> right,
        Block<T> product,
        Adjoint adjoint,
        double factor = 1
    )
        where T : unmanaged, INumberBase<T>
    {
        MultiplyTiles<T>(left, right, product, adjoint, factor, keep: 0, upperOnly: true);
        product.MirrorUpperTriangle();
    }

    /// <summary>Adds rows' * rows to the lower triangle of gram; the upper one is left undefined.</summary>
    public void AddGram(Panel rows, Panel gram)
    {
        if (gram.Rows <= TileEdge)
        {
            provider.AddGram(rows, gram);
            return;
        }

        Window<double> columns = rows.Transposed(gram.Rows);
        MultiplyTiles(columns, columns, gram.Transposed(gram.Rows), Adjoint.Right, factor: 1, keep: 1, upperOnly: true);
    }

    /// <summary>Destroys a Hermitian matrix, and tells whether it was positive definite.</summary>
    public bool IsPositiveDefinite<T>(Block<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        if (provider is ManagedProvider || HasSlowerFactorizations)
        {
            return DenseCholesky.TryFactorLower<T>(matrix, job);
        }

        bool isDefinite = false;
        RunAside(provider, matrix.Rows, threads => isDefinite = provider.TryCholesky(matrix, threads));
        return isDefinite;
    }

    /// <summary>
    /// Gives the increasing eigenvalues of a Hermitian matrix, and overwrites it by the eigenvectors.
    /// </summary>
    public double[] Decompose<T>(Block<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        double[] values = new double[matrix.Rows];
        IProvider chosen = EigensolverFor(matrix.Rows);
        RunAside(chosen, matrix.Rows, threads => chosen.Decompose(matrix, values, threads));
        return values;
    }

    /// <summary>
    /// Prepares to decompose one symmetric matrix, whose lower triangle may change, any number of times. Each gives
    /// increasing eigenvalues.
    /// </summary>
    /// <param name="wantsVectors">Whether row k of the matrix becomes eigenvector k.</param>
    public Func<double[]> PrepareDecomposition(Panel matrix, bool wantsVectors)
    {
        double[] values = new double[matrix.Rows];
        IProvider chosen = EigensolverFor(matrix.Rows);
        IDenseEigensolver solver = chosen.CreateEigensolver(matrix.Rows, wantsVectors, arena);
        Action<int> decompose = threads => solver.Decompose(matrix, values, threads);
        return () =>
        {
            RunAside(chosen, matrix.Rows, decompose);
            return values;
        };
    }

    private static (int First, int Count) Share(int length, int part, int parts)
    {
        int size = (((length - 1) / parts) + 8) & -8;
        int first = (int)Math.Min((long)part * size, length);
        return (first, Math.Min(size, length - first));
    }

    private IProvider EigensolverFor(int order) =>
        HasSlowerFactorizations && order is >= LongOrder and < ThreadedOrder ? new ManagedProvider(job) : provider;

    private void RunAside(IProvider chosen, int order, Action<int> factorize)
    {
        // The managed routines have checkpoints of their own.
        if (order < LongOrder || chosen is ManagedProvider)
        {
            factorize(1);
            return;
        }

        int threads = order < ThreadedOrder ? 1 : job.Threads;
        new SideTask(() => factorize(threads), arena, usesNativeLibrary: true).Run(job);
    }

    private void MultiplyTiles<T>(
        Window<T> left,
        Window<T> right,
        Window<T> product,
        Adjoint adjoint,
        double factor,
        double keep,
        bool upperOnly
    )
        where T : unmanaged, INumberBase<T>
    {
        int depth = adjoint == Adjoint.Left ? left.Rows : left.Columns;
        if ((double)product.Rows * product.Columns * depth < UntiledWork)
        {
            provider.Multiply(left, right, product, adjoint, factor, keep);
        }
        else
        {
            MultiplyInParallel(left, right, product, adjoint, (factor, keep), depth, upperOnly);
        }
    }

    private void MultiplyInParallel<T>(
        Window<T> left,
        Window<T> right,
        Window<T> product,
        Adjoint adjoint,
        (double Factor, double Keep) scale,
        int depth,
        bool upperOnly
    )
        where T : unmanaged, INumberBase<T>
    {
        // Even a small product gets four tiles, since it may be very deep.
        int edge = Math.Clamp((Math.Max(product.Rows, product.Columns) + 1) / 2, 16, TileEdge);
        int down = ((product.Rows - 1) / edge) + 1;
        int across = ((product.Columns - 1) / edge) + 1;
        int layers = ((depth - 1) / TileDepth) + 1;
        job.For(down * across, double.PositiveInfinity, tile =>
        {
            (int First, int Count) rows = Share(product.Rows, tile % down, down);
            (int First, int Count) columns = Share(product.Columns, tile / down, across);
            bool isWanted = rows.Count > 0 && columns.Count > 0 && !(upperOnly && rows.First > columns.First);
            for (int layer = 0; layer < layers && isWanted; layer++)
            {
                job.Checkpoint();
                (int, int) inner = (layer * TileDepth, Math.Min(TileDepth, depth - (layer * TileDepth)));
                provider.Multiply(
                    left.Part(rows, inner, adjoint == Adjoint.Left),
                    right.Part(inner, columns, adjoint == Adjoint.Right),
                    product.Part(rows, columns),
                    adjoint,
                    scale.Factor,
                    layer == 0 ? scale.Keep : 1
                );
            }
        });
    }
}
