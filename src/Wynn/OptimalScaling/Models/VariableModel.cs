using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Models;

/// <summary>What a value that the fit did not see becomes. The numbers are part of the stored format.</summary>
internal enum NewValueRule
{
    Reject = 0,

    /// <summary>Linear between its neighbours, and constant beyond the ends.</summary>
    Interpolate = 1,

    Extrapolate = 2,
}

/// <summary>A fitted transformation as a table.</summary>
/// <param name="Values">At least two, increasing.</param>
/// <param name="Table">Values x copies.</param>
/// <param name="Missing">What a missing cell becomes in each copy.</param>
/// <param name="Structure">Copies x dimensions: the correlations with the scores.</param>
/// <param name="ScoreWeights">Copies x dimensions, or no rows for a supplementary variable.</param>
/// <param name="Keys">The sorted <see cref="RowKeys"/> of cells that were quantified one by one.</param>
/// <param name="KeyedValues">Keys x copies.</param>
internal sealed record VariableModel(
    NewValueRule Rule,
    double[] Values,
    Matrix Table,
    double[] Missing,
    Matrix Structure,
    Matrix ScoreWeights,
    ulong[] Keys,
    Matrix KeyedValues
)
{
    public int Copies => Table.Columns;

    public bool IsActive => ScoreWeights.Rows > 0;

    /// <summary>The transformed value, or NaN if the rule rejects it.</summary>
    public double Evaluate(double value, int copy)
    {
        if (double.IsNaN(value))
        {
            return Missing[copy];
        }

        int upper = 1;
        if (Rule != NewValueRule.Extrapolate)
        {
            int found = Values.AsSpan().BinarySearch(value);
            if (found >= 0 || Rule == NewValueRule.Reject)
            {
                return found >= 0 ? Table[found, copy] : double.NaN;
            }

            upper = Math.Clamp(~found, 1, Values.Length - 1);
            value = Math.Clamp(value, Values[0], Values[^1]);
        }

        double position = new ValueRange(Values[upper - 1], Values[upper]).Position(value);
        return Table[upper - 1, copy] + (position * (Table[upper, copy] - Table[upper - 1, copy]));
    }
}
