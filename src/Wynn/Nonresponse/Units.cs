using MathNet.Numerics.Statistics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <param name="Resolution">The usual step between its values, or 0 if it has very many.</param>
internal readonly record struct NumericCovariate(int Column, double Resolution);

/// <summary>
/// The checked sample. A row of Covariates holds an intercept and the auxiliaries, scaled for distances: a number or a
/// factor of two levels is standardised, and the indicator of a level with share p is divided by sqrt(p). Two levels
/// then lie 1 / p + 1 / p' apart in squared distance. The indicators of first levels come last, as no regression needs
/// them.
/// </summary>
internal sealed class Units
{
    private const int ManyValues = 200;

    public Units(SurveySample sample, Arena arena)
    {
        Values = sample.Values.ToArray();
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

        Buffer<double> scratch = arena.Doubles(Count);
        Design = new SamplingDesign(sample, scratch);
        Auxiliaries = Auxiliary.Read(sample, scratch);
        Columns = 1 + Auxiliaries.Sum(auxiliary => auxiliary.Factor?.Count - 1 ?? 1);
        Coordinates = Columns + Auxiliaries.Count(auxiliary => auxiliary.Factor?.Count > 2);
        Covariates = Panel.Allocate(arena, Count, Coordinates);
        Numeric = FillCovariates(scratch);
    }

    public double[] Values { get; }

    public SamplingDesign Design { get; }

    public double[] BaseWeights => Design.Weights;

    public int[] Respondents { get; }

    public List<Auxiliary> Auxiliaries { get; }

    public Panel Covariates { get; }

    /// <summary>How many of the covariates enter a regression.</summary>
    public int Columns { get; }

    /// <summary>How many of the covariates enter a distance: all.</summary>
    public int Coordinates { get; }

    /// <summary>The covariates that are not of a factor.</summary>
    public NumericCovariate[] Numeric { get; }

    public int Count => Values.Length;

    public bool Responds(int unit) => !double.IsNaN(Values[unit]);

    private static double Resolution(ReadOnlySpan<double> column)
    {
        double[] values = [.. Auxiliary.Distinct(column, ManyValues).Order()];
        return values.Length < ManyValues ? values.Zip(values.Skip(1), (low, high) => high - low).Median() : 0;
    }

    private NumericCovariate[] FillCovariates(Span<double> scratch)
    {
        var numeric = new List<NumericCovariate>();
        int next = 1;
        int spare = Columns;
        scratch.Fill(1);
        SetColumn(0, scratch);
        foreach (Auxiliary auxiliary in Auxiliaries)
        {
            if (auxiliary.Factor is { } factor)
            {
                for (int level = factor.Count > 2 ? 0 : 1; level < factor.Count; level++)
                {
                    ScaleIndicator(factor, level, scratch);
                    SetColumn(level == 0 ? spare++ : next++, scratch);
                }

                continue;
            }

            Auxiliary.Standardize(auxiliary.Columns[0].Read(0, scratch), scratch);
            numeric.Add(new(next, Resolution(scratch)));
            SetColumn(next++, scratch);
        }

        return [.. numeric];
    }

    private void ScaleIndicator(Factor factor, int level, Span<double> destination)
    {
        for (int unit = 0; unit < Count; unit++)
        {
            destination[unit] = factor.Levels[unit] == level ? 1 : 0;
        }

        double share = (double)destination.Count(1.0) / Count;
        Auxiliary.Standardize(destination, destination);
        Vectors.Scale(factor.Count > 2 ? Math.Sqrt(1 - share) : 1, destination, destination);
    }

    private void SetColumn(int column, ReadOnlySpan<double> values)
    {
        for (int unit = 0; unit < Count; unit++)
        {
            Cancellation.CheckAt(unit);
            Covariates[unit, column] = values[unit];
        }
    }
}
