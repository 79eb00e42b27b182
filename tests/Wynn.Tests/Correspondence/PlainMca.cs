using Wynn.Correspondence;

namespace Wynn.Tests;

/// <summary>Multiple correspondence analysis by its definitions, on the whole indicator matrix.</summary>
internal sealed class PlainMca
{
    private readonly double[] masses;

    /// <param name="isKept">For each category of the columns that are not numeric.</param>
    public PlainMca(double[][] columns, McaRole[] roles, double[] weights, IReadOnlyList<bool> isKept)
    {
        masses = [.. weights.Select(weight => weight / weights.Sum())];
        Categories =
        [
            .. Enumerable
                .Range(0, columns.Length)
                .Where(j => roles[j] != McaRole.Numeric)
                .SelectMany(j =>
                    columns[j]
                        .Distinct()
                        .OrderBy(value => double.IsNaN(value) ? double.MaxValue : value)
                        .Select(value => (j, columns[j].Select(cell => cell.Equals(value) ? 1.0 : 0).ToArray()))
                ),
        ];
        var kept = Categories.Where((_, k) => isKept[k]).ToArray();
        Active = roles.Count(role => role == McaRole.Active);
        double[] shares = [.. kept.Select(category => Mean(category.Indicator))];
        Profiles = Dense.Build.Dense(masses.Length, kept.Length, (i, k) =>
            (kept[k].Indicator[i] - shares[k]) / Math.Sqrt(Active * shares[k])
        );
        Cross = Profiles.TransposeThisAndMultiply(Profiles.MapIndexed((i, _, entry) => masses[i] * entry));
        Between = Cross
            .EnumerateIndexed()
            .Where(e => kept[e.Item1].Column != kept[e.Item2].Column)
            .Sum(e => e.Item3 * e.Item3);
    }

    public (int Column, double[] Indicator)[] Categories { get; }

    public int Active { get; }

    public Dense Profiles { get; }

    public Dense Cross { get; }

    /// <summary>The squares of the entries of Cross that are between two columns.</summary>
    public double Between { get; }

    public double Mean(IEnumerable<double> values) => values.Zip(masses, (value, mass) => value * mass).Sum();

    public double Covariance(double[] x, double[] y) => Mean(x.Zip(y, (a, b) => a * b)) - (Mean(x) * Mean(y));

    public double Correlation(double[] x, double[] y) =>
        Covariance(x, y) / Math.Sqrt(Covariance(x, x) * Covariance(y, y));
}
