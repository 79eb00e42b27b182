using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>
/// The mean and the principal axes of some samples. If the samples are a table's columns, each has a level of its own
/// instead of a common mean: the constant vector is then no axis, and every precision matrix ignores it.
/// </summary>
internal sealed class Eigenbasis
{
    private readonly bool hasOwnLevels;
    private readonly Blas blas;
    private readonly Panel axes;
    private readonly Panel scaled;
    private readonly Func<double[]> decompose;

    public Eigenbasis(int length, bool hasOwnLevels, Blas blas, Arena arena)
    {
        this.hasOwnLevels = hasOwnLevels;
        this.blas = blas;
        axes = Panel.Allocate(arena, length, length);
        scaled = Panel.Allocate(arena, length, length);
        decompose = blas.PrepareDecomposition(axes, wantsVectors: true);
        Mean = new double[axes.Width];
        Values = new double[length - (hasOwnLevels ? 1 : 0)];
    }

    /// <summary>Padded like a panel's row.</summary>
    public double[] Mean { get; }

    /// <summary>The variances along the axes, decreasing.</summary>
    public double[] Values { get; }

    public ReadOnlySpan<double> Axis(int s) => axes[axes.Rows - 1 - s];

    public void Set(Moments moments)
    {
        Vectors.Scale(hasOwnLevels ? 0 : 1.0 / moments.Count, moments.Totals, Mean);
        for (int j = 0; j < axes.Rows; j++)
        {
            // (sum of z z' - n mean mean') / (n - 1)
            Span<double> row = axes[j];
            moments.Products[j].CopyTo(row);
            Vectors.AddScaled(-moments.Count * Mean[j], Mean, row);
            Vectors.Scale(1.0 / (moments.Count - 1), row, row);
        }

        if (hasOwnLevels)
        {
            SinkConstantVector();
        }

        double[] increasing = decompose();
        for (int s = 0; s < Values.Length; s++)
        {
            Values[s] = Math.Max(increasing[^(s + 1)], 0);
        }
    }

    /// <summary>P = the sum of axis axis' / variance.</summary>
    public void GetPrecision(ReadOnlySpan<double> variances, Panel precision)
    {
        for (int s = 0; s < variances.Length; s++)
        {
            Vectors.Scale(1 / Math.Sqrt(variances[s]), Axis(s), scaled[s]);
        }

        precision.Span.Clear();
        blas.AddGram(scaled.Slice(0, variances.Length), precision);
        precision.MirrorLowerTriangle();
    }

    // S = H S H - 1 1', where H centres: the constant vector then has the lowest eigenvalue, by far.
    private void SinkConstantVector()
    {
        axes.MirrorLowerTriangle();
        int length = axes.Rows;
        double[] means = new double[length];
        for (int j = 0; j < length; j++)
        {
            Vectors.AddScaled(1.0 / length, axes[j], means);
        }

        double grandMean = means.Average();
        for (int j = 0; j < length; j++)
        {
            for (int k = 0; k <= j; k++)
            {
                axes[j, k] += grandMean - means[j] - means[k] - 1;
            }
        }
    }
}
