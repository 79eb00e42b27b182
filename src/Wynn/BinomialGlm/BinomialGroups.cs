using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.BinomialGlm;

/// <summary>Successes out of trials, with a column-major matrix of covariates that includes any intercept.</summary>
/// <param name="Trials">Empty if each row is one trial.</param>
public sealed record BinomialData(
    ReadOnlyMemory<double> Covariates,
    int Columns,
    ReadOnlyMemory<double> Successes,
    ReadOnlyMemory<double> Trials = default,
    ReadOnlyMemory<double> Offsets = default
);

/// <summary>The checked groups of a deviance test. Rows that are each all successes or all failures are pooled by covariate pattern.</summary>
internal sealed class BinomialGroups
{
    public BinomialGroups(BinomialData data, Arena arena)
    {
        Validate(data);
        int rows = data.Successes.Length;
        double Trials(int row) => data.Trials.IsEmpty ? 1 : Math.Round(data.Trials.Span[row]);
        double Yes(int row) => Math.Round(data.Successes.Span[row]);
        int[] used = [.. Enumerable.Range(0, rows).Where(row => Trials(row) > 0)];
        WerePooled = used.All(row => Yes(row) == 0 || Yes(row) == Trials(row));
        int[] patterns = WerePooled ? Patterns(data, used) : [.. Enumerable.Range(0, used.Length)],
            firstRows = new int[used.Length == 0 ? 0 : patterns.Max() + 1];
        (Successes, Failures) = (arena.Doubles(firstRows.Length), arena.Doubles(firstRows.Length));
        Buffer<double> offsets = arena.Doubles(data.Offsets.IsEmpty ? 0 : firstRows.Length);
        foreach ((int row, int group) in used.Zip(patterns))
        {
            (Successes[group], Failures[group], firstRows[group]) = (
                Successes[group] + Yes(row),
                Failures[group] + Trials(row) - Yes(row),
                row
            );
        }

        for (int group = 0; group < offsets.Length; group++)
        {
            offsets[group] = data.Offsets.Span[firstRows[group]];
        }

        Design = GlmDesign.Of(
            firstRows.Length,
            data.Columns,
            (group, j) => data.Covariates.Span[(j * rows) + firstRows[group]],
            arena,
            offsets
        );
    }

    public Buffer<double> Successes { get; }

    public Buffer<double> Failures { get; }

    public GlmDesign Design { get; }

    public bool WerePooled { get; }

    public int Count => Successes.Length;

    public static double SaturatedLogLikelihood(ReadOnlySpan<double> successes, ReadOnlySpan<double> failures)
    {
        double sum = 0;
        for (int i = 0; i < successes.Length; i++)
        {
            (double yes, double no) = (successes[i], failures[i]);
            sum += yes > 0 && no > 0 ? (yes * Math.Log(yes / (yes + no))) + (no * Math.Log(no / (yes + no))) : 0;
        }

        return sum;
    }

    public double Trials(int group) => Successes[group] + Failures[group];

    private static void Validate(BinomialData data)
    {
        int rows = data.Successes.Length;
        InputException.ThrowUnless(
            data.Columns >= 0 && data.Covariates.Length == (long)rows * data.Columns,
            $"covariates must have a row for each of the {rows} successes"
        );
        foreach (
            (string name, ReadOnlyMemory<double> values) in (ReadOnlySpan<(string, ReadOnlyMemory<double>)>)
                [
                    ("covariates", data.Covariates),
                    ("successes", data.Successes),
                    ("trials", data.Trials),
                    ("offset", data.Offsets),
                ]
        )
        {
            InputException.ThrowUnless(
                values.IsEmpty || name == "covariates" || values.Length == rows,
                $"{name} has {values.Length} entries; give one for each of the {rows} rows"
            );
            InputException.ThrowUnless(
                values.IsEmpty || TensorPrimitives.IsFiniteAll(values.Span),
                $"{name} has a missing or infinite value; drop that row"
            );
        }

        static bool IsCount(double value) =>
            value is > -1e-6 and < 1e15 && Math.Abs(value - Math.Round(value)) <= 1e-6 + (1e-12 * value);
        for (int i = 0; i < rows; i++)
        {
            (double yes, double trials) = (data.Successes.Span[i], data.Trials.IsEmpty ? 1 : data.Trials.Span[i]);
            if (!IsCount(yes) || !IsCount(trials) || Math.Round(yes) > Math.Round(trials))
            {
                throw new InputException(
                    $"row {i + 1} has {yes} successes in {trials} trials; give whole counts, with proportions weighted by their trials"
                );
            }
        }
    }

    // Values within rounding count as equal: R's poly() gives equal inputs slightly different outputs.
    private static int[] Patterns(BinomialData data, int[] used)
    {
        int rows = data.Successes.Length;
        int[] patterns = new int[used.Length];
        foreach (
            ReadOnlyMemory<double> column in Enumerable
                .Range(0, data.Columns)
                .Select(j => data.Covariates.Slice(j * rows, rows))
                .Append(data.Offsets)
                .Where(column => !column.IsEmpty)
        )
        {
            using var arena = new Arena();
            CodedColumn coded = CodedColumn.Encode(new Column("", column), mustSort: true, arena);
            Buffer<double> values = coded.Values;
            int[] merged = new int[values.Length];
            for (int k = 1; k < values.Length; k++)
            {
                merged[k] =
                    merged[k - 1]
                    + (values[k] - values[k - 1] > (1e-12 * values[values.Length - 1]) - (1e-12 * values[0]) ? 1 : 0);
            }

            Dictionary<(int, int), int> numbers = [];
            for (int k = 0; k < used.Length; k++)
            {
                (int, int) key = (patterns[k], merged[coded.Codes[used[k]]]);
                patterns[k] = numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
            }
        }

        return patterns;
    }
}
