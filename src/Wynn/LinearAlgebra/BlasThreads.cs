using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>
/// Holds a native BLAS to a number of threads for the length of one call, and then gives the host its own setting back.
/// A library may have a setting for the process, one for each thread, or both.
/// </summary>
internal sealed unsafe class BlasThreads
{
    /// <summary>What OpenBLAS maps for each thread, with a margin. If that fails it tries again for ever.</summary>
    public const int BufferMegabytes = 144;

    private readonly Setting? ofProcess;
    private readonly Setting? ofThread;

    // It returns the thread's former setting, in which 0 stands for that of the process.
    private readonly delegate* unmanaged<int, int> exchangeInMkl;
    private readonly Action? prepareThread;
    private readonly bool needsBuffers;
    private readonly bool mayUseThreads;
    private readonly Lock gate = new();
    private int callers;
    private int hostSetting;

    public BlasThreads(Func<string, nint> find, bool mayUseThreads = true, Action? prepareThread = null)
    {
        const int OnOpenMP = 2;
        var openBlasModel = (delegate* unmanaged<int>)find("openblas_get_parallel");
        exchangeInMkl = (delegate* unmanaged<int, int>)find("MKL_Set_Num_Threads_Local");
        if (exchangeInMkl != null)
        {
            ofThread = Setting.Of(find, "MKL_Get_Max_Threads", "MKL_Set_Num_Threads_Local");
        }
        else if (openBlasModel != null)
        {
            ofThread = openBlasModel() == OnOpenMP ? OpenMPSetting(find) : null;
            ofProcess = ofThread is null
                ? Setting.Of(find, "openblas_get_num_threads", "openblas_set_num_threads")
                : null;
        }
        else if (Setting.Of(find, "flexiblas_get_num_threads", "flexiblas_set_num_threads") is { } flexible)
        {
            // FlexiBLAS hides its backend. If that runs on OpenMP, this setting also changes the calling thread's.
            ofProcess = flexible;
            ofThread = OpenMPSetting(find) ?? OpenMPSetting(LinkerNamespace.FindInLoadedOpenMP);
        }
        else
        {
            ofThread = AccelerateSetting(find);
        }

        // MKL's OpenMP ends the process if it finds no room for a thread.
        needsBuffers = openBlasModel != null || exchangeInMkl != null;
        this.mayUseThreads = mayUseThreads;
        this.prepareThread = prepareThread;
    }

    /// <summary>The library's present setting; 0 if it does not tell.</summary>
    public int Current => (ofProcess ?? ofThread)?.Get() ?? 0;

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

    private static Setting? OpenMPSetting(Func<string, nint> find) =>
        Setting.Of(find, "omp_get_max_threads", "omp_set_num_threads");

    // From macOS 15 on, a thread can choose between one thread and as many as Accelerate likes.
    private static Setting? AccelerateSetting(Func<string, nint> find)
    {
        const int Multiple = 0;
        const int Single = 1;
        return Setting.Of(find, "BLASGetThreading", "BLASSetThreading") is { } mode
            ? new Setting(
                () => mode.Get() == Single ? 1 : int.MaxValue,
                threads => mode.Set(threads == 1 ? Single : Multiple)
            )
            : null;
    }

    private bool HasBuffers(int count) => !needsBuffers || AddressSpace.HasRoom((long)count * BufferMegabytes);

    // Returns what Leave needs to restore this thread's setting.
    private int Enter(int threads)
    {
        int before = ofThread?.Get() ?? 0;
        int lowered = before > 0 ? Math.Min(before, threads) : threads;
        if (ofProcess is not null)
        {
            int current = ofProcess.Get();
            hostSetting = callers == 0 ? current : hostSetting;
            ofProcess.ChangeTo(Math.Min(current, threads));
        }

        callers++;
        if (exchangeInMkl != null)
        {
            return exchangeInMkl(lowered);
        }

        ofThread?.ChangeTo(lowered);
        return before;
    }

    private void Leave(int before)
    {
        lock (gate)
        {
            if (--callers == 0)
            {
                ofProcess?.ChangeTo(hostSetting);
            }

            if (exchangeInMkl != null)
            {
                exchangeInMkl(before);
            }
            else
            {
                ofThread?.ChangeTo(before);
            }
        }
    }

    public readonly struct Limit(BlasThreads owner, int before) : IDisposable
    {
        public void Dispose() => owner.Leave(before);
    }

    private sealed record Setting(Func<int> Get, Action<int> Set)
    {
        public static Setting? Of(Func<string, nint> find, string getter, string setter) =>
            find(getter) is not 0 and var get && find(setter) is not 0 and var set
                ? new Setting(() => ((delegate* unmanaged<int>)get)(), n => ((delegate* unmanaged<int, void>)set)(n))
                : null;

        public void ChangeTo(int value)
        {
            if (Get() != value)
            {
                Set(value);
            }
        }
    }
}
