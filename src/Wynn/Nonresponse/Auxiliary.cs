using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>A variable: a column of numbers, or a factor given by its codes or by several columns.</summary>
/// <param name="Columns">As they were given.</param>
/// <param name="Labels">What the codes 1, 2, ... stand for; empty unless the column was declared a factor.</param>
internal sealed record Auxiliary(Column[] Columns, Factor? Factor, IReadOnlyList<string> Labels)
{
    // Beyond this, a factor with fewer than two units a level is an identifier, and its indicators fill the memory.
    private const int FewLevels = 50;

    public string Name => Columns.Length == 1 ? $"'{Columns[0].Name}'" : $"'{Columns[0].Name}' to '{Columns[^1].Name}'";

    public static List<Auxiliary> Read(SurveySample sample, Span<double> scratch)
    {
        Column[] columns = [.. sample.Auxiliaries.Columns];
        InputException.ThrowUnless(
            sample.Levels.Count == 0 || sample.Levels.Count == columns.Length,
            $"levels has {sample.Levels.Count} entries; give one for each of the {columns.Length} auxiliaries"
        );
        IReadOnlyList<string> LabelsOf(int j) => sample.Levels.Count > 0 ? sample.Levels[j] : [];
        var factors = new Auxiliary?[columns.Length];
        var numeric = new bool[columns.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            ReadOnlySpan<double> values = ReadComplete(columns[j], scratch);
            if (LabelsOf(j).Count > 0)
            {
                factors[j] = new([columns[j]], Declared(columns[j], values, LabelsOf(j).Count), LabelsOf(j));
            }
            else
            {
                numeric[j] = Distinct(values, columns.Length + 2).Count > columns.Length + 1;
            }
        }

        // Dummies and contrasts are sought among the other columns, in their order.
        int[] open = [.. Enumerable.Range(0, columns.Length).Where(j => factors[j] is null && !numeric[j])];
        Column[] candidates = [.. open.Select(j => columns[j])];
        for (int at = 0; at < open.Length; )
        {
            int width = Factor.Recognise(candidates.AsSpan(at), scratch, out Factor? factor);
            numeric[open[at]] = width == 0;
            factors[open[at]] = width == 0 ? null : new(candidates[at..(at + width)], factor, []);
            at += Math.Max(width, 1);
        }

        return
        [
            .. columns.Select((column, j) => numeric[j] ? new([column], null, []) : factors[j]).OfType<Auxiliary>(),
        ];
    }

    /// <summary>The first distinct values, up to a count.</summary>
    public static HashSet<double> Distinct(ReadOnlySpan<double> values, int count)
    {
        var seen = new HashSet<double>();
        for (int i = 0; i < values.Length && seen.Count < count; i++)
        {
            Cancellation.CheckAt(i);
            seen.Add(values[i]);
        }

        return seen;
    }

    /// <summary>To mean 0 and variance 1, or to 0 if constant.</summary>
    public static void Standardize(ReadOnlySpan<double> values, Span<double> destination)
    {
        // Measured from the first row, a constant column is exactly zero.
        TensorPrimitives.Subtract(values, values[0], destination);
        TensorPrimitives.Subtract(destination, TensorPrimitives.Average<double>(destination), destination);
        Vectors.Normalize(destination);
        Vectors.Scale(Math.Sqrt(destination.Length), destination, destination);
    }

    /// <summary>The value of the first column at a level.</summary>
    public double ValueOf(int level) => Columns[0].Read(Factor!.FirstRows[level], new double[1])[0];

    public string Describe(int level) =>
        Labels.Count > 0 ? $"level '{Labels[(int)ValueOf(level) - 1]}' of {Name}"
        : Columns.Length == 1 ? $"level {ValueOf(level)} of {Name}"
        : $"the level of {Name} in row {Factor!.FirstRows[level] + 1}";

    private static ReadOnlySpan<double> ReadComplete(Column column, Span<double> scratch)
    {
        ReadOnlySpan<double> values = column.Read(0, scratch);
        for (int i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) < 1e100))
            {
                throw column.Error(
                    $"is missing or infinite in row {i + 1}; an auxiliary must be known for every unit, "
                        + "so impute or drop it"
                );
            }
        }

        return values;
    }

    private static Factor Declared(Column column, ReadOnlySpan<double> codes, int labels)
    {
        Factor factor = Factor.Constant(codes.Length).Split(codes, Math.Max(FewLevels, codes.Length / 2))
            ?? throw column.Error(
                "has a level for nearly every unit; give it as numbers, merge its levels, or drop it"
            );
        foreach (int row in factor.FirstRows)
        {
            if (!double.IsInteger(codes[row]) || codes[row] < 1 || codes[row] > labels)
            {
                throw column.Error($"is {codes[row]} in row {row + 1}; give its levels as codes from 1 to {labels}");
            }
        }

        return factor;
    }
}
