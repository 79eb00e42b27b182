using System.Diagnostics;

namespace Wynn.Runtime;

/// <summary>One call in progress: its thread budget, progress reports and cancellation.</summary>
internal sealed class Job : IDisposable
{
    /// <summary>Below this many operations, a checkpoint would show in the time.</summary>
    public const long LeastWork = 1 << 15;

    // Below this many elementary operations, waking a thread costs more than it saves.
    private const double ParallelWork = 400_000;

    // OpenBLAS has a fixed number of buffers for its callers.
    private const int MostThreads = 64;

    [ThreadStatic]
    private static Job? current;

    private readonly Job root;
    private readonly ProgressCallback? progress;
    private readonly int ownerThread = Environment.CurrentManagedThreadId;
    private (string Stage, long Done, long Total) state = ("preparing", 0, 1);
    private Job? outer;
    private long nextReport;
    private volatile bool cancelled;

    public Job(Execution? execution = null)
    {
        int threads = execution?.Threads ?? 0;
        if (threads < 0)
        {
            throw new InputException($"threads is {threads}; give a positive number, or 0 for the default");
        }

        root = this;
        progress = execution?.Progress;
        Threads = Math.Min(threads > 0 ? threads : DefaultThreads, MostThreads);
    }

    private Job(Job parent)
    {
        root = parent.root;
        ArgumentNames = parent.ArgumentNames;
        Threads = 1;
    }

    public static int DefaultThreads =>
        ThreadsFrom("WYNN_NUM_THREADS") ?? ThreadsFrom("OMP_NUM_THREADS") ?? Environment.ProcessorCount;

    /// <summary>The job that this thread is running, for code that is not handed one.</summary>
    public static Job? Current => current;

    public int Threads { get; }

    /// <summary>The caller's own names for keys of wynn.h, or null if it calls from C#.</summary>
    public IReadOnlyDictionary<string, string>? ArgumentNames { get; private init; }

    /// <summary>A job that is this thread's <see cref="Current"/> one until it is disposed of.</summary>
    public static Job Start(Execution? execution, IReadOnlyDictionary<string, string>? argumentNames = null)
    {
        var job = new Job(execution) { ArgumentNames = argumentNames ?? current?.ArgumentNames };
        job.outer = Exchange(job);
        return job;
    }

    /// <summary>Makes a job this thread's, and returns the one that was.</summary>
    public static Job? Exchange(Job? job)
    {
        Job? before = current;
        current = job;
        return before;
    }

    public void Dispose() => Exchange(outer);

    /// <summary>The job for one of several parallel tasks: one thread, silent, and cancelled with its parent.</summary>
    public Job Nested() => new(this);

    public void Report(string stage, long done, long total)
    {
        if (root == this && Environment.CurrentManagedThreadId == ownerThread)
        {
            state = (stage, done, total);
        }

        Checkpoint();
    }

    public void Checkpoint()
    {
        Poll();
        if (root.cancelled)
        {
            throw new OperationCanceledException("cancelled by the progress callback");
        }
    }

    /// <summary>Gives the callback its turn, if this is the caller's thread and a report is due.</summary>
    public void Poll()
    {
        if (
            root.progress is null
            || root.cancelled
            || Environment.CurrentManagedThreadId != root.ownerThread
            || Stopwatch.GetTimestamp() < root.nextReport
        )
        {
            return;
        }

        root.cancelled = root.progress(root.state.Stage, root.state.Done, root.state.Total);
        root.nextReport = Stopwatch.GetTimestamp() + (Stopwatch.Frequency / 20);
    }

    public int ThreadsFor(int count, double work) => work < ParallelWork ? 1 : Math.Min(count, Threads);

    private static int? ThreadsFrom(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out int threads) && threads > 0 ? threads : null;
}
