using System.Runtime.InteropServices;

namespace Wynn.LinearAlgebra;

/// <summary>
/// The symbols of a BLAS and LAPACK, which may lie in several files. Linux and macOS also search a library's
/// dependencies, so one file is enough there; Windows does not.
/// </summary>
internal sealed class BlasLibrary
{
    private readonly nint[] handles;

    // SciPy's wheels put a prefix on every symbol.
    private readonly string prefix;

    public BlasLibrary(params nint[] handles)
    {
        this.handles = handles;
        prefix = FindExactly("scipy_dgemm_") != 0 ? "scipy_" : "";
    }

    public bool IsAccelerate => Find("appleblas_dgeadd") != 0;

    /// <summary>Loads the files in order, or gives null if one fails. They are separated as in PATH.</summary>
    public static BlasLibrary? TryLoad(string paths)
    {
        List<nint> handles = [];
        foreach (string path in File.Exists(paths) ? [paths] : Split(paths))
        {
            if (!NativeLibrary.TryLoad(path, out nint handle))
            {
                return null;
            }

            handles.Add(handle);
        }

        return new BlasLibrary([.. handles]);
    }

    /// <summary>The address of a symbol, or 0.</summary>
    public nint Find(string symbol) => FindExactly(prefix + symbol);

    /// <summary>The address of a Fortran routine, or 0. Accelerate's plain names are a LAPACK of 2009.</summary>
    public nint FindRoutine(string name) =>
        Find(name + "$NEWLAPACK") is not 0 and var current ? current : Find(name + "_");

    public void Free() => Array.ForEach(handles, NativeLibrary.Free);

    private static string[] Split(string paths) =>
        paths.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);

    private nint FindExactly(string symbol)
    {
        foreach (nint handle in handles)
        {
            if (NativeLibrary.TryGetExport(handle, symbol, out nint address))
            {
                return address;
            }
        }

        return 0;
    }
}
