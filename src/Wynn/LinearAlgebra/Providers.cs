namespace Wynn.LinearAlgebra;

/// <summary>
/// Chooses the provider, once per process: WYNN_BLAS, MKL or Accelerate, the host's own, the system's, managed.
/// </summary>
internal static class Providers
{
    private static readonly Lock Gate = new();
    private static IProvider? chosen;

    /// <summary>The libraries that hold or link the host's BLAS and LAPACK, separated as in PATH.</summary>
    public static string? HostLibrary { get; set; }

    /// <summary>Whether this process was forked from one in which wynn had run.</summary>
    public static bool IsForked { get; set; }

    public static IProvider Current
    {
        get
        {
            lock (Gate)
            {
                return chosen ??= Choose(
                    Environment.GetEnvironmentVariable("WYNN_BLAS"),
                    HostLibrary,
                    LapackProvider.TryLoad
                );
            }
        }
    }

    internal delegate IProvider? Loader(string path, out string reason);

    internal static IProvider Choose(string? requested, string? host, Loader load)
    {
        if (requested == "managed")
        {
            return new ManagedProvider();
        }

        if (!string.IsNullOrEmpty(requested))
        {
            return load(requested, out string reason)
                ?? throw new ProviderException(
                    $"WYNN_BLAS is '{requested}', but {reason}; give the path of a BLAS and LAPACK library "
                        + "with 32-bit integers, or 'managed', or unset it"
                );
        }

        return Candidates(host)
            .Select(path => string.IsNullOrEmpty(path) ? null : load(path, out _))
            .FirstOrDefault(provider => provider is not (null or LapackProvider { IsReference: true }))
            ?? new ManagedProvider();
    }

    // Windows has no BLAS of its own, and a bare name there would match a file in the working folder.
    private static string?[] Candidates(string? host) =>
        OperatingSystem.IsWindows() ? [host]
        : OperatingSystem.IsMacOS() ? ["/System/Library/Frameworks/Accelerate.framework/Accelerate", host]
        :
        [
            "libmkl_rt.so.3",
            "libmkl_rt.so.2",
            "libmkl_rt.so.1",
            "libmkl_rt.so",
            host,
            "libopenblas.so.0",
            "liblapack.so.3",
        ];
}
