using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Native;

/// <summary>
/// Named results: numbers, flags, strings, vectors, matrices, further fields or lists of these. Null ones are left out.
/// </summary>
internal sealed class Fields : List<(string? Name, object Value)>
{
    public void Add(string? name, object? value)
    {
        if (value is not null)
        {
            Add((name, value));
        }
    }

    public static Fields Unnamed(IEnumerable<object> values) => [.. values.Select(value => ((string?)null, value))];
}

/// <summary>A column-major matrix of double or Complex as a result.</summary>
internal sealed record Shaped<T>(ReadOnlyMemory<T> Entries, int Rows);

/// <summary>
/// Lays a result out in one block from malloc, so that the loader can free it without the core, even after a fork.
/// </summary>
internal sealed unsafe class ResultWriter(byte* block)
{
    private long used;

    public static Value* Write(Fields result)
    {
        // The first pass has no block and only measures.
        var measure = new ResultWriter(null);
        measure.PutList([(null, result)]);
        byte* memory = (byte*)NativeMemory.Alloc((nuint)measure.used);
        try
        {
            return new ResultWriter(memory).PutList([(null, result)]);
        }
        catch
        {
            NativeMemory.Free(memory);
            throw;
        }
    }

    private Value* PutList(Fields fields)
    {
        var values = (Value*)Reserve((long)fields.Count * sizeof(Value));
        for (int i = 0; i < fields.Count; i++)
        {
            Value value = Put(fields[i].Value);
            value.Name = fields[i].Name is { } name ? PutText(name) : null;
            if (block != null)
            {
                values[i] = value;
            }
        }

        return values;
    }

    private Value Put(object content) =>
        content switch
        {
            double number => new() { Kind = Kind.Number, Number = number },
            int whole => new() { Kind = Kind.Number, Number = whole },
            bool flag => new() { Kind = Kind.Number, Number = flag ? 1 : 0 },
            string text => new() { Kind = Kind.Text, Data = PutText(text) },
            double[] vector => new()
            {
                Kind = Kind.Vector,
                Rows = vector.Length,
                Columns = 1,
                Data = PutDoubles(vector),
            },
            Matrix matrix => new()
            {
                Kind = Kind.Matrix,
                Rows = matrix.Rows,
                Columns = matrix.Columns,
                Data = PutDoubles(matrix.Entries),
            },
            Shaped<double> real => new()
            {
                Kind = Kind.Matrix,
                Rows = real.Rows,
                Columns = real.Entries.Length / real.Rows,
                Data = PutDoubles(real.Entries.Span),
            },
            Shaped<Complex> complex => new()
            {
                Kind = Kind.Complex,
                Rows = complex.Rows,
                Columns = complex.Entries.Length / complex.Rows,
                Data = PutDoubles(Scalar.Reals(complex.Entries.Span)),
            },
            Fields fields => new()
            {
                Kind = Kind.List,
                Rows = fields.Count,
                Columns = 1,
                Data = PutList(fields),
            },
            _ => throw new ArgumentException($"a result cannot hold a {content.GetType().Name}"),
        };

    private byte* PutText(string text)
    {
        int length = Encoding.UTF8.GetByteCount(text);
        byte* place = Reserve(length + 1);
        if (block != null)
        {
            place[Encoding.UTF8.GetBytes(text, new Span<byte>(place, length))] = 0;
        }

        return place;
    }

    private byte* PutDoubles(ReadOnlySpan<double> numbers)
    {
        byte* place = Reserve((long)numbers.Length * sizeof(double));
        for (var next = (double*)place; block != null && !numbers.IsEmpty; )
        {
            int count = Math.Min(numbers.Length, 1 << 20);
            Cancellation.Check(count);
            numbers[..count].CopyTo(new Span<double>(next, count));
            numbers = numbers[count..];
            next += count;
        }

        return place;
    }

    private byte* Reserve(long bytes)
    {
        byte* place = block + used;
        used += (bytes + 7) & ~7L;
        return place;
    }
}
