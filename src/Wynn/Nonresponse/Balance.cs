using MathNet.Numerics.Distributions;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// How far respondents are from the sample in an auxiliary z of variance 1: sum w z / sum w - sum d z / sum d, for the
/// design weights d. Right weights leave only the noise of the response, of variance sum w (w - d) z^2 / (sum w)^2.
/// </summary>
internal sealed class Balance
{
    // In standard deviations: a difference too small to mention, and one too large even if it was there before.
    private const double Negligible = 0.1;
    private const double Gross = 0.4;
    private const double LeastWorsening = 0.02;

    private readonly Units units;
    private readonly List<Difference> differences = [];

    // The rows of the table for each column as it was given.
    private readonly Dictionary<Column, Difference[]> reported = [];

    // By unit: how its share of the weight differs from its share of the sample, and the variance of that share.
    private readonly double[] before;
    private readonly double[] after;
    private readonly double[] noise;

    public Balance(Units units, double[] weights)
    {
        this.units = units;
        double[] design = units.BaseWeights;
        double size = design.Sum();
        double answered = units.Respondents.Sum(unit => design[unit]);
        double weighted = weights.Sum();
        before = new double[units.Count];
        after = new double[units.Count];
        noise = new double[units.Count];
        for (int unit = 0; unit < units.Count; unit++)
        {
            double share = weights[unit] / weighted;
            before[unit] = (units.Responds(unit) ? design[unit] / answered : 0) - (design[unit] / size);
            after[unit] = share - (design[unit] / size);
            noise[unit] = Math.Max(share * after[unit], 0);
        }

        using var arena = new Arena();
        Buffer<double> scratch = arena.Doubles(units.Count);
        units.Auxiliaries.ForEach(auxiliary => Measure(auxiliary, scratch));
    }

    /// <summary>Before and after: a row per column, or per level after the first of a declared factor.</summary>
    public Matrix ToTable(Table auxiliaries)
    {
        Difference[] rows = [.. auxiliaries.Columns.SelectMany(column => reported[column])];
        return Matrix.Create(rows.Length, 2, (row, stage) => stage == 0 ? rows[row].Before : rows[row].After);
    }

    /// <summary>Names the largest difference that the weights worsen or, failing that, leave; or null.</summary>
    public string? Warning()
    {
        double critical = Normal.InvCDF(0, 1, 1 - (0.025 / Math.Max(differences.Count, 1)));
        Difference[] clear =
        [
            .. differences
                .Where(one => Math.Abs(one.After) > Math.Max(Negligible, critical * one.Noise))
                .OrderByDescending(one => Math.Abs(one.After)),
        ];
        Difference? worse = Array.Find(clear, one => Math.Abs(one.After) > Math.Abs(one.Before) + LeastWorsening);
        Difference? named = worse ?? Array.Find(clear, one => Math.Abs(one.After) > Gross);
        return named is null
            ? null
            : $"the weights {(worse is null ? "do not restore" : "worsen")} the balance of {named.Name}: respondents "
                + $"differ from the sample by {named.Before:f2} standard deviations before and {named.After:f2} after; "
                + "try method 'auxiliary', fewer or other groups, or calibration";
    }

    private void Measure(Auxiliary auxiliary, Span<double> scratch)
    {
        Difference[] levels = auxiliary.Factor is null ? [] : OfLevels(auxiliary, auxiliary.Factor);
        if (auxiliary.Labels.Count > 0)
        {
            Difference[] byCode = [.. auxiliary.Labels.Select(label => new Difference(label, 0, 0, 0))];
            for (int level = 0; level < levels.Length; level++)
            {
                byCode[(int)auxiliary.ValueOf(level) - 1] = levels[level];
            }

            reported[auxiliary.Columns[0]] = byCode[Math.Min(1, byCode.Length - 1)..];
        }
        else
        {
            foreach (Column column in auxiliary.Columns)
            {
                reported[column] = [OfColumn(column, scratch)];
            }
        }

        // A level without respondents has its own warning.
        double[] answers = auxiliary.Factor?.Sums(unit => units.Responds(unit) ? 1 : 0) ?? [];
        if (!answers.Contains(0))
        {
            differences.AddRange(auxiliary.Factor is null ? reported[auxiliary.Columns[0]] : levels);
        }
    }

    private Difference OfColumn(Column column, Span<double> scratch)
    {
        Auxiliary.Standardize(column.Read(0, scratch), scratch);
        double variance = 0;
        for (int unit = 0; unit < units.Count; unit++)
        {
            variance += noise[unit] * scratch[unit] * scratch[unit];
        }

        return new($"'{column.Name}'", Vectors.Dot(before, scratch), Vectors.Dot(after, scratch), Math.Sqrt(variance));
    }

    // The indicator of a level with share p has z = (1 - p) / s in it and -p / s outside, where s^2 = p (1 - p).
    private Difference[] OfLevels(Auxiliary auxiliary, Factor factor)
    {
        double[] counts = factor.Sums(_ => 1);
        double[] first = factor.Sums(unit => before[unit]);
        double[] last = factor.Sums(unit => after[unit]);
        double[] inside = factor.Sums(unit => noise[unit]);
        double all = inside.Sum();
        Difference Of(int level)
        {
            double share = counts[level] / units.Count;
            double scale = share < 1 ? 1 / Math.Sqrt(share * (1 - share)) : 0;
            double variance = ((1 - share) * (1 - share) * inside[level]) + (share * share * (all - inside[level]));
            return new(
                auxiliary.Describe(level),
                scale * first[level],
                scale * last[level],
                scale * Math.Sqrt(variance)
            );
        }

        return [.. Enumerable.Range(0, factor.Count).Select(Of)];
    }

    private sealed record Difference(string Name, double Before, double After, double Noise);
}
