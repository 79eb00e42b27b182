using System.Runtime.ExceptionServices;

namespace Wynn.Runtime;

/// <summary>
/// Runs work that cannot be interrupted on a thread of its own, so that the job can still be cancelled. The work then
/// runs on to its end unseen, and keeps its arena until then.
/// </summary>
internal sealed unsafe class SideTask(Action work, Arena arena, bool usesNativeLibrary)
{
    // Some BLAS kernels keep megabytes on the stack.
    private const int StackSize = 8 << 20;

    private readonly int* counter = usesNativeLibrary ? Abandoned : null;
    private readonly Lock gate = new();
    private bool isFinished;
    private bool isAbandoned;
    private ExceptionDispatchInfo? failure;

    /// <summary>
    /// The loader's count of abandoned tasks. Exit and fork wait for them, since both tear down a BLAS's threads.
    /// </summary>
    public static int* Abandoned { get; set; }

    public void Run(Job job)
    {
        var thread = new Thread(Execute, StackSize) { IsBackground = true };
        thread.Start();
        try
        {
            while (!thread.Join(10))
            {
                job.Checkpoint();
            }
        }
        catch
        {
            Abandon();
            throw;
        }

        failure?.Throw();
    }

    private void Execute()
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        lock (gate)
        {
            isFinished = true;
            if (isAbandoned)
            {
                arena.Dispose();
                Count(-1);
            }
        }
    }

    private void Abandon()
    {
        lock (gate)
        {
            isAbandoned = !isFinished;
            if (isAbandoned)
            {
                arena.AddOwner();
                Count(1);
            }
        }
    }

    private void Count(int change)
    {
        if (counter != null)
        {
            Interlocked.Add(ref *counter, change);
        }
    }
}
