using System.Numerics;
using System.Runtime.InteropServices;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// Any library with the Fortran symbols and 32-bit integers. A row-major panel is its transpose to Fortran.
/// Sizes are valid by construction: an invalid one would reach xerbla, which in R jumps across managed frames.
/// </summary>
internal sealed unsafe class LapackProvider : IProvider
{
    private static readonly ManagedProvider Fallback = new();

    private readonly BlasLibrary library;
    private readonly nint zgemm;
    private readonly nint dpotrf;
    private readonly nint zpotrf;
    private readonly nint zheevd;
    private readonly delegate* unmanaged<
        byte*,
        byte*,
        int*,
        int*,
        int*,
        double*,
        double*,
        int*,
        double*,
        int*,
        double*,
        double*,
        int*,
        nuint,
        nuint,
        void> dgemm;
    private readonly delegate* unmanaged<
        byte*,
        byte*,
        int*,
        int*,
        double*,
        double*,
        int*,
        double*,
        double*,
        int*,
        nuint,
        nuint,
        void> dsyrk;
    private readonly delegate* unmanaged<
        byte*,
        byte*,
        int*,
        double*,
        int*,
        double*,
        double*,
        int*,
        int*,
        int*,
        int*,
        nuint,
        nuint,
        void> dsyevd;

    private LapackProvider(BlasLibrary library, string path, bool isPrivate)
    {
        this.library = library;
        dgemm = (delegate* unmanaged<
            byte*,
            byte*,
            int*,
            int*,
            int*,
            double*,
            double*,
            int*,
            double*,
            int*,
            double*,
            double*,
            int*,
            nuint,
            nuint,
            void>)
            library.FindRoutine("dgemm");
        dsyrk = (delegate* unmanaged<
            byte*,
            byte*,
            int*,
            int*,
            double*,
            double*,
            int*,
            double*,
            double*,
            int*,
            nuint,
            nuint,
            void>)
            library.FindRoutine("dsyrk");
        dsyevd = (delegate* unmanaged<
            byte*,
            byte*,
            int*,
            double*,
            int*,
            double*,
            double*,
            int*,
            int*,
            int*,
            int*,
            nuint,
            nuint,
            void>)
            library.FindRoutine("dsyevd");
        zgemm = library.FindRoutine("zgemm");
        dpotrf = library.FindRoutine("dpotrf");
        zpotrf = library.FindRoutine("zpotrf");
        zheevd = library.FindRoutine("zheevd");
        Action? prepareThread = isPrivate ? LinkerNamespace.ThreadPreparer(library.Find) : null;
        prepareThread?.Invoke();
        (Name, string version) = Identify();
        Description = $"{version} through {path}";

        // An MKL that is not wynn's own may have a threading layer that is wrong beside libgomp.
        bool mayUseThreads = (isPrivate || Name != "mkl") && !IsAccelerateAfterFork;
        Threads = new BlasThreads(library.Find, mayUseThreads, prepareThread);
    }

    public string Name { get; }

    public string Description { get; }

    public BlasThreads Threads { get; }

    /// <summary>
    /// Whether this is Netlib's BLAS, as R brings it: it names no maker, and has that code's helper dcabs1. The managed
    /// provider is faster, so only WYNN_BLAS chooses it.
    /// </summary>
    public bool IsReference =>
        Name == "lapack" && library.FindRoutine("dcabs1") != 0 && library.Find("flexiblas_get_num_threads") == 0;

    // Accelerate's threads are those of libdispatch, which aborts in a forked child.
    private bool IsAccelerateAfterFork => library.IsAccelerate && Providers.IsForked;

    /// <summary>The provider in the libraries that <paramref name="path"/> lists, or null and the reason.</summary>
    public static LapackProvider? TryLoad(string path, out string reason)
    {
        // A library that is loaded only now also starts its threads, each with a buffer.
        if (
            !AddressSpace.HasRoom(
                BlasThreads.BufferMegabytes * (path == Providers.HostLibrary ? 1L : Environment.ProcessorCount + 2)
            )
        )
        {
            reason = "ulimit leaves too little memory for it";
            return null;
        }

        if (BlasLibrary.TryLoad(path) is not { } library)
        {
            reason = "it cannot be loaded";
            return null;
        }

        string? dispatcher = PrivateMkl.DispatcherOf(library);
        if (dispatcher is not null)
        {
            library.Free();
            nint layers = PrivateMkl.Load(dispatcher);
            if (layers == 0)
            {
                reason = "MKL's layers and kernels cannot be loaded from its folder";
                return null;
            }

            library = new BlasLibrary(layers);
        }

        var provider = new LapackProvider(library, path, isPrivate: dispatcher is not null);
        reason =
            provider.dgemm == null || provider.dsyevd == null ? "it does not export dgemm_ and dsyevd_"
            : provider.IsAccelerateAfterFork && provider.Threads.Current == 0 ? "it is not safe after fork"
            : provider.UsesWideIntegers() ? "it uses 64-bit integers (ILP64)"
            : "";
        return reason.Length == 0 ? provider.WithBuffer() : null;
    }

