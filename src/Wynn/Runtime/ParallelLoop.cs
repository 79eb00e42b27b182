using System.Runtime.ExceptionServices;

namespace Wynn.Runtime;

/// <summary>
/// A reusable parallel for. Unlike Parallel.For it allocates nothing per run, keeps polling the progress
/// callback while it waits, and throws the error of the lowest index whatever the thread count.
/// </summary>
internal sealed class ParallelLoop(Job job, Action<int> body) : IThreadPoolWorkItem
{
    private readonly Lock gate = new();
    private int count;
    private double totalWork;
    private int unclaimed;
    private int unfinished;
    private int failedIndex;
    private ExceptionDispatchInfo? failure;

    public void Run(int items, double work)
    {
        int threads = job.ThreadsFor(items, work);

        // The pool aborts the process if it cannot start a thread, which takes a stack and a heap of malloc's.
        if (threads <= 1 || (ThreadPool.ThreadCount < threads && !AddressSpace.HasRoom(32 * threads)))
        {
            for (int i = 0; i < items; i++)
            {
                CheckEvery(i, items, work);
                body(i);
            }

            return;
        }

        count = items;
        totalWork = work;
        unfinished = items;
        failedIndex = int.MaxValue;
        failure = null;
        Volatile.Write(ref unclaimed, items);
        for (int helper = 1; helper < threads; helper++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        Execute();
        var wait = default(SpinWait);
        while (Volatile.Read(ref unfinished) > 0)
        {
            // Sleeping takes a millisecond, longer than most items.
            wait.SpinOnce(sleep1Threshold: 2000);
            Guard(int.MaxValue - 1, poll: true);
        }

        failure?.Throw();

        // The wait may have taken the caller's one request to cancel.
        job.Checkpoint();
    }

    public void Execute()
    {
        Job? outer = Job.Exchange(job);

        // A helper that starts late finds nothing left, so Run need not wait for it.
        for (int left; (left = Interlocked.Decrement(ref unclaimed)) >= 0; )
        {
            int index = count - 1 - left;
            if (index < Volatile.Read(ref failedIndex))
            {
                Guard(index, poll: false);
            }

            Interlocked.Decrement(ref unfinished);
        }

        Job.Exchange(outer);
    }

    // Reading the clock costs as much as the smallest items.
    private void CheckEvery(int index, int items, double work)
    {
        if (work > 1e4 * items || index % 64 == 63)
        {
            job.Checkpoint();
        }
    }

    // Nothing may leave Run while another thread still uses the caller's memory.
    private void Guard(int index, bool poll)
    {
        try
        {
            if (poll)
            {
                job.Poll();
            }
            else
            {
                CheckEvery(index, count, totalWork);
                body(index);
            }
        }
        catch (Exception error)
        {
            lock (gate)
            {
                if (index < failedIndex)
                {
                    failedIndex = index;
                    failure = ExceptionDispatchInfo.Capture(error);
                }
            }
        }
    }
}

internal static class JobLoops
{
    /// <summary>Runs body(0), ..., body(count - 1), on several threads if that many operations repay them.</summary>
    public static void For(this Job job, int count, double work, Action<int> body) =>
        new ParallelLoop(job, body).Run(count, work);
}
