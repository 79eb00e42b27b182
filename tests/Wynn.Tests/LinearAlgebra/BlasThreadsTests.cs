using System.Runtime.InteropServices;
using Wynn.LinearAlgebra;

namespace Wynn.Tests;

/// <summary>Stand-ins for libraries that Debian lacks, with GCC's real OpenMP behind one.</summary>
public unsafe class BlasThreadsTests
{
    private static readonly nint OpenMP = NativeLibrary.Load("libgomp.so.1");
    private static int flexibleThreads = 3;

    [ThreadStatic]
    private static int accelerateMode;

    private static int OpenMPThreads
    {
        get => ((delegate* unmanaged<int>)NativeLibrary.GetExport(OpenMP, "omp_get_max_threads"))();
        set => ((delegate* unmanaged<int, void>)NativeLibrary.GetExport(OpenMP, "omp_set_num_threads"))(value);
    }

    [Fact]
    public void EachThreadGetsItsOpenMPSettingBackFromFlexiBlas() =>
        OnNewThread(() =>
        {
            OpenMPThreads = 5;
            var threads = new BlasThreads(name =>
                name switch
                {
                    "flexiblas_get_num_threads" => (nint)(delegate* unmanaged<int>)&GetFlexible,
                    "flexiblas_set_num_threads" => (nint)(delegate* unmanaged<int, void>)&SetFlexible,
                    _ => 0,
                }
            );

            // The host's thread enters first, and another leaves last.
            BlasThreads.Limit hosts = threads.AtMost(1);
            using var hasEntered = new ManualResetEventSlim();
            using var mayLeave = new ManualResetEventSlim();
            int within = 0;
            int afterwards = 0;
            var other = new Thread(() =>
            {
                OpenMPThreads = 7;
                using (threads.AtMost(1))
                {
                    within = OpenMPThreads;
                    hasEntered.Set();
                    mayLeave.Wait();
                }

                afterwards = OpenMPThreads;
            });
            other.Start();
            hasEntered.Wait();
            hosts.Dispose();
            int whileTheOtherRuns = flexibleThreads;
            mayLeave.Set();
            other.Join();
            return ([1, 1, 5, 7, 3], [within, whileTheOtherRuns, OpenMPThreads, afterwards, flexibleThreads]);
        });

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(0, 2, 0)]
    [InlineData(1, 2, 1)]
    public void AccelerateIsSingleThreadedIfTheHostOrTheCallAsks(int hostMode, int allowed, int expectedMode)
    {
        accelerateMode = hostMode;
        var threads = new BlasThreads(name =>
            name switch
            {
                "BLASGetThreading" => (nint)(delegate* unmanaged<int>)&GetMode,
                "BLASSetThreading" => (nint)(delegate* unmanaged<int, void>)&SetMode,
                _ => 0,
            }
        );
        using (threads.AtMost(allowed))
        {
            Assert.Equal(expectedMode, accelerateMode);
        }

        Assert.Equal(hostMode, accelerateMode);
    }

    // A thread of the pool would keep its OpenMP setting.
    private static void OnNewThread(Func<(int[] Expected, int[] Found)> test)
    {
        (int[] expected, int[] found) = Task.Factory.StartNew(test, TaskCreationOptions.LongRunning).Result;
        Assert.Equal(expected, found);
    }

    [UnmanagedCallersOnly]
    private static int GetFlexible() => flexibleThreads;

    // As OpenBLAS 0.3.21 does when it is built on OpenMP.
    [UnmanagedCallersOnly]
    private static void SetFlexible(int count)
    {
        flexibleThreads = count;
        OpenMPThreads = count;
    }

    [UnmanagedCallersOnly]
    private static int GetMode() => accelerateMode;

    [UnmanagedCallersOnly]
    private static void SetMode(int mode) => accelerateMode = mode;
}