    public void AddGram(Panel rows, Panel gram)
    {
        int n = gram.Rows,
            k = rows.Rows,
            rowStride = rows.Width,
            gramStride = gram.Width;
        byte plain = (byte)'N';
        byte transposed = (byte)'T';
        byte upper = (byte)'U';
        double one = 1;
        using BlasThreads.Limit limit = Threads.AtMost(1);
        if (dsyrk != null)
        {
            dsyrk(&upper, &plain, &n, &k, &one, rows.Data, &rowStride, &one, gram.Data, &gramStride, 1, 1);
        }
        else
        {
            dgemm(
                &plain,
                &transposed,
                &n,
                &n,
                &k,
                &one,
                rows.Data,
                &rowStride,
                rows.Data,
                &rowStride,
                &one,
                gram.Data,
                &gramStride,
                1,
                1
            );
        }
    }

    public IDenseEigensolver CreateEigensolver(int size, bool wantsVectors, Arena arena) =>
        new Eigensolver(this, size, wantsVectors, arena);

    public void Multiply<T>(
        Window<T> left,
        Window<T> right,
        Window<T> product,
        Adjoint adjoint,
        double factor,
        double keep
    )
        where T : unmanaged, INumberBase<T>
    {
        var gemm = (delegate* unmanaged<
            byte*,
            byte*,
            int*,
            int*,
            int*,
            void*,
            void*,
            int*,
            void*,
            int*,
            void*,
            void*,
            int*,
            nuint,
            nuint,
            void>)(Scalar.IsComplex<T>() ? zgemm : (nint)dgemm);
        if (gemm == null)
        {
            Fallback.Multiply(left, right, product, adjoint, factor, keep);
            return;
        }

        int m = product.Rows,
            n = product.Columns,
            k = adjoint == Adjoint.Left ? left.Rows : left.Columns;
        int leftStride = left.Stride,
            rightStride = right.Stride,
            productStride = product.Stride;
        byte first = (byte)(adjoint == Adjoint.Left ? 'C' : 'N');
        byte second = (byte)(adjoint == Adjoint.Right ? 'C' : 'N');
        T alpha = Scalar.From<T>(factor);
        T beta = Scalar.From<T>(keep);
        using BlasThreads.Limit limit = Threads.AtMost(1);
        gemm(
            &first,
            &second,
            &m,
            &n,
            &k,
            &alpha,
            left.Data,
            &leftStride,
            right.Data,
            &rightStride,
            &beta,
            product.Data,
            &productStride,
            1,
            1
        );
    }

    public bool TryCholesky<T>(Block<T> matrix, int threads)
        where T : unmanaged, INumberBase<T>
    {
        var potrf = (delegate* unmanaged<byte*, int*, void*, int*, int*, nuint, void>)(
            Scalar.IsComplex<T>() ? zpotrf : dpotrf
        );
        if (potrf == null)
        {
            return Fallback.TryCholesky(matrix, threads);
        }

        int n = matrix.Rows,
            info = 0;
        byte upper = (byte)'U';
        using BlasThreads.Limit limit = Threads.AtMost(threads);
        potrf(&upper, &n, matrix.Data, &n, &info, 1);
        return info == 0;
    }

    public void Decompose<T>(Block<T> matrix, Span<double> values, int threads)
        where T : unmanaged, INumberBase<T>
    {
        using var arena = new Arena();
        if (!Scalar.IsComplex<T>())
        {
            CreateEigensolver(matrix.Rows, wantsVectors: true, arena)
                .Decompose(new Panel((double*)matrix.Data, matrix.Rows, matrix.Rows), values, threads);
        }
        else if (zheevd == 0)
        {
            Fallback.Decompose(matrix, values, threads);
        }
        else
        {
            DecomposeComplex(matrix.Data, matrix.Rows, values, threads, arena);
        }
    }

    private static void Check(int info)
    {
        if (info != 0)
        {
            throw new ArithmeticException($"LAPACK's eigensolver failed with info = {info}");
        }
    }

