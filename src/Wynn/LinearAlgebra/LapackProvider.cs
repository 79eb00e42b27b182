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

    private readonly nint handle, zgemm, dpotrf, zpotrf, zheevd;
    private readonly string prefix;
    private readonly delegate* unmanaged<byte*, byte*, int*, int*, int*, double*, double*, int*, double*, int*, double*, double*, int*, nuint, nuint, void> dgemm;
    private readonly delegate* unmanaged<byte*, byte*, int*, int*, double*, double*, int*, double*, double*, int*, nuint, nuint, void> dsyrk;
    private readonly delegate* unmanaged<byte*, byte*, int*, double*, int*, double*, double*, int*, int*, int*, int*, nuint, nuint, void> dsyevd;

    private LapackProvider(nint library, string path)
    {
        // SciPy's wheels prefix every symbol.
        (handle, prefix) = (library, NativeLibrary.TryGetExport(library, "scipy_dgemm_", out _) ? "scipy_" : "");
        dgemm = (delegate* unmanaged<byte*, byte*, int*, int*, int*, double*, double*, int*, double*, int*, double*, double*, int*, nuint, nuint, void>)Find("dgemm_");
        dsyrk = (delegate* unmanaged<byte*, byte*, int*, int*, double*, double*, int*, double*, double*, int*, nuint, nuint, void>)Find("dsyrk_");
        dsyevd = (delegate* unmanaged<byte*, byte*, int*, double*, int*, double*, double*, int*, int*, int*, int*, nuint, nuint, void>)Find("dsyevd_");
        (zgemm, dpotrf, zpotrf, zheevd) = (Find("zgemm_"), Find("dpotrf_"), Find("zpotrf_"), Find("zheevd_"));
        (Name, string version) = Identify();
        Description = $"{version} through {path}";
    }

    public string Name { get; }

    public string Description { get; }

    /// <summary>The provider in the library at <paramref name="path"/> or its dependencies, or null and the reason.</summary>
    public static LapackProvider? TryLoad(string path, out string reason)
    {
        if (!NativeLibrary.TryLoad(path, out nint library))
        {
            reason = "it cannot be loaded";
            return null;
        }

        var provider = new LapackProvider(library, path);
        reason = provider.dgemm == null || provider.dsyevd == null ? "it does not export dgemm_ and dsyevd_"
            : provider.UsesWideIntegers() ? "it uses 64-bit integers (ILP64)" : "";
        return reason.Length == 0 ? provider : null;
    }

    public void AddGram(Panel rows, Panel gram)
    {
        int n = gram.Rows, k = rows.Rows, rowStride = rows.Width, gramStride = gram.Width;
        byte plain = (byte)'N', transposed = (byte)'T', upper = (byte)'U';
        double one = 1;
        if (dsyrk != null)
        {
            dsyrk(&upper, &plain, &n, &k, &one, rows.Data, &rowStride, &one, gram.Data, &gramStride, 1, 1);
        }
        else
        {
            dgemm(&plain, &transposed, &n, &n, &k, &one, rows.Data, &rowStride, rows.Data, &rowStride, &one, gram.Data, &gramStride, 1, 1);
        }
    }

    public IDenseEigensolver CreateEigensolver(int size, bool wantsVectors, Arena arena) => new Eigensolver(this, size, wantsVectors, arena);

    public void Multiply<T>(Block<T> left, Block<T> right, Block<T> product, Adjoint adjoint, double factor, double keep)
        where T : unmanaged, INumberBase<T>
    {
        var gemm = (delegate* unmanaged<byte*, byte*, int*, int*, int*, void*, void*, int*, void*, int*, void*, void*, int*, nuint, nuint, void>)(Scalar.IsComplex<T>() ? zgemm : (nint)dgemm);
        if (gemm == null)
        {
            Fallback.Multiply(left, right, product, adjoint, factor, keep);
            return;
        }

        int m = product.Rows, n = product.Columns, k = adjoint == Adjoint.Left ? left.Rows : left.Columns, leftStride = left.Rows, rightStride = right.Rows;
        byte first = (byte)(adjoint == Adjoint.Left ? 'C' : 'N'), second = (byte)(adjoint == Adjoint.Right ? 'C' : 'N');
        T alpha = Scalar.From<T>(factor), beta = Scalar.From<T>(keep);
        gemm(&first, &second, &m, &n, &k, &alpha, left.Data, &leftStride, right.Data, &rightStride, &beta, product.Data, &m, 1, 1);
    }

    public bool TryCholesky<T>(Block<T> matrix)
        where T : unmanaged, INumberBase<T>
    {
        var potrf = (delegate* unmanaged<byte*, int*, void*, int*, int*, nuint, void>)(Scalar.IsComplex<T>() ? zpotrf : dpotrf);
        if (potrf == null)
        {
            return Fallback.TryCholesky(matrix);
        }

        int n = matrix.Rows, info = 0;
        byte upper = (byte)'U';
        potrf(&upper, &n, matrix.Data, &n, &info, 1);
        return info == 0;
    }

    public void Decompose<T>(Block<T> matrix, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        using var arena = new Arena();
        if (!Scalar.IsComplex<T>())
        {
            CreateEigensolver(matrix.Rows, wantsVectors: true, arena).Decompose(new Panel((double*)matrix.Data, matrix.Rows, matrix.Rows), values);
        }
        else if (zheevd == 0)
        {
            Fallback.Decompose(matrix, values);
        }
        else
        {
            DecomposeComplex(matrix.Data, matrix.Rows, values, arena);
        }
    }

    private static void Check(int info)
    {
        if (info != 0)
        {
            throw new ArithmeticException($"LAPACK's eigensolver failed with info = {info}");
        }
    }

    private void DecomposeComplex(void* matrix, int n, Span<double> values, Arena arena)
    {
        // The stated minimums, plus room for the blocked steps.
        Buffer<Complex> work = arena.Allocate<Complex>(((long)n * n) + (130L * n) + 8192);
        Buffer<double> realWork = arena.Doubles(1 + (5L * n) + (2L * n * n));
        Buffer<int> integerWork = arena.Allocate<int>(3 + (5L * n));
        int workLength = work.Length, realLength = realWork.Length, integerLength = integerWork.Length, info = 0;
        byte job = (byte)'V', upper = (byte)'U';
        fixed (double* eigenvalues = values[..n])
        {
            ((delegate* unmanaged<byte*, byte*, int*, void*, int*, double*, void*, int*, double*, int*, int*, int*, int*, nuint, nuint, void>)zheevd)(
                &job, &upper, &n, matrix, &n, eigenvalues, work.Pointer, &workLength, realWork.Pointer, &realLength, integerWork.Pointer, &integerLength, &info, 1, 1);
        }

        Check(info);
    }

    private nint Find(string symbol) => NativeLibrary.TryGetExport(handle, prefix + symbol, out nint address) ? address : 0;

    private (string Name, string Version) Identify()
    {
        nint mkl = Find("MKL_Get_Version_String") is not 0 and var exported ? exported : Find("mkl_serv_get_version_string");
        if (mkl != 0)
        {
            byte* text = stackalloc byte[256];
            ((delegate* unmanaged<byte*, int, void>)mkl)(text, 255);
            return ("mkl", Marshal.PtrToStringUTF8((nint)text)!.Trim());
        }

        return Find("openblas_get_config") is not 0 and var config
            ? ("openblas", Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)config)())!.Trim())
            : ("lapack", "LAPACK");
    }

    // Small 64-bit arguments read the same at either width; only an ILP64 library overwrites all of info.
    private bool UsesWideIntegers()
    {
        long one = 1, room = 8, integerWork = 0, info = -1;
        double entry = 1, value = 0;
        double* work = stackalloc double[8];
        byte job = (byte)'N', upper = (byte)'U';
        dsyevd(&job, &upper, (int*)&one, &entry, (int*)&one, &value, work, (int*)&room, (int*)&integerWork, (int*)&one, (int*)&info, 1, 1);
        return info == 0;
    }

    private sealed class Eigensolver(LapackProvider provider, int size, bool wantsVectors, Arena arena) : IDenseEigensolver
    {
        // dsyevd's stated minimum, plus room for its blocked reduction.
        private readonly Buffer<double> work = arena.Doubles(1 + (70L * size) + (wantsVectors ? 2L * size * size : 0));
        private readonly Buffer<int> integerWork = arena.Allocate<int>(3 + (5L * size));

        public void Decompose(Panel matrix, Span<double> values)
        {
            int n = size, stride = matrix.Width, workLength = work.Length, integerLength = integerWork.Length, info = 0;
            byte job = (byte)(wantsVectors ? 'V' : 'N'), upper = (byte)'U';
            fixed (double* eigenvalues = values[..n])
            {
                provider.dsyevd(&job, &upper, &n, matrix.Data, &stride, eigenvalues, work.Pointer, &workLength, integerWork.Pointer, &integerLength, &info, 1, 1);
            }

            Check(info);
        }
    }
}
