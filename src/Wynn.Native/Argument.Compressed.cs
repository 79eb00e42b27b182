using System.Runtime.InteropServices;
using Wynn.Data;

namespace Wynn.Native;

// The compressed matrix of wynn.h: a list of four named parts.
internal readonly unsafe partial struct Argument
{
    /// <summary>Whether a matrix argument is to be read with <see cref="AsSparseColumns"/>.</summary>
    public bool IsCompressed => value.Kind == Kind.List;

    public SparseColumns AsSparseColumns() =>
        IsCompressed && Count == 4
            ? new SparseColumns(
                Part("rows").AsInteger(),
                Part("column_starts").AsIndices(),
                Part("row_indices").AsIndices(),
                Part("values").AsVector(),
                Name
            )
            : throw NotCompressed();

    private Argument Part(string part)
    {
        foreach (Value entry in new ReadOnlySpan<Value>(value.Data, Count))
        {
            if (Marshal.PtrToStringUTF8((nint)entry.Name) == part)
            {
                return new Argument($"{part} of {Name}", entry);
            }
        }

        throw NotCompressed();
    }

    private ReadOnlyMemory<int> AsIndices() =>
        value.Kind == Kind.Integers ? View<int>(0, Count) : throw Wrong("a vector of 32-bit integers");

    private InputException NotCompressed() =>
        Wrong("a matrix, or a compressed one: a list of rows, column_starts, row_indices and values");
}