    private void DecomposeComplex(void* matrix, int n, Span<double> values, int threads, Arena arena)
    {
        // The stated minimums, plus room for the blocked steps.
        Buffer<Complex> work = arena.Allocate<Complex>(((long)n * n) + (130L * n) + 8192);
        Buffer<double> realWork = arena.Doubles(1 + (5L * n) + (2L * n * n));
        Buffer<int> integerWork = arena.Allocate<int>(3 + (5L * n));
        int workLength = work.Length,
            realLength = realWork.Length,
            integerLength = integerWork.Length,
            info = 0;
        byte job = (byte)'V';
        byte upper = (byte)'U';
        using BlasThreads.Limit limit = Threads.AtMost(threads);
        fixed (double* eigenvalues = values[..n])
        {
            (
                (delegate* unmanaged<
                    byte*,
                    byte*,
                    int*,
                    void*,
                    int*,
                    double*,
                    void*,
                    int*,
                    double*,
                    int*,
                    int*,
                    int*,
                    int*,
                    nuint,
                    nuint,
                    void>)zheevd
            )(
                &job,
                &upper,
                &n,
                matrix,
                &n,
                eigenvalues,
                work.Pointer,
                &workLength,
                realWork.Pointer,
                &realLength,
                integerWork.Pointer,
                &integerLength,
                &info,
                1,
                1
            );
        }

        Check(info);
    }

    // OpenBLAS keeps the buffer of its first product that is too large for its small kernels. Later there may be no
    // room for one.
    private LapackProvider WithBuffer()
    {
        using var arena = new Arena();
        Block<double> zeros = new(arena, 128, 128);
        Block<double> product = new(arena, 128, 128);
        Multiply<double>(zeros, zeros, product, Adjoint.Neither, factor: 1, keep: 0);
        return this;
    }

    private (string Name, string Version) Identify()
    {
        if (library.IsAccelerate)
        {
            return ("accelerate", "Accelerate");
        }

        nint mkl = library.Find("MKL_Get_Version_String") is not 0 and var exported
            ? exported
            : library.Find("mkl_serv_get_version_string");
        if (mkl != 0)
        {
            byte* text = stackalloc byte[256];
            ((delegate* unmanaged<byte*, int, void>)mkl)(text, 255);
            return ("mkl", Marshal.PtrToStringUTF8((nint)text)!.Trim());
        }

        return library.Find("openblas_get_config") is not 0 and var config
            ? ("openblas", Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)config)())!.Trim())
            : ("lapack", "LAPACK");
    }

    // Small 64-bit arguments read the same at either width; only an ILP64 library overwrites all of info.
    private bool UsesWideIntegers()
    {
        long one = 1;
        long room = 8;
        long integerWork = 0;
        long info = -1;
        double entry = 1;
        double value = 0;
        double* work = stackalloc double[8];
        byte job = (byte)'N';
        byte upper = (byte)'U';
        using BlasThreads.Limit limit = Threads.AtMost(1);
        dsyevd(
            &job,
            &upper,
            (int*)&one,
            &entry,
            (int*)&one,
            &value,
            work,
            (int*)&room,
            (int*)&integerWork,
            (int*)&one,
            (int*)&info,
            1,
            1
        );
        return info == 0;
    }

    private sealed class Eigensolver(LapackProvider provider, int size, bool wantsVectors, Arena arena)
        : IDenseEigensolver
    {
        // dsyevd's stated minimum, plus room for its blocked reduction.
        private readonly Buffer<double> work = arena.Doubles(1 + (70L * size) + (wantsVectors ? 2L * size * size : 0));
        private readonly Buffer<int> integerWork = arena.Allocate<int>(3 + (5L * size));

        public void Decompose(Panel matrix, Span<double> values, int threads)
        {
            int n = size,
                stride = matrix.Width,
                workLength = work.Length,
                integerLength = integerWork.Length,
                info = 0;
            byte job = (byte)(wantsVectors ? 'V' : 'N');
            byte upper = (byte)'U';
            using BlasThreads.Limit limit = provider.Threads.AtMost(threads);
            fixed (double* eigenvalues = values[..n])
            {
                provider.dsyevd(
                    &job,
                    &upper,
                    &n,
                    matrix.Data,
                    &stride,
                    eigenvalues,
                    work.Pointer,
                    &workLength,
                    integerWork.Pointer,
                    &integerLength,
                    &info,
                    1,
                    1
                );
            }

            Check(info);
        }
    }
}
