using CsCheck;
using MathNet.Numerics.Statistics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

public class PermutationTests
{
    private static readonly double[] Loadings = [0.9, -0.8, 0.7, 0.6, 0.5, 0];

    [Fact]
    public void APermutedColumnKeepsItsAnswersAndItsGapsUnlessThoseAreACategory() =>
        Gen.Select(Gen.Int[1, 1000], Gen.Int[0, 2], Checks.OneOf(MissingRule.Mean, MissingRule.Category))
            .ForAll(12, drawn =>
            {
                (int seed, int factors, MissingRule rule) = drawn;
                Dense data = Surveys.Items(80, 5, 4, seed, missing: 0.15);
                Dense permuted = Permuted(data, Surveys.All(Level.Nominal) with { Missing = rule }, factors, seed);
                for (int j = 0; j < data.ColumnCount; j++)
                {
                    Assert.Equal(data.Column(j).Order(), permuted.Column(j).Order());
                    Assert.NotEqual(data.Column(j).ToArray(), permuted.Column(j).ToArray());
                }

                bool keepsGaps = data.Enumerate()
                    .Select(double.IsNaN)
                    .SequenceEqual(permuted.Enumerate().Select(double.IsNaN));
                Assert.Equal(rule == MissingRule.Mean, keepsGaps);
            });

    [Fact]
    public void TheLatentLoadingsAreRecoveredFromSkewedItemsWithGaps()
    {
        Dense data = OneFactor(20_000).MapIndexed((i, j, x) => (i + j) % 7 == 0 ? double.NaN : x);
        using var arena = new Arena();
        using Job job = Job.Start(null);
        var cases = new Cases(data.ToTable(), new() { Missing = MissingRule.Mean }, default, _ => true, arena);
        Ladder[] ladders = [.. Loadings.Select((_, j) => new Ladder(cases, j, null, isNominal: false, arena))];
        Matrix found = LatentFactors.Fit(cases, ladders, 1, job);
        Checks.Close(Loadings, found.Data.Select(loading => loading * Math.Sign(found[0, 0])), 0.04);
    }

    [Fact]
    public void OneFactorKeepsTheCorrelationsOfOneFactorDataAndNoneKeepsNone()
    {
        Dense data = OneFactor(20_000);
        Dense Correlations(Dense table) => Correlation.PearsonMatrix(table.ToColumnArrays());
        NonlinearPcaOptions options = Surveys.All(Level.Ordinal);
        Checks.Close(Correlations(data), Correlations(Permuted(data, options, 1, 1)), 0.03);
        Checks.Close(Dense.Build.DenseIdentity(6), Correlations(Permuted(data, options, 0, 1)), 0.03);
    }

    [Fact]
    public void AnswersAreDealtAsASortWouldDealThem() =>
        Gen.Select(Gen.Int[10, 3000], Checks.OneOf(2, 5, 100_000))
            .ForAll(15, drawn =>
            {
                (int rows, int categories) = drawn;
                Dense data = Surveys.Items(rows, 2, categories, rows, missing: 0.2);
                double[] latent = (2 * Checks.Gaussian(rows, 1, categories)).Column(0).ToArray();
                using var arena = new Arena();
                var cases = new Cases(data.ToTable(), new() { Missing = MissingRule.Mean }, default, _ => true, arena);
                var ladder = new Ladder(cases, 1, null, isNominal: false, arena);
                int[] sources = new int[rows];
                new Dealer(rows, arena).Deal(ladder, cases.Answered[1], latent, sources);
                Assert.Equal(
                    data.Column(1).Where(double.IsFinite).Order(),
                    cases.Answered[1].Span.ToArray().OrderBy(row => latent[row]).Select(row => data[sources[row], 1])
                );
            });

    [Fact]
    public void RecountingOneColumnGivesTheFitToThePermutedTable() =>
        Gen.Select(
                Gen.Int[1, 1000],
                Checks.OneOf(Level.Ordinal, Level.Numeric, Level.MultipleNominal),
                Checks.OneOf(MissingRule.Mean, MissingRule.Category, MissingRule.Average)
            )
            .ForAll(12, drawn =>
            {
                (int seed, Level level, MissingRule rule) = drawn;
                NonlinearPcaOptions options = Surveys.All(level, 1) with { Missing = rule, UsesBurtMatrix = true };
                using var arena = new Arena();
                using Job job = Job.Start(null);
                var cases = new Cases(
                    Surveys.Items(200, 6, 4, seed, 0.05).ToTable(),
                    options,
                    default,
                    _ => true,
                    arena
                );
                int column = seed % 6;
                Buffer<int> sources = cases.Permute(column, new SplitMix(seed, 0), arena);
                NonlinearPcaResult expected = PlainFit.Run(cases.With(column, sources, arena), options, null, job);
                NonlinearPcaResult actual = Recounter
                    .TryCreate(cases, options, arena, job)!
                    .Refit(column, sources, job);
                Checks.Close(expected.VarianceAccountedFor.Data, actual.VarianceAccountedFor.Data, 1e-6);
            });

