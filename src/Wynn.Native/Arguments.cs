using System.Runtime.InteropServices;
using Wynn.Runtime;

namespace Wynn.Native;

/// <summary>A call's arguments by name. One that nothing reads is a mistake of the caller's.</summary>
internal sealed unsafe class Arguments
{
    private readonly Dictionary<string, Value> unread = [];
    private readonly List<string> known = [];

    public Arguments(Value* values, long count)
    {
        if (count < 0 || (count > 0 && values == null))
        {
            throw new InputException(
                $"arguments is a null pointer or count is negative ({count}); "
                    + "pass an array of wynn_value and its length"
            );
        }

        for (long i = 0; i < count; i++)
        {
            string name = Marshal.PtrToStringUTF8((nint)values[i].Name)
                ?? throw new InputException($"argument {i + 1} has a null name; name every argument");
            if (!unread.TryAdd(name, values[i]))
            {
                throw new InputException($"{name} is given twice; give it once");
            }
        }
    }

    public Argument? Optional(string name)
    {
        known.Add(name);
        return unread.Remove(name, out Value value) ? new Argument(name, value) : null;
    }

    public bool Has(string name) => unread.ContainsKey(name);

    public Argument Required(string name) =>
        Optional(name) ?? throw new InputException($"{Named.Key(name)} is required");

    /// <summary>An argument with one entry for all columns or one for each.</summary>
    public Argument? PerColumn(string name, int columns) =>
        Optional(name) is not { } argument ? null
        : argument.Count == 1 || argument.Count == columns ? argument
        : throw new InputException(
            $"{argument.Name} has {argument.Count} entries but {Named.Data} has {columns} columns; "
                + "give one, or one per column"
        );

    public double Number(string name, double fallback) => Optional(name)?.AsNumber() ?? fallback;

    public double[]? Numbers(string name) => Optional(name)?.AsEach(entry => entry.AsNumber());

    public int Integer(string name, int fallback) => Optional(name)?.AsInteger() ?? fallback;

    public long Seed(string name, long fallback) => Optional(name)?.AsWhole(1L << 53) ?? fallback;

    public bool Flag(string name) => Optional(name)?.AsFlag() ?? false;

    /// <summary>The first choice is the default.</summary>
    public T Choice<T>(string name, params (string Text, T Choice)[] choices) =>
        Optional(name) is { } argument ? argument.AsChoice(choices) : choices[0].Choice;

    public Dictionary<string, string> RemainingTexts() =>
        unread.ToDictionary(entry => entry.Key, entry => new Argument(entry.Key, entry.Value).AsText());

    public void RequireAllRead()
    {
        if (unread.Count > 0)
        {
            throw new InputException(
                $"{unread.Keys.First()} is not an argument here; the arguments are {string.Join(", ", known)}"
            );
        }
    }
}
