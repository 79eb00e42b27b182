using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Wynn.Runtime;

/// <summary>A view of memory owned by an <see cref="Arena"/>.</summary>
internal readonly unsafe struct Buffer<T>(T* pointer, int length)
    where T : unmanaged
{
    public T* Pointer { get; } = pointer;

    public int Length { get; } = length;

    public Span<T> Span => new(Pointer, Length);

    public ref T this[int index]
    {
        get
        {
            Debug.Assert((uint)index < (uint)Length);
            return ref Pointer[index];
        }
    }

    public static implicit operator Span<T>(Buffer<T> buffer) => buffer.Span;

    public static implicit operator ReadOnlySpan<T>(Buffer<T> buffer) => buffer.Span;

    public Buffer<T> First(int count) => Slice(0, count);

    public Buffer<T> Slice(int start, int count)
    {
        Debug.Assert(start >= 0 && count >= 0 && start + count <= Length);
        return new(Pointer + start, count);
    }
}

/// <summary>
/// Zeroed native memory, freed together. Anything that grows with the rows lives here, because the
/// managed heap is bounded and shares its process with the host.
/// </summary>
internal sealed unsafe partial class Arena : IDisposable
{
    // What the runtime may need for a thread or a collection. It aborts where it finds no room.
    private const int SpareMegabytes = 64;

    // The system would promise more, and then kill the host when the pages are touched.
    private static readonly long MostBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
    private static long bytesOfAll;

    private readonly List<(nint Address, long Bytes)> blocks = [];
    private readonly Lock gate = new();
    private int owners = 1;

    public Buffer<T> Allocate<T>(long count)
        where T : unmanaged
    {
        if (count > int.MaxValue)
        {
            throw new InputException(
                $"the problem needs an array of {count} numbers, above the limit of {int.MaxValue}; "
                    + "use fewer rows, columns or categories"
            );
        }

        long bytes = Math.Max(count, 1) * sizeof(T);
        if (count >= Job.LeastWork)
        {
            Job.Current?.Checkpoint();
        }

        if (
            Volatile.Read(ref bytesOfAll) + bytes > MostBytes
            || (bytes >= 1 << 16 && !AddressSpace.HasRoom((bytes >> 20) + SpareMegabytes))
        )
        {
            throw new InsufficientMemoryException();
        }

        void* block = NativeMemory.AllocZeroed((nuint)bytes);
        AdviseHugePages((nuint)block, (nuint)bytes);
        lock (gate)
        {
            blocks.Add(((nint)block, bytes));
            Interlocked.Add(ref bytesOfAll, bytes);
        }

        return new Buffer<T>((T*)block, (int)count);
    }

    public Buffer<double> Doubles(long count) => Allocate<double>(count);

    /// <summary>Keeps the memory until one more call of <see cref="Dispose"/>.</summary>
    public void AddOwner() => Interlocked.Increment(ref owners);

    public void Dispose()
    {
        if (Interlocked.Decrement(ref owners) != 0)
        {
            return;
        }

        foreach ((nint address, long bytes) in blocks)
        {
            NativeMemory.Free((void*)address);
            Interlocked.Add(ref bytesOfAll, -bytes);
        }
    }

    // First touching a large array is often dearer than the pass that fills it. One fault per huge page replaces 512.
    private static void AdviseHugePages(nuint address, nuint bytes)
    {
        const nuint Page = 2 << 20;
        const int HugePageAdvice = 14;
        nuint start = (address + Page - 1) / Page * Page;
        nuint end = (address + bytes) / Page * Page;
        if (end > start && OperatingSystem.IsLinux())
        {
            _ = Advise(start, end - start, HugePageAdvice);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint address, nuint length, int advice);
}
