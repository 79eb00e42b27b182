using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.LinearAlgebra;

namespace Wynn.OptimalScaling.Models;

/// <summary>
/// The stored form of a model, described in docs/architecture.md. Read must go on accepting every released version.
/// </summary>
internal static class ModelFormat
{
    // Version 2 appends the rules that cells are read by. A model without any is still written as version 1.
    public const int Version = 2;

    public static double[] Write(NonlinearPcaModel model)
    {
        List<double> stored =
        [
            model.Rules.Length > 0 ? 2 : 1,
            model.Dimensions,
            model.Variables.Length,
            model.IsPassive ? 1 : 0,
            .. model.ScoreOffsets,
        ];

        // Growing the list would copy a large model several times.
        long size = model.Variables.Sum(own =>
            5
            + ((own.Values.Length + own.Keys.Length + 1L) * (own.Copies + 1))
            + own.Keys.Length
            + (2L * own.Structure.Data.Length)
        );
        stored.EnsureCapacity((int)Math.Min(stored.Count + size, Array.MaxLength));
        foreach (VariableModel variable in model.Variables)
        {
            stored.AddRange(
                (int)variable.Rule,
                variable.IsActive ? 1 : 0,
                variable.Copies,
                variable.Values.Length,
                variable.Keys.Length
            );
            foreach (
                double[] part in (double[][])
                    [
                        variable.Values,
                        variable.Table.Data,
                        variable.Missing,
                        variable.Structure.Data,
                        variable.ScoreWeights.Data,
                        variable.KeyedValues.Data,
                    ]
            )
            {
                stored.AddRange(part);
            }

            foreach (ulong key in variable.Keys)
            {
                stored.AddRange(key >> 32, key & uint.MaxValue);
            }
        }

        foreach (CellRule rule in model.Rules)
        {
            stored.AddRange([rule.NaValues.Length, .. rule.NaValues, rule.Blank is null ? 0 : 1, rule.Blank ?? 0]);
        }

        return [.. stored];
    }

    public static NonlinearPcaModel Read(ReadOnlySpan<double> stored)
    {
        var reader = new Reader(stored);
        int version = reader.Count(1, int.MaxValue);
        if (version > Version)
        {
            throw new InputException(
                $"model has format version {version}, but this release reads up to {Version}; upgrade wynn"
            );
        }

        int dimensions = reader.Count(1, stored.Length);
        var variables = new VariableModel[reader.Count(1, stored.Length)];
        bool isPassive = reader.Count(0, 1) == 1;
        double[] scoreOffsets = reader.Matrix(dimensions, 1).Data;
        for (int j = 0; j < variables.Length; j++)
        {
            variables[j] = ReadVariable(ref reader, dimensions);
        }

        var rules = new CellRule[version >= 2 ? variables.Length : 0];
        for (int j = 0; j < rules.Length; j++)
        {
            double[] naValues = reader.Matrix(reader.Count(0, stored.Length), 1).Data;
            bool hasBlank = reader.Count(0, 1) == 1;
            double blank = reader.Matrix(1, 1)[0, 0];
            rules[j] = new CellRule(naValues, hasBlank ? blank : null);
        }

        return reader.IsAtEnd ? new NonlinearPcaModel(variables, scoreOffsets, isPassive).With(rules) : throw Damaged();
    }

    private static VariableModel ReadVariable(ref Reader reader, int dimensions)
    {
        var rule = (NewValueRule)reader.Count(0, 2);
        bool active = reader.Count(0, 1) == 1;
        int copies = reader.Count(1, int.MaxValue);
        int count = reader.Count(2, int.MaxValue);
        int keyCount = reader.Count(0, int.MaxValue);
        double[] values = reader.Matrix(count, 1).Data;
        Matrix table = reader.Matrix(count, copies);
        double[] missing = reader.Matrix(copies, 1).Data;
        Matrix structure = reader.Matrix(copies, dimensions);
        Matrix weights = reader.Matrix(active ? copies : 0, dimensions);
        Matrix keyedValues = reader.Matrix(keyCount, copies);
        Matrix halves = reader.Matrix(2, keyCount);
        ulong[] keys =
        [
            .. Enumerable.Range(0, keyCount).Select(k => ((ulong)halves[0, k] << 32) | (ulong)halves[1, k]),
        ];
        for (int k = 1; k < count; k++)
        {
            if (values[k] <= values[k - 1])
            {
                throw Damaged();
            }
        }

        return new VariableModel(rule, values, table, missing, structure, weights, keys, keyedValues);
    }

    private static InputException Damaged() =>
        new("model is damaged or is not a nonlinear PCA model; pass the model of a fit unchanged");

    private ref struct Reader(ReadOnlySpan<double> stored)
    {
        private ReadOnlySpan<double> rest = stored;

        public readonly bool IsAtEnd => rest.IsEmpty;

        public int Count(int least, int most)
        {
            double value = Take(1)[0];
            return double.IsInteger(value) && value >= least && value <= most ? (int)value : throw Damaged();
        }

        public Matrix Matrix(int rows, int columns) => new(rows, columns, [.. Take((long)rows * columns)]);

        private ReadOnlySpan<double> Take(long count)
        {
            ReadOnlySpan<double> taken = count <= rest.Length ? rest[..(int)count] : throw Damaged();
            rest = rest[taken.Length..];
            return taken.IsEmpty || TensorPrimitives.IsFiniteAll(taken) ? taken : throw Damaged();
        }
    }
}
