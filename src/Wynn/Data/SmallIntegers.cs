using System.Numerics;

namespace Wynn.Data;

/// <summary>Vectorised passes over columns of whole numbers in a short range, the usual survey item.</summary>
internal static class SmallIntegers
{
    /// <summary>The byte that stands for a missing cell.</summary>
    public const byte Missing = byte.MaxValue;

    /// <summary>
    /// The least and greatest observed value; false if a cell is no integer or the range needs more than a byte.
    /// </summary>
    public static bool TryGetRange(Column column, out int least, out int greatest)
    {
        least = int.MaxValue;
        greatest = int.MinValue;
        Span<int> scratch = stackalloc int[Table.ChunkRows];
        for (int start = 0; start < column.Length; start += Table.ChunkRows)
        {
            ReadOnlySpan<int> cells = column.ReadIntegers(
                start,
                scratch[..Math.Min(Table.ChunkRows, column.Length - start)]
            );
            Widen(cells, ref least, ref greatest);
            if (cells.IsEmpty || (long)greatest - least >= Missing)
            {
                return false;
            }
        }

        return least <= greatest;
    }

    /// <summary>Writes value - least for each cell, or <see cref="Missing"/> for one that is missing.</summary>
    public static void ToOffsets(ReadOnlySpan<int> cells, int least, Span<byte> offsets)
    {
        int lanes = Vector<int>.Count,
            i = 0;
        for (; i <= cells.Length - (4 * lanes); i += 4 * lanes)
        {
            Vector<ushort> low = Vector.Narrow(Offsets(cells[i..], least), Offsets(cells[(i + lanes)..], least));
            Vector<ushort> high = Vector.Narrow(
                Offsets(cells[(i + (2 * lanes))..], least),
                Offsets(cells[(i + (3 * lanes))..], least)
            );
            Vector.Narrow(low, high).CopyTo(offsets[i..]);
        }

        for (; i < cells.Length; i++)
        {
            offsets[i] = cells[i] == Column.MissingInteger ? Missing : (byte)(cells[i] - least);
        }
    }

    /// <summary>Widens a range to take in the observed cells.</summary>
    public static void Widen(ReadOnlySpan<int> cells, ref int least, ref int greatest)
    {
        // Subtracting one wraps the missing marker round to the largest integer, out of the minimum's way.
        Vector<int> low = new(least - 1);
        Vector<int> high = new(greatest);
        int i = 0;
        for (; i <= cells.Length - Vector<int>.Count; i += Vector<int>.Count)
        {
            var values = new Vector<int>(cells[i..]);
            low = Vector.Min(low, values - Vector<int>.One);
            high = Vector.Max(high, values);
        }

        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            least = Math.Min(least, low[lane] + 1);
            greatest = Math.Max(greatest, high[lane]);
        }

        foreach (int value in cells[i..])
        {
            if (value != Column.MissingInteger)
            {
                least = Math.Min(least, value);
                greatest = Math.Max(greatest, value);
            }
        }
    }

    /// <summary>TensorPrimitives converts these one at a time.</summary>
    public static void FromBytes(ReadOnlySpan<sbyte> bytes, Span<int> cells)
    {
        int lanes = Vector<int>.Count;
        int i = 0;
        for (; i <= bytes.Length - (4 * lanes); i += 4 * lanes)
        {
            Span<int> part = cells.Slice(i, 4 * lanes);
            Vector.Widen(new Vector<sbyte>(bytes.Slice(i, 4 * lanes)), out Vector<short> low, out Vector<short> high);
            Vector.WidenLower(low).CopyTo(part);
            Vector.WidenUpper(low).CopyTo(part[lanes..]);
            Vector.WidenLower(high).CopyTo(part[(2 * lanes)..]);
            Vector.WidenUpper(high).CopyTo(part[(3 * lanes)..]);
        }

        for (; i < bytes.Length; i++)
        {
            cells[i] = bytes[i];
        }
    }

    /// <summary>False if a cell is beyond 2^30 either way.</summary>
    public static bool TryNarrow(ReadOnlySpan<long> cells, Span<int> narrow)
    {
        const long Bias = 1 << 30;
        Vector<long> bits = default;
        int lanes = Vector<long>.Count;
        int i = 0;
        for (; i <= cells.Length - (2 * lanes); i += 2 * lanes)
        {
            Vector<long> low = new(cells[i..]);
            Vector<long> high = new(cells[(i + lanes)..]);
            bits |= (low + new Vector<long>(Bias)) | (high + new Vector<long>(Bias));
            Vector.Narrow(low, high).CopyTo(narrow[i..]);
        }

        for (; i < cells.Length; i++)
        {
            bits = bits | new Vector<long>(cells[i] + Bias);
            narrow[i] = (int)cells[i];
        }

        return bits >>> 31 == Vector<long>.Zero;
    }

    private static Vector<uint> Offsets(ReadOnlySpan<int> cells, int least)
    {
        var values = new Vector<int>(cells);
        return Vector.AsVectorUInt32(
            (values - new Vector<int>(least)) | Vector.Equals(values, new Vector<int>(Column.MissingInteger))
        );
    }
}
