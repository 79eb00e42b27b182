using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Wynn.Runtime;

namespace Wynn.Data;

/// <summary>One variable, read in place. NaN or <see cref="MissingInteger"/> marks a missing cell.</summary>
public sealed class Column
{
    /// <summary>The integer that marks a missing cell, as in R.</summary>
    public const int MissingInteger = int.MinValue;

    private readonly ReadOnlyMemory<double> doubles;
    private readonly ReadOnlyMemory<int> integers;
    private readonly ReadOnlyMemory<sbyte> bytes;
    private readonly ReadOnlyMemory<short> shorts;
    private readonly ReadOnlyMemory<long> longs;
    private readonly bool holdsIntegers;

    // If there is one, the integers of up to 32 bits are codes in it.
    private readonly Lookup? lookup;

    /// <summary>Reads the values in place; the name is for messages.</summary>
    public Column(string name, ReadOnlyMemory<double> values)
    {
        Name = name;
        doubles = values;
        Length = values.Length;
    }

    /// <summary>Reads the values in place; the name is for messages.</summary>
    public Column(string name, ReadOnlyMemory<int> values)
    {
        Name = name;
        integers = values;
        Length = values.Length;
        holdsIntegers = true;
    }

    /// <summary>Without missing cells.</summary>
    public Column(string name, ReadOnlyMemory<sbyte> values)
    {
        Name = name;
        bytes = values;
        Length = values.Length;
    }

    /// <summary>Without missing cells.</summary>
    public Column(string name, ReadOnlyMemory<long> values)
    {
        Name = name;
        longs = values;
        Length = values.Length;
    }

    private Column(ReadOnlyMemory<short> values, string name)
    {
        Name = name;
        shorts = values;
        Length = values.Length;
    }

    private Column(Column source, CellRule rule, Lookup? lookup)
        : this(source.Name, source.doubles)
    {
        integers = source.integers;
        bytes = source.bytes;
        shorts = source.shorts;
        longs = source.longs;
        this.lookup = lookup;
        holdsIntegers = source.holdsIntegers;
        Length = source.Length;
        Rule = rule;
    }

    /// <summary>As messages give it.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public int Length { get; }

    internal CellRule Rule { get; } = CellRule.None;

    /// <summary>A short range that holds every cell, if one is known without reading them.</summary>
    internal (int Least, int Greatest)? DeclaredRange => Rule.IsNone ? lookup?.SmallRange : null;

    internal static Column OfShorts(string name, ReadOnlyMemory<short> values) => new(values, name);

    /// <summary>The values that these integers stand for, looked up as they are read.</summary>
    internal Column Through(Lookup values) => new(this, Rule, values);

    /// <summary>The same cells, still in place, read by this rule too.</summary>
    internal Column With(CellRule rule) => rule.IsNone ? this : new(this, Rule.And(rule), lookup);

    internal Column AsStored() => Rule.IsNone ? this : new(this, CellRule.None, lookup);

    internal InputException Error(string problem) => new($"column '{Name}' {problem}");

    /// <summary>
    /// The cells from <paramref name="start"/> as doubles, in place or in <paramref name="scratch"/>, which sets their
    /// number.
    /// </summary>
    internal ReadOnlySpan<double> Read(int start, Span<double> scratch)
    {
        ReadOnlySpan<double> cells = ReadStored(start, scratch);
        if (Rule.IsNone)
        {
            return cells;
        }

        for (int i = 0; i < cells.Length; i++)
        {
            scratch[i] = Rule.Apply(cells[i]);
        }

        return scratch;
    }

    /// <summary>Like <see cref="Read"/> for whole numbers; empty if a cell is not one.</summary>
    internal ReadOnlySpan<int> ReadIntegers(int start, Span<int> scratch) =>
        lookup is null ? Rule.Apply(ReadStoredIntegers(start, scratch), scratch)
        : lookup.TryToIntegers(ReadStoredIntegers(start, scratch), scratch) ? Rule.Apply(scratch, scratch)
        : [];

    /// <summary>A short cut from byte codes to <see cref="SmallIntegers.ToOffsets"/>; false if there is none.</summary>
    internal bool TryLookUpOffsets(int start, int least, int greatest, Span<byte> offsets) =>
        lookup is not null
        && Rule.IsNone
        && !bytes.IsEmpty
        && lookup.TryToOffsets(bytes.Span.Slice(start, offsets.Length), least, greatest, offsets);

