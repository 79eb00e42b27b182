using System.Numerics.Tensors;
using Wynn.Data;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>
/// A stage of sampling and its bootstrap. A stratum of n clusters is resampled m = (n - 1) / v times with replacement,
/// and a cluster drawn c times is multiplied by c n / m. The replicates of a total then have the variance v n s^2,
/// where s^2 is that of the clusters' totals. At the first stage v = 1 - f for the sampling fraction f. Later
/// v = a (1 - f), where a is the product of the earlier fractions over the mean square of the earlier multipliers.
/// </summary>
internal sealed class Stage
{
    private readonly Factor clusters;
    private readonly Stratum[] strata;

    // By cluster: f, and the a of the next stage.
    private readonly double[] fractions;
    private readonly double[] unexplained;

    public Stage(SamplingStage given, Stage? outer, Span<double> scratch)
    {
        int rows = scratch.Length;
        Factor parents = outer?.clusters ?? Factor.Constant(rows);
        Strata = given.Strata is null ? parents : parents.Split(Read(given.Strata, "strata", scratch))!;
        int[] units = [.. Enumerable.Range(0, rows)];
        clusters = given.Clusters is null
            ? new(units, units)
            : Strata.Split(Read(given.Clusters, "clusters", scratch))!;
        int[][] members =
        [
            .. Enumerable.Range(0, clusters.Count).GroupBy(StratumOf).Select(stratum => stratum.ToArray()),
        ];
        int[] drawn = CountDrawn(given.Drawn, members, scratch);
        fractions = ReadFractions(given.Population, drawn, scratch);
        unexplained = new double[clusters.Count];
        strata = [.. members.Select((own, h) => Plan(own, drawn[h], outer?.Unexplained(Strata.FirstRows[h]) ?? 1))];
    }

    public Factor Strata { get; }

    /// <summary>Clusters less strata, where these are resampled; 0 if none are.</summary>
    public double DegreesOfFreedom =>
        Array.FindAll(strata, stratum => stratum.Variance > 0) is [_, ..] resampled
            ? Math.Max(resampled.Sum(stratum => stratum.Clusters.Length - 1), 1)
            : 0;

    /// <summary>The first rows of the strata whose variance one sampled cluster cannot show.</summary>
    public int[] Lonely => [.. Strata.FirstRows.Where((_, h) => strata[h].Size == 1)];

    /// <summary>The sampling fraction, or 0 if it is unknown.</summary>
    public double Fraction(int unit) => fractions[clusters.Levels[unit]];

    /// <summary>The share of the variance within a unit's cluster that the stages up to this one leave out.</summary>
    public double Unexplained(int unit) => unexplained[clusters.Levels[unit]];

    public void Resample(SplitMix random, Span<double> multipliers)
    {
        double[] byCluster = new double[clusters.Count];
        Array.Fill(byCluster, 1);
        foreach (Stratum stratum in strata.Where(stratum => stratum.Variance > 0))
        {
            stratum.Resample(random, byCluster);
        }

        for (int unit = 0; unit < multipliers.Length; unit++)
        {
            multipliers[unit] *= byCluster[clusters.Levels[unit]];
        }
    }

    private static ReadOnlySpan<double> Read(Column column, string name, Span<double> scratch)
    {
        InputException.ThrowUnless(
            column.Length == scratch.Length,
            $"{name} has {column.Length} entries; give one for each of the {scratch.Length} rows"
        );
        ReadOnlySpan<double> values = column.Read(0, scratch);
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new InputException($"{name} is missing or infinite in row {i + 1}; give it for every unit");
            }
        }

        return values;
    }

    private int StratumOf(int cluster) => Strata.Levels[clusters.FirstRows[cluster]];

    private int[] CountDrawn(Column? given, int[][] members, Span<double> scratch)
    {
        int[] drawn = [.. members.Select(own => own.Length)];
        ReadOnlySpan<double> counts = given is null ? [] : Read(given, "drawn", scratch);
        for (int h = 0; h < drawn.Length && given is not null; h++)
        {
            int row = Strata.FirstRows[h];
            drawn[h] =
                double.IsInteger(counts[row]) && counts[row] >= drawn[h] && counts[row] <= int.MaxValue
                    ? (int)counts[row]
                    : throw new InputException(
                        $"drawn is {counts[row]} in row {row + 1}; give a count of at least the {drawn[h]} clusters "
                            + "that its stratum holds"
                    );
        }

        return drawn;
    }

    private double[] ReadFractions(Column? given, int[] drawn, Span<double> scratch)
    {
        double[] read = new double[clusters.Count];
        ReadOnlySpan<double> values = given is null ? [] : Read(given, "fpc", scratch);
        bool areSizes = given is not null && TensorPrimitives.Max(values) > 1;
        for (int unit = 0; unit < values.Length; unit++)
        {
            int cluster = clusters.Levels[unit];
            int count = drawn[Strata.Levels[unit]];
            double fraction = areSizes ? count / values[unit] : values[unit];
            if (fraction is not (0 or (> 1e-30 and < 1 + 1e-9)))
            {
                throw new InputException(
                    $"fpc is {values[unit]} in row {unit + 1}, whose stratum has {count} sampled cluster(s); give "
                        + "their number in the population, or the sampling fraction"
                );
            }

            if (Math.Abs(values[unit] - values[clusters.FirstRows[cluster]]) > 1e-9 * values[unit])
            {
                throw new InputException($"fpc varies within the cluster of row {unit + 1}; give one value for it");
            }

            read[cluster] = fraction > 1 - 1e-9 ? 1 : fraction;
        }

        return read;
    }

    // Clusters taken with certainty are not resampled. Unequal fractions among the others count by their mean.
    private Stratum Plan(int[] members, int drawn, double share)
    {
        int[] sampled = Array.FindAll(members, cluster => fractions[cluster] < 1);
        int size = sampled.Length == 0 ? 0 : drawn - (members.Length - sampled.Length);
        double fraction = size > 1 ? sampled.Average(cluster => fractions[cluster]) : 1;
        double variance = share * (1 - fraction);
        foreach (int cluster in members)
        {
            unexplained[cluster] = fractions[cluster] < 1 ? share * fraction / (1 + variance) : share;
        }

        return new Stratum(sampled, size, variance > 1e-12 ? variance : 0);
    }

    /// <param name="Size">n, which counts the clusters that a subset lacks.</param>
    /// <param name="Variance">v.</param>
    private sealed record Stratum(int[] Clusters, int Size, double Variance)
    {
        public void Resample(SplitMix random, double[] multipliers)
        {
            // m is rounded at random, so that the mean of 1 / m is right.
            double exact = (Size - 1) / Variance;
            double below = Math.Floor(exact);
            double draws = random.NextDouble() < (exact - below) * (below + 1) / exact ? below + 1 : below;
            if (draws > 16.0 * Clusters.Length)
            {
                double left = draws;
                for (int k = 0; k < Clusters.Length; k++)
                {
                    Cancellation.CheckAt(k);
                    double count = random.NextBinomial(left, 1.0 / (Size - k));
                    multipliers[Clusters[k]] = count * Size / draws;
                    left -= count;
                }

                return;
            }

            Array.ForEach(Clusters, cluster => multipliers[cluster] = 0);
            for (long draw = 0; draw < draws; draw++)
            {
                Cancellation.CheckAt((int)draw);
                if (random.Next(Size) is var k && k < Clusters.Length)
                {
                    multipliers[Clusters[k]] += Size / draws;
                }
            }
        }
    }
}
