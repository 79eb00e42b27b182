using System.Runtime.CompilerServices;

namespace Wynn.Runtime;

/// <summary>Lets long loops in code that is not handed a <see cref="Job"/> answer to their thread's.</summary>
internal static class Cancellation
{
    /// <summary>A checkpoint, if the loop around it takes enough operations in all to need one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Check(long work)
    {
        if (work >= Job.LeastWork)
        {
            Checkpoint();
        }
    }

    /// <summary>A checkpoint in one of every 1024 turns of a loop over rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CheckAt(int index)
    {
        if ((index & 1023) == 1023)
        {
            Checkpoint();
        }
    }

    /// <summary>Runs a library routine, aside if it may be long. Its native memory must belong to the arena.</summary>
    public static void Run(double work, Arena arena, Action routine)
    {
        if (work < 1e8 || Job.Current is not { } job)
        {
            routine();
        }
        else
        {
            new SideTask(routine, arena, usesNativeLibrary: false).Run(job);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Checkpoint() => Job.Current?.Checkpoint();
}
