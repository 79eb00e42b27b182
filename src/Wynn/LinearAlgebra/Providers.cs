namespace Wynn.LinearAlgebra;

/// <summary>Chooses the provider, once per process: WYNN_BLAS, MKL, the host's own, the system's, managed.</summary>
internal static class Providers
{
    private static readonly Lock Gate = new();
    private static IProvider? chosen;

    /// <summary>A library that the host has loaded and that links its BLAS and LAPACK.</summary>
    public static string? HostLibrary { get; set; }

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
                    $"WYNN_BLAS is '{requested}', but {reason}; give the path of a BLAS and LAPACK library with 32-bit integers, or 'managed', or unset it"
                );
        }

        string?[] candidates =
        [
            "libmkl_rt.so.3",
            "libmkl_rt.so.2",
            "libmkl_rt.so.1",
            "libmkl_rt.so",
            host,
            "libopenblas.so.0",
            "liblapack.so.3",
        ];
        return candidates
            .Select(path => string.IsNullOrEmpty(path) ? null : load(path, out _))
            .FirstOrDefault(provider => provider is not null)
            ?? new ManagedProvider();
    }
}
