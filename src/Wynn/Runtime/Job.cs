using System.Diagnostics;

namespace Wynn.Runtime;

/// <summary>One call in progress: its thread budget, progress reports and cancellation.</summary>
internal sealed class Job : IDisposable
{
    // Below this many elementary operations, waking a thread costs more than it saves.
    private const double ParallelWork = 400_000;

    // OpenBLAS has a fixed number of buffers for its callers.
    private const int MostThreads = 64;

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
        Threads = 1;
    }

    public static int DefaultThreads =>
        ThreadsFrom("WYNN_NUM_THREADS") ?? ThreadsFrom("OMP_NUM_THREADS") ?? Environment.ProcessorCount;

    public int Threads { get; }

    /// <summary>A job that is this thread's, for <see cref="Cancellation"/>, until it is disposed of.</summary>
    public static Job Start(Execution? execution)
    {
        var job = new Job(execution);
        job.outer = Cancellation.Exchange(job);
        return job;
    }

    public void Dispose() => Cancellation.Exchange(outer);

    /// <summary>The job for one of several parallel tasks: single-threaded, silent, and cancelled with its parent.</summary>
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

    /// <summary>Runs body(0), ..., body(count - 1), on several threads if <paramref name="work"/> operations repay them.</summary>
    public void For(int count, double work, Action<int> body) => new ParallelLoop(this, body).Run(count, work);

    public int ThreadsFor(int count, double work) => work < ParallelWork ? 1 : Math.Min(count, Threads);

    private static int? ThreadsFrom(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out int threads) && threads > 0 ? threads : null;
}
