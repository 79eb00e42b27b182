using System.Runtime.CompilerServices;

namespace Wynn.Runtime;

/// <summary>Lets long loops in code that is not handed a <see cref="Job"/> answer to the one that their thread is running.</summary>
internal static class Cancellation
{
    // Below this many operations, reading the clock would show in the time.
    private const long LeastWork = 1 << 15;

    [ThreadStatic]
    private static Job? current;

    /// <summary>Makes a job this thread's, and returns the one that was.</summary>
    public static Job? Exchange(Job? job)
    {
        Job? before = current;
        current = job;
        return before;
    }

    /// <summary>A checkpoint, if the loop around it takes enough operations in all to need one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Check(long work)
    {
        if (work >= LeastWork)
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

    /// <summary>Runs a library routine, as a <see cref="SideTask"/> if it may be long. Its native memory must belong to the arena.</summary>
    public static void Run(double work, Arena arena, Action routine)
    {
        if (work < 1e8 || current is null)
        {
            routine();
        }
        else
        {
            new SideTask(routine, arena, usesNativeLibrary: false).Run(current);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Checkpoint() => current?.Checkpoint();
}
