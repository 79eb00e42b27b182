using System.Runtime.InteropServices;
using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// An MKL that is wynn's alone. The first call to libmkl_rt fixes its integer width and threading for the whole
/// process, and puts its symbols ahead of any LAPACK that the host loads later. Its default threading gives wrong
/// numbers beside libgomp, and ends the process without libiomp5. So libmkl_rt is never called: it only shows where
/// MKL's layers lie.
/// </summary>
internal static class PrivateMkl
{
    // The layers and one processor's kernels, with a margin. MKL ends the process if it cannot map the kernels.
    private const int Megabytes = 512;

    /// <summary>The libmkl_rt that <paramref name="library"/> is or links. Only Linux has namespaces.</summary>
    public static string? DispatcherOf(BlasLibrary library) =>
        OperatingSystem.IsLinux() && library.Find("MKL_Set_Threading_Layer") is not 0 and var address
            ? LinkerNamespace.FileOf(address) ?? "libmkl_rt.so"
            : null;

    /// <summary>The layers beside <paramref name="dispatcher"/>, threaded if GNU's OpenMP is there; or 0.</summary>
    public static nint Load(string dispatcher)
    {
        if (!AddressSpace.HasRoom(Megabytes))
        {
            return 0;
        }

        // Under OMP_PROC_BIND, libgomp pins the thread that loads it.
        nint library = 0;
        var loader = new Thread(() => library = LoadLayers(dispatcher));
        loader.Start();
        loader.Join();
        return library;
    }

    private static nint LoadLayers(string dispatcher)
    {
        string folder = Path.GetDirectoryName(dispatcher) ?? "";
        string version = Path.GetFileName(dispatcher).Split(".so")[^1];
        string Layer(string name) => Path.Combine(folder, $"libmkl_{name}.so{version}");
        nint LoadWith(params string[] threading) =>
            LinkerNamespace.Load([Layer("intel_lp64"), .. threading, Layer("core"), "libm.so.6"]);

        // MKL ends the process if it finds no kernels.
        if (!File.Exists(Layer("def")) && !File.Exists(Layer("avx2")))
        {
            return 0;
        }

        nint threaded = GnuOpenMP() is { } runtime ? LoadWith(Layer("gnu_thread"), runtime) : 0;
        return threaded != 0 ? threaded : LoadWith(Layer("sequential"));
    }

    // Conda gives LLVM's runtime this name too, and a second copy of that one aborts the process.
    private static string? GnuOpenMP()
    {
        if (!NativeLibrary.TryLoad("libgomp.so.1", out nint library))
        {
            return null;
        }

        bool isGnu = !NativeLibrary.TryGetExport(library, "__kmpc_fork_call", out _);
        string? file =
            isGnu && NativeLibrary.TryGetExport(library, "GOMP_barrier", out nint address)
                ? LinkerNamespace.FileOf(address)
                : null;
        NativeLibrary.Free(library);
        return file;
    }
}
