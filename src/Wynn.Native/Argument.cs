using System.Runtime.InteropServices;
using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.Native;

/// <summary>A caller's value, checked as it is read. Arrays are viewed in place.</summary>
internal readonly unsafe partial struct Argument(string name, Value value)
{
    public string Key => name;

    /// <summary>What the caller calls it.</summary>
    public string Name => Named.Key(name);

    public bool IsText => value.Kind == Kind.Text;

    public bool IsList => value.Kind == Kind.List;

    /// <summary>Whether an argument that may also be a vector is to be read with <see cref="AsMatrix{T}"/>.</summary>
    public bool IsMatrix => value.Kind == Kind.Matrix;

    public bool IsComplex => value.Kind == Kind.Complex;

    /// <summary>The number of entries when it is read as one per column.</summary>
    public int Count => value.Kind is Kind.Number or Kind.Text ? 1 : Length(value.Rows);

    /// <summary>Entry i of a list or vector; a single value stands for every i.</summary>
    public Argument this[int index] =>
        value.Kind switch
        {
            Kind.List => new(name, ((Value*)value.Data)[Count == 1 ? 0 : index]),
            Kind.Vector or Kind.Integers => new(
                name,
                new Value { Kind = Kind.Number, Number = Entry(Count == 1 ? 0 : index) }
            ),
            _ => this,
        };

    public double AsNumber() =>
        value.Kind switch
        {
            Kind.Number => value.Number,
            Kind.Vector or Kind.Integers when Count == 1 => Entry(0),
            _ => throw Wrong("one number"),
        };

    public long AsWhole(double limit)
    {
        double number = AsNumber();
        return double.IsInteger(number) && Math.Abs(number) <= limit
            ? (long)number
            : throw new InputException($"{Name} is {number}; give a whole number no larger than {limit}");
    }

    public int AsInteger() => (int)AsWhole(int.MaxValue);

    public bool AsFlag() => AsNumber() is var number and (0 or 1) ? number == 1 : throw Wrong("true or false (1 or 0)");

    public string AsText() =>
        value.Kind != Kind.Text
            ? throw Wrong("one string")
            : Marshal.PtrToStringUTF8((nint)value.Data) ?? throw NullData();

    /// <summary>A list of named values, to be read like a call's arguments.</summary>
    public Arguments AsFields() => IsList ? new((Value*)value.Data, Count) : throw Wrong("a list of named values");

    public string[] AsTexts() => IsText ? [AsText()] : AsEach(entry => entry.AsText());

    /// <param name="column">Named in the error, if the choice is for one.</param>
    public T AsChoice<T>((string Text, T Choice)[] choices, string? column = null)
    {
        string text = AsText();
        int index = Array.FindIndex(choices, choice => choice.Text == text);
        return index >= 0
            ? choices[index].Choice
            : throw new InputException(
                $"{Name} is '{text}'{(column is null ? "" : $" for column '{column}'")}; give one of "
                    + string.Join(", ", choices.Select(choice => $"'{choice.Text}'"))
            );
    }

    public ReadOnlyMemory<double> AsVector() =>
        value.Kind == Kind.Vector ? View<double>(0, Count) : throw Wrong("a vector of doubles");

    /// <summary>A number, or each entry of a vector or list.</summary>
    public T[] AsEach<T>(Func<Argument, T> read)
    {
        Argument self = this;
        return value.Kind is Kind.Number or Kind.Vector or Kind.Integers or Kind.List
            ? [.. Enumerable.Range(0, Count).Select(index => read(self[index]))]
            : throw Wrong("a number or a vector");
    }

    /// <typeparam name="T">Complex for a complex matrix, else double.</typeparam>
    public (ReadOnlyMemory<T> Entries, int Rows, int Columns) AsMatrix<T>()
        where T : unmanaged =>
        value.Kind == (typeof(T) == typeof(double) ? Kind.Matrix : Kind.Complex)
            ? (
                View<T>(0, Length((double)Length(value.Rows) * Length(value.Columns))),
                (int)value.Rows,
                (int)value.Columns
            )
            : throw Wrong(typeof(T) == typeof(double) ? "a real matrix" : "a complex matrix");

    public Memory<double> AsOutput(int rows) =>
        value.Kind == Kind.Output && value.Rows == rows
            ? View<double>(0, Length((double)Length(value.Rows) * Length(value.Columns)))
            : throw Wrong($"an output matrix with {rows} rows");

    public Table AsTable()
    {
        int count =
            value.Kind == Kind.List ? Count
            : value.Kind == Kind.Matrix ? Length(value.Columns)
            : throw Wrong("a matrix or a list of columns");
        var columns = new Column[count];
        for (int j = 0; j < count; j++)
        {
            columns[j] =
                value.Kind == Kind.Matrix
                    ? new Column($"{j + 1}", View<double>((long)j * Count, Count))
                    : AsColumn(((Value*)value.Data)[j], j);
        }

        return new Table(columns);
    }

    private static Column AsColumn(Value column, int index)
    {
        string name = Marshal.PtrToStringUTF8((nint)column.Name) ?? $"{index + 1}";
        var argument = new Argument($"column '{name}'", column);
        return column.Kind switch
        {
            Kind.Integers => new Column(name, argument.View<int>(0, argument.Count)),
            Kind.Integers8 => new Column(name, argument.View<sbyte>(0, argument.Count)),
            Kind.List => argument.AsCodedColumn(name),
            Kind.Integers16 => Column.OfShorts(name, argument.View<short>(0, argument.Count)),
            Kind.Integers64 => new Column(name, argument.View<long>(0, argument.Count)),
            _ => new Column(name, argument.AsVector()),
        };
    }

    private double Entry(int index) =>
        value.Kind == Kind.Vector ? ((double*)value.Data)[index]
        : ((int*)value.Data)[index] is var whole and not Column.MissingInteger ? whole
        : double.NaN;

    private Memory<T> View<T>(long start, int length)
        where T : unmanaged => new NativeMemoryView<T>((T*)value.Data + start, length).Memory;

    private int Length(double size) =>
        size is < 0 or > int.MaxValue
            ? throw new InputException($"{Name} has size {size}; give a size from 0 to {int.MaxValue}")
        : size > 0 && value.Data == null ? throw NullData()
        : (int)size;

    private InputException Wrong(string expected) => new($"{Name} must be {expected}");

    private InputException NullData() => new($"{Name} has a null data pointer; point it at the values");
}