    internal Column Select(Buffer<int> rows, Arena arena) => new(SelectStored(rows, arena), Rule, lookup);

    private Span<double> LookUp(Lookup values, int start, Span<double> cells)
    {
        Span<int> codes = stackalloc int[Math.Min(Table.ChunkRows, cells.Length)];
        for (int done = 0; done < cells.Length; done += codes.Length)
        {
            int rows = Math.Min(codes.Length, cells.Length - done);
            values.ToValues(ReadStoredIntegers(start + done, codes[..rows]), cells[done..]);
        }

        return cells;
    }

    private ReadOnlySpan<double> ReadStored(int start, Span<double> scratch)
    {
        if (lookup is not null)
        {
            return LookUp(lookup, start, scratch);
        }

        if (!shorts.IsEmpty)
        {
            TensorPrimitives.ConvertTruncating(shorts.Span.Slice(start, scratch.Length), scratch);
            return scratch;
        }

        if (!bytes.IsEmpty)
        {
            TensorPrimitives.ConvertTruncating(bytes.Span.Slice(start, scratch.Length), scratch);
            return scratch;
        }

        if (!longs.IsEmpty)
        {
            TensorPrimitives.ConvertTruncating(longs.Span.Slice(start, scratch.Length), scratch);
            return scratch;
        }

        if (!holdsIntegers)
        {
            return doubles.Span.Slice(start, scratch.Length);
        }

        ReadOnlySpan<int> cells = integers.Span.Slice(start, scratch.Length);
        for (int i = 0; i < cells.Length; i++)
        {
            scratch[i] = cells[i] == MissingInteger ? double.NaN : cells[i];
        }

        return scratch;
    }

    private unsafe ReadOnlySpan<int> ReadStoredIntegers(int start, Span<int> scratch)
    {
        if (holdsIntegers)
        {
            return integers.Span.Slice(start, scratch.Length);
        }

        if (!bytes.IsEmpty)
        {
            SmallIntegers.FromBytes(bytes.Span.Slice(start, scratch.Length), scratch);
            return scratch;
        }

        if (!shorts.IsEmpty)
        {
            TensorPrimitives.ConvertTruncating(shorts.Span.Slice(start, scratch.Length), scratch);
            return scratch;
        }

        if (!longs.IsEmpty)
        {
            return SmallIntegers.TryNarrow(longs.Span.Slice(start, scratch.Length), scratch) ? scratch : [];
        }

        fixed (double* cells = doubles.Span.Slice(start, scratch.Length))
        fixed (int* whole = scratch)
        {
            int i = 0;
            for (; Avx.IsSupported && i <= scratch.Length - 4; i += 4)
            {
                // The instruction turns NaN into MissingInteger.
                Vector256<double> value = Vector256.Load(cells + i);
                Vector128<int> truncated = Avx.ConvertToVector128Int32WithTruncation(value);
                Vector256<double> exact =
                    Vector256.Equals(Avx.ConvertToVector256Double(truncated), value)
                    & Vector256.GreaterThan(value, Vector256.Create((double)MissingInteger));
                if ((exact | Vector256.IsNaN(value)).ExtractMostSignificantBits() != 15)
                {
                    return [];
                }

                truncated.Store(whole + i);
            }

            for (; i < scratch.Length; i++)
            {
                bool missing = double.IsNaN(cells[i]);
                whole[i] = missing ? MissingInteger : (int)cells[i];
                if (!missing && (whole[i] != cells[i] || whole[i] == MissingInteger))
                {
                    return [];
                }
            }
        }

        return scratch;
    }

    private Column SelectStored(Buffer<int> rows, Arena arena) =>
        holdsIntegers ? new Column(Name, Gather(integers.Span, rows, arena))
        : !bytes.IsEmpty ? new Column(Name, Gather(bytes.Span, rows, arena))
        : !shorts.IsEmpty ? OfShorts(Name, Gather(shorts.Span, rows, arena))
        : !longs.IsEmpty ? new Column(Name, Gather(longs.Span, rows, arena))
        : new Column(Name, Gather(doubles.Span, rows, arena));

    private static unsafe Memory<T> Gather<T>(ReadOnlySpan<T> cells, Buffer<int> rows, Arena arena)
        where T : unmanaged
    {
        Buffer<T> selected = arena.Allocate<T>(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            selected[i] = cells[rows[i]];
        }

        return new NativeMemoryView<T>(selected.Pointer, selected.Length).Memory;
    }
}
