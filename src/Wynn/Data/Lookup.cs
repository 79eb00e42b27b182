using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Wynn.Data;

/// <summary>
/// What the codes of a factor or categorical stand for: code first + k is values[k], and a lower one is missing.
/// </summary>
internal sealed class Lookup
{
    // A table of this length fits two registers as integers, and one as bytes.
    private const int ShortTable = 16;

    private readonly string column;
    private readonly int first;
    private readonly int count;

    // Both tables have the missing cell at the place after the last value.
    private readonly double[] values;
    private readonly int[]? integers;
    private readonly int least = int.MaxValue;
    private readonly int greatest = int.MinValue;

    public Lookup(string column, ReadOnlySpan<double> given, int first)
    {
        InputException.ThrowUnless(first is 0 or 1, $"first_code of column '{column}' is {first}; give 0 or 1");
        this.column = column;
        this.first = first;
        count = given.Length;
        values = [.. given, double.NaN];
        if (Array.TrueForAll(values, value => double.IsNaN(value) || IsInteger(value)))
        {
            integers = new int[Math.Max(values.Length, ShortTable)];
            for (int k = 0; k < values.Length; k++)
            {
                integers[k] = double.IsNaN(values[k]) ? Column.MissingInteger : (int)values[k];
            }

            SmallIntegers.Widen(integers.AsSpan(0, count), ref least, ref greatest);
        }
    }

    /// <summary>The least and greatest value, if all are whole and their offsets fit a byte.</summary>
    public (int Least, int Greatest)? SmallRange =>
        least <= greatest && (long)greatest - least < SmallIntegers.Missing ? (least, greatest) : null;

    public void ToValues(ReadOnlySpan<int> codes, Span<double> cells)
    {
        for (int i = 0; i < codes.Length; i++)
        {
            cells[i] = values[PlaceOf(codes[i])];
        }
    }

    /// <summary>False if a value is not whole. The cells may take the place of the codes.</summary>
    public bool TryToIntegers(ReadOnlySpan<int> codes, Span<int> cells)
    {
        if (integers is null)
        {
            return false;
        }

        int done = Avx2.IsSupported && count < ShortTable ? ToIntegersInRegisters(integers, codes, cells) : 0;
        for (int i = done; i < codes.Length; i++)
        {
            cells[i] = integers[PlaceOf(codes[i])];
        }

        return true;
    }

    /// <summary>
    /// Like <see cref="SmallIntegers.ToOffsets"/>, a register of codes at a time. False unless the values are few,
    /// whole, and all from <paramref name="low"/> to <paramref name="high"/>.
    /// </summary>
    public bool TryToOffsets(ReadOnlySpan<sbyte> codes, int low, int high, Span<byte> offsets)
    {
        if (integers is null || count >= ShortTable || least < low || greatest > high)
        {
            return false;
        }

        Span<byte> table = stackalloc byte[ShortTable];
        SmallIntegers.ToOffsets(integers, low, table);
        var shuffled = Vector128.Create<byte>(table);
        var firstCode = Vector128.Create((sbyte)first);
        var lastCode = Vector128.Create((sbyte)(first + count - 1));
        var missingPlace = Vector128.Create((byte)count);
        int lanes = Vector128<byte>.Count;
        int i = 0;
        for (; i <= codes.Length - lanes; i += lanes)
        {
            var code = Vector128.Create(codes.Slice(i, lanes));
            if (Vector128.GreaterThanAny(code, lastCode))
            {
                break;
            }

            Vector128<byte> place = Vector128.Min((code - firstCode).AsByte(), missingPlace);
            Vector128.ShuffleNative(shuffled, place).CopyTo(offsets.Slice(i, lanes));
        }

        for (; i < codes.Length; i++)
        {
            offsets[i] = table[PlaceOf(codes[i])];
        }

        return true;
    }

    private static bool IsInteger(double value) => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue;

    /// <summary>Returns the number of cells done. It stops before a code that has no value.</summary>
    private int ToIntegersInRegisters(ReadOnlySpan<int> table, ReadOnlySpan<int> codes, Span<int> cells)
    {
        int lanes = Vector256<int>.Count;
        var lowTable = Vector256.Create(table);
        var highTable = Vector256.Create(table[lanes..]);
        var firstCode = Vector256.Create(first);
        var lastCode = Vector256.Create(first + count - 1);
        var missingPlace = Vector256.Create((uint)count);
        int i = 0;
        for (; i <= codes.Length - lanes; i += lanes)
        {
            var code = Vector256.Create(codes.Slice(i, lanes));
            if (Vector256.GreaterThanAny(code, lastCode))
            {
                break;
            }

            // Without its sign, a place below zero is a large one.
            Vector256<int> place = Vector256.Min((code - firstCode).AsUInt32(), missingPlace).AsInt32();
            Vector256<int> isHigh = Vector256.GreaterThan(place, Vector256.Create(lanes - 1));
            Vector256
                .ConditionalSelect(isHigh, Avx2.PermuteVar8x32(highTable, place), Avx2.PermuteVar8x32(lowTable, place))
                .CopyTo(cells.Slice(i, lanes));
        }

        return i;
    }

    private int PlaceOf(int code) =>
        code < first + count ? (int)Math.Min((uint)(code - first), (uint)count) : throw NoValue(code);

    private InputException NoValue(int code) =>
        new($"column '{column}' has the code {code} but {count} values from code {first}; give a value for each code");
}
