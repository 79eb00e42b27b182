using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Wynn.LinearAlgebra;

/// <summary>
/// Loads libraries with glibc's dlmopen, so that they and the host see neither each other's symbols nor each other's
/// state, even where both load the same file.
/// </summary>
internal static unsafe class LinkerNamespace
{
    private const int NewNamespace = -1,
        Lazy = 1,
        OnlyIfLoaded = 4,
        Global = 0x100,
        NamespaceOfHandle = 1,
        CloseOnExec = 1;

    // A namespace gets a second C library. That one would reuse the host's thread keys, keep a stale environment and
    // a heap that no thread's end tidies, and lack its character tables on the host's threads.
    private const string FunctionsOfTheHost =
        "malloc calloc realloc free memalign aligned_alloc posix_memalign getenv secure_getenv "
        + "pthread_create pthread_detach pthread_join pthread_exit "
        + "pthread_key_create pthread_key_delete pthread_getspecific pthread_setspecific "
        + "__ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc tolower toupper isalnum isalpha isdigit isspace";

    // Each namespace takes from a small reserve of thread-local storage, so a set of libraries is loaded once.
    private static readonly Dictionary<string, nint> Roots = [];
    private static readonly Lock Gate = new();

    // The root of the namespace that the libraries' own calls to dlopen go to.
    private static nint current;

    // Older C libraries add the load address to an absolute symbol.
    private static bool IsSupported =>
        OperatingSystem.IsLinux()
        && Host("gnu_get_libc_version") is not 0 and var version
        && Version.TryParse(Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)version)()), out Version? glibc)
        && glibc >= new Version(2, 28);

    /// <summary>A handle to the symbols of all <paramref name="libraries"/>, or 0 if one does not load.</summary>
    public static nint Load(string[] libraries)
    {
        lock (Gate)
        {
            string key = string.Join('\n', libraries);
            if (!Roots.TryGetValue(key, out nint root) && IsSupported)
            {
                root = LoadRoot(libraries);
                Roots[key] = root;
            }

            current = root != 0 ? root : current;
            return root;
        }
    }

    /// <summary>What a thread must do before it calls in: without a locale there, printf crashes.</summary>
    public static Action ThreadPreparer(Func<string, nint> find)
    {
        const nint GlobalLocale = -1;
        nint useLocale = find("uselocale");
        return () => ((delegate* unmanaged<nint, nint>)useLocale)(GlobalLocale);
    }

    /// <summary>The file that holds <paramref name="address"/>, with its links followed.</summary>
    public static string? FileOf(nint address)
    {
        nint* information = stackalloc nint[4];
        var describe = (delegate* unmanaged<nint, nint*, int>)Host("dladdr");
        if (describe == null || describe(address, information) == 0)
        {
            return null;
        }

        var file = new FileInfo(Marshal.PtrToStringUTF8(information[0])!);
        return file.Exists ? (file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName : null;
    }

    /// <summary>A symbol of the OpenMP runtime that the host's namespace has already loaded, or 0.</summary>
    public static nint FindInLoadedOpenMP(string symbol)
    {
        const int HostNamespace = 0;
        foreach (string runtime in IsSupported ? ["libgomp.so.1", "libomp.so.5", "libomp.so"] : Array.Empty<string>())
        {
            fixed (byte* name = System.Text.Encoding.UTF8.GetBytes(runtime + '\0'))
            {
                nint library = Open(HostNamespace, name, Lazy | OnlyIfLoaded);
                if (library != 0 && NativeLibrary.TryGetExport(library, symbol, out nint address))
                {
                    return address;
                }
            }
        }

        return 0;
    }

    // What the first library of a namespace defines or needs is visible to all that follow, its own definitions first.
    private static nint LoadRoot(string[] libraries)
    {
        Dictionary<string, nint> functions = FunctionsOfTheHost
            .Split(' ')
            .Where(name => Host(name) != 0)
            .ToDictionary(name => name, Host);
        functions["dlopen"] = (nint)(delegate* unmanaged<byte*, int, nint>)&OpenWithin;

        int descriptor;
        fixed (byte* name = "wynn-namespace"u8)
        {
            descriptor = ((delegate* unmanaged<byte*, uint, int>)Host("memfd_create"))(name, CloseOnExec);
        }

        if (descriptor < 0)
        {
            return 0;
        }

        using var file = new SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.Write(file, ElfStub.Build(libraries, functions), 0);
        fixed (byte* path = System.Text.Encoding.UTF8.GetBytes($"/proc/self/fd/{descriptor}\0"))
        {
            return Open(NewNamespace, path, Lazy);
        }
    }

    // Stands for dlopen, which crashes on RTLD_GLOBAL in a namespace, and which gives the host's program for no path.
    [UnmanagedCallersOnly]
    private static nint OpenWithin(byte* path, int mode)
    {
        nint space = 0;
        ((delegate* unmanaged<nint, int, nint*, int>)Host("dlinfo"))(current, NamespaceOfHandle, &space);
        return path == null ? current : Open(space, path, mode & ~Global);
    }

    private static nint Open(nint space, byte* path, int mode) =>
        ((delegate* unmanaged<nint, byte*, int, nint>)Host("dlmopen"))(space, path, mode);

    // Before glibc 2.34 some are in libdl and libpthread, which the host need not link.
    private static nint Host(string function) =>
        Export(NativeLibrary.GetMainProgramHandle(), function) is not 0 and var address ? address
        : Export("libdl.so.2", function) is not 0 and var loading ? loading
        : Export("libpthread.so.0", function);

    private static nint Export(string library, string function) =>
        NativeLibrary.TryLoad(library, out nint handle) ? Export(handle, function) : 0;

    private static nint Export(nint library, string function) =>
        NativeLibrary.TryGetExport(library, function, out nint address) ? address : 0;
}
