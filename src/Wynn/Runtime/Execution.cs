namespace Wynn;

/// <summary>
/// Hears that <paramref name="done"/> of at most <paramref name="total"/> steps are done. Returns true to cancel.
/// </summary>
public delegate bool ProgressCallback(string stage, long done, long total);

/// <summary>How a call runs. Neither setting changes its result.</summary>
public sealed record Execution
{
    /// <summary>
    /// The most threads to use; 0 follows WYNN_NUM_THREADS, then OMP_NUM_THREADS, then the processor count.
    /// </summary>
    public int Threads { get; init; }

    /// <summary>Called on the calling thread only, about twenty times a second.</summary>
    public ProgressCallback? Progress { get; init; }
}
