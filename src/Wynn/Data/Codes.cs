using Wynn.Runtime;

namespace Wynn.Data;

/// <summary>The cell number of each row: a byte each where that is enough, else an int.</summary>
internal readonly unsafe struct Codes
{
    public Codes(Buffer<byte> codes) => Narrow = codes.Pointer;

    public Codes(Buffer<int> codes) => Wide = codes.Pointer;

    public byte* Narrow { get; }

    public int* Wide { get; }

    public bool IsNarrow => Narrow != null;

    public int this[int row] => IsNarrow ? Narrow[row] : Wide[row];

    /// <summary>The first row from <paramref name="start"/> with a code that is known to occur there.</summary>
    public int IndexOf(int code, int start, int rows) =>
        start
        + (
            IsNarrow
                ? new ReadOnlySpan<byte>(Narrow + start, rows - start).IndexOf((byte)code)
                : new ReadOnlySpan<int>(Wide + start, rows - start).IndexOf(code)
        );
}
