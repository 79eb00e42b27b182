using System.Runtime.InteropServices;

namespace Wynn.Runtime;

/// <summary>The room that ulimit leaves, for the parts of a process that abort or spin when they find none.</summary>
internal static unsafe partial class AddressSpace
{
    private const int DataLimit = 2,
        AddressLimit = 9;

    public static bool HasRoom(long megabytes)
    {
        if (!OperatingSystem.IsLinux() || (IsUnlimited(AddressLimit) && IsUnlimited(DataLimit)))
        {
            return true;
        }

        const int ReadWrite = 3,
            PrivateAnonymousUnreserved = 0x4022;
        nint trial = Map(0, (nuint)megabytes << 20, ReadWrite, PrivateAnonymousUnreserved, -1, 0);
        return trial != -1 && Unmap(trial, (nuint)megabytes << 20) == 0;
    }

    private static bool IsUnlimited(int resource)
    {
        ulong* limits = stackalloc ulong[2];
        return GetLimit(resource, limits) != 0 || limits[0] == ulong.MaxValue;
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, ulong* softAndHard);

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(nint address, nuint length);
}
