using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>Holds a native BLAS to a number of threads for the length of one call, and then gives the host its own setting back.</summary>
internal sealed unsafe class BlasThreads
{
    /// <summary>What OpenBLAS maps for each thread that runs it, with a margin. If that fails it tries again for ever.</summary>
    public const int BufferMegabytes = 144;

    private readonly delegate* unmanaged<int> get;
    private readonly delegate* unmanaged<int, int> set;
    private readonly Action? prepareThread;
    private readonly Scope scope;
    private readonly bool needsBuffers,
        mayUseThreads;
    private readonly Lock gate = new();
    private int callers,
        hostSetting;

    public BlasThreads(Func<string, nint> find, bool mayUseThreads = true, Action? prepareThread = null)
    {
        const int OpenMP = 2;
        var model = (delegate* unmanaged<int>)find("openblas_get_parallel");
        (scope, string getter, string setter) =
            find("MKL_Set_Num_Threads_Local") != 0
                ? (Scope.MklThread, "MKL_Get_Max_Threads", "MKL_Set_Num_Threads_Local")
            : model != null && model() == OpenMP ? (Scope.Thread, "omp_get_max_threads", "omp_set_num_threads")
            : model != null ? (Scope.Process, "openblas_get_num_threads", "openblas_set_num_threads")
            : (Scope.Process, "flexiblas_get_num_threads", "flexiblas_set_num_threads");
        get = (delegate* unmanaged<int>)find(getter);
        set = (delegate* unmanaged<int, int>)find(setter);

        // MKL's OpenMP ends the process if it finds no room for a thread.
        needsBuffers = model != null || scope == Scope.MklThread;
        this.mayUseThreads = mayUseThreads;
        this.prepareThread = prepareThread;
    }

    private enum Scope
    {
        Process,
        Thread,
        MklThread,
    }

    /// <summary>The library's present setting; 0 if it does not tell.</summary>
    public int Current => get == null ? 0 : get();

    public Limit AtMost(int threads)
    {
        prepareThread?.Invoke();

        // One buffer exists from the start, so a call that finds no room for more can run alone.
        for (var wait = default(SpinWait); ; wait.SpinOnce())
        {
            lock (gate)
            {
                threads = threads > 1 && !(mayUseThreads && HasBuffers(callers + threads)) ? 1 : threads;
                if (callers == 0 || HasBuffers(callers + 1))
                {
                    return new Limit(this, Enter(threads));
                }
            }
        }
    }

    private bool HasBuffers(int count) => !needsBuffers || AddressSpace.HasRoom((long)count * BufferMegabytes);

    private int Enter(int threads)
    {
        int before = Current;
        hostSetting = callers++ == 0 ? before : hostSetting;
        if (scope == Scope.MklThread)
        {
            return set(before > 0 ? Math.Min(before, threads) : threads);
        }

        if (before > threads && set != null)
        {
            set(threads);
        }

        return before;
    }

    private void Leave(int before)
    {
        lock (gate)
        {
            callers--;
            before = scope == Scope.Process ? hostSetting : before;
            if (
                scope == Scope.MklThread
                || ((scope == Scope.Thread || callers == 0) && Current != before && set != null)
            )
            {
                set(before);
            }
        }
    }

    public readonly struct Limit(BlasThreads owner, int before) : IDisposable
    {
        public void Dispose() => owner.Leave(before);
    }
}
