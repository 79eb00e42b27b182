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
}
