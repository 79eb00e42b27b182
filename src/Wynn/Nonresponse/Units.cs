using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>The checked sample. Covariates hold an intercept and then the standardised auxiliaries, a row per unit.</summary>
internal sealed class Units
{
    public Units(SurveySample sample, Arena arena)
    {
        (Values, Columns) = (sample.Values.ToArray(), sample.Auxiliaries.Columns.Count + 1);
        InputException.ThrowUnless(
            sample.Auxiliaries.Rows == Count,
            $"auxiliaries has {sample.Auxiliaries.Rows} rows but the response has {Count}; give a row per unit"
        );
        InputException.ThrowUnless(
            !Values.Any(value => Math.Abs(value) > 1e100),
            "the response has an infinite or far too large value; correct it, or mark the unit missing"
        );
        Respondents = [.. Enumerable.Range(0, Count).Where(Responds)];
        InputException.ThrowUnless(
            Respondents.Length > 0,
            "no one responded: the response is missing in every row, so there is nothing to weight"
        );

        ReadOnlySpan<double> inclusion = sample.Inclusion.Span;
        InputException.ThrowUnless(
            inclusion.IsEmpty || inclusion.Length == Count,
            $"pik has {inclusion.Length} entries; give one for each of the {Count} rows"
        );
        BaseWeights = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            Cancellation.CheckAt(i);
            BaseWeights[i] =
                inclusion.IsEmpty ? 1
                : inclusion[i] is > 1e-100 and <= 1 ? 1 / inclusion[i]
                : throw new InputException(
                    $"pik is {inclusion[i]} in row {i + 1}; give inclusion probabilities above 0 and at most 1, not weights"
                );
        }

        Covariates = Panel.Allocate(arena, Count, Columns);
        Buffer<double> column = arena.Doubles(Count);
        for (int j = 0; j < Columns; j++)
        {
            if (j == 0)
            {
                column.Span.Fill(1);
            }
            else
            {
                Standardize(sample.Auxiliaries.Columns[j - 1], column);
            }

            for (int i = 0; i < Count; i++)
            {
                Cancellation.CheckAt(i);
                Covariates[i, j] = column[i];
            }
        }
    }

    public double[] Values { get; }

    public double[] BaseWeights { get; }

    public int[] Respondents { get; }

    public Panel Covariates { get; }

    public int Columns { get; }

    public int Count => Values.Length;

    public bool Responds(int unit) => !double.IsNaN(Values[unit]);

    private static void Standardize(Column auxiliary, Span<double> column)
    {
        ReadOnlySpan<double> values = auxiliary.Read(0, column);
        for (int i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) < 1e100))
            {
                throw auxiliary.Error(
                    $"is missing or infinite in row {i + 1}; an auxiliary must be known for every unit, so impute or drop it"
                );
            }
        }

        // Measured from the first row, a constant column is exactly zero.
        TensorPrimitives.Subtract(values, values[0], column);
        TensorPrimitives.Subtract(column, TensorPrimitives.Average<double>(column), column);
        Vectors.Normalize(column);
        Vectors.Scale(Math.Sqrt(column.Length), column, column);
    }
}
