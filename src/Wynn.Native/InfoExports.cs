using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Native;

public static unsafe class InfoExports
{
    // NativeAOT fixes these when it compiles a core.
    private static string CoreName =>
        Avx512F.IsSupported ? "avx512"
        : Avx2.IsSupported && Fma.IsSupported ? "avx2"
        : "baseline";

    /// <summary>The first managed call starts the runtime. This one lets the loader choose when.</summary>
    [UnmanagedCallersOnly(EntryPoint = "wynn_core_start")]
    public static void Start(int isForked) => Providers.IsForked = isForked != 0;

    [UnmanagedCallersOnly(EntryPoint = "wynn_core_info")]
    public static Status Info(CoreCall* call) => Boundary.Invoke(call, (_, _) => () =>
                new Fields
                {
                    { "version", typeof(Execution).Assembly.GetName().Version!.ToString(3) },
                    { "provider", Providers.Current.Name },
                    { "provider_details", Providers.Current.Description },
                    { "core", CoreName },
                    { "simd_lanes", Vector<double>.Count },
                    { "threads", Job.DefaultThreads },
                });
}