    [Fact]
    public void EveryOrderIsEquallyLikely()
    {
        var random = new SplitMix(1, 0);
        int[] shuffled = new int[3];
        Dictionary<int, int> counts = [];
        for (int draw = 0; draw < 6000; draw++)
        {
            Shuffle.Into<int>([1, 2, 3], shuffled, random);
            int order = (10 * shuffled[0]) + shuffled[1];
            counts[order] = counts.GetValueOrDefault(order) + 1;
        }

        Checks.Close(Enumerable.Repeat(1000.0, 6), counts.Values.Select(count => (double)count), 100);
    }

    [Fact]
    public void AStatisticIsSignificantJustIfItIsAboveTheBand() =>
        Gen.Select(Gen.Int[19, 120], Checks.OneOf(0.05, 0.1, 0.5), Gen.Int[0, 12])
            .ForAll(60, drawn =>
            {
                (int replicates, double alpha, int reaching) = drawn;
                double[] values = [.. Enumerable.Range(1, replicates).Select(b => (double)b).Reverse()];
                double observed = replicates + 1 - reaching;
                var test = Comparison.Of(observed, values, new() { Replicates = replicates, Alpha = alpha });
                Checks.Close((reaching + 1.0) / (replicates + 1), test.PValue, 1e-15);
                Checks.Close([(replicates + 1) / 2.0, replicates + 1], [test.Null, test.Lower + test.Upper], 1e-12);
                Assert.Equal(observed > test.Upper, test.IsSignificant(alpha));
            });

    [Fact]
    public void BothTestsHoldTheirLevelOnNoise()
    {
        var permutation = new PermutationOptions { Replicates = 4, Alpha = 0.2 };
        NonlinearPcaOptions options = Surveys.All(Level.Ordinal, 1) with { Tolerance = 1e-6 };
        Table[] tables =
        [
            .. Enumerable.Range(0, 150).Select(k => Surveys.Items(60, 4, 3, 10 * k, signal: 0).ToTable()),
        ];
        double dimensions = tables
            .Select(
                (table, k) =>
                    new DimensionChoice(permutation with { Seed = k }) { MostDimensions = 1 }.Run(table, options)
            )
            .Average(choice => choice.Dimensions);
        double variables = tables[..60]
            .SelectMany((table, k) => new VariableTest(permutation with { Seed = k }).Run(table, options).Fits)
            .Average(test => test.IsSignificant(permutation.Alpha) ? 1 : 0);
        Assert.InRange(dimensions, 0.12, 0.28);
        Assert.InRange(variables, 0.12, 0.28);
    }

    // Items with one, two or three thresholds, from far below the mean to far above it.
    private static Dense OneFactor(int rows)
    {
        Dense factor = Checks.Gaussian(rows, 1, 1);
        return Checks
            .Gaussian(rows, Loadings.Length, 2)
            .MapIndexed(
                (i, j, noise) =>
                {
                    double latent = (Loadings[j] * factor[i, 0]) + (Math.Sqrt(1 - (Loadings[j] * Loadings[j])) * noise);
                    return (double)Enumerable.Range(0, 1 + (j % 3)).Count(step => latent > (0.5 * (j + step)) - 1.3);
                }
            );
    }

    private static Dense Permuted(Dense data, NonlinearPcaOptions options, int factors, int seed)
    {
        using var arena = new Arena();
        using Job job = Job.Start(null);
        NonlinearPcaResult? earlier =
            factors == 0 ? null : NonlinearPca.Fit(data.ToTable(), options with { Dimensions = factors });
        var cases = new Cases(data.ToTable(), options, default, _ => true, arena);
        Table permuted = new FactorPermuter(cases, earlier, arena, job).Draw(new SplitMix(seed, 0), arena);
        return Dense.Build.DenseOfColumnArrays(
            permuted.Columns.Select(column => column.Read(0, new double[data.RowCount]).ToArray())
        );
    }
}
