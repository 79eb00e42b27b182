using System.Buffers;

namespace Wynn.Runtime;

/// <summary>Presents memory that someone else owns as <see cref="Memory{T}"/>.</summary>
internal sealed unsafe class NativeMemoryView<T>(T* pointer, int length) : MemoryManager<T>
    where T : unmanaged
{
    public override Span<T> GetSpan() => new(pointer, length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(pointer + elementIndex);

    public override void Unpin() { }

    protected override void Dispose(bool disposing) { }
}
