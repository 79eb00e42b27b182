using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Variables;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>
/// A variable's first transformation beside its values and its ranks, each standardised over the observed cells.
/// </summary>
internal sealed class ObservedShape
{
    public ObservedShape(Variable variable, VariableResult result)
    {
        int count = variable.Cells.Categories;
        Shares = result.Shares[..count];
        ObservedShare = Shares.Sum();
        Values = [.. result.Quantifications.Column(0)[..count]];
        Linear = new double[count];
        Ranks = new double[count];
        double below = 0;
        for (int k = 0; k < count; k++)
        {
            Shares[k] /= ObservedShare;
            Linear[k] = variable.Range.Position(result.CategoryValues[k]);
            Ranks[k] = below + (Shares[k] / 2);
            below += Shares[k];
        }

        Variance = ObservedShare * Standardize(Values);
        Standardize(Linear);
        Standardize(Ranks);
    }

    /// <summary>Of the observed cells; they sum to one.</summary>
    public double[] Shares { get; }

    public double ObservedShare { get; }

    /// <summary>The part of the transformed column's unit variance that lies among the observed cells.</summary>
    public double Variance { get; }

    public double[] Values { get; }

    public double[] Linear { get; }

    /// <summary>The values or the ranks, whichever the transformation is closer to.</summary>
    public double[] Baseline => Fit(Linear) >= Fit(Ranks) ? Linear : Ranks;

    private double[] Ranks { get; }

    private double Fit(double[] baseline)
    {
        double sum = 0;
        for (int k = 0; k < Shares.Length; k++)
        {
            sum += Shares[k] * Values[k] * baseline[k];
        }

        return sum;
    }

    /// <summary>The share of the variance that is between one category and all the others.</summary>
    public double HeldBy(int category, double[] values) =>
        Shares[category] < 1 ? Shares[category] * values[category] * values[category] / (1 - Shares[category]) : 0;

    private double Standardize(double[] values)
    {
        double mean = Vectors.Dot(Shares, values);
        double variance = 0;
        for (int k = 0; k < values.Length; k++)
        {
            values[k] -= mean;
            variance += Shares[k] * values[k] * values[k];
        }

        Vectors.Scale(variance > 1e-20 ? 1 / Math.Sqrt(variance) : 0, values, values);
        return variance;
    }
}
