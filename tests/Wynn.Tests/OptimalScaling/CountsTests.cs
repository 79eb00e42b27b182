using CsCheck;
using Wynn.Data;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

public class CountsTests
{
    private static readonly CountOptions Counting = new() { Knots = [null, null, null, [], [-1, 0.5]] };

    [Fact]
    public void AnySplitGivesTheFitOfTheRows() =>
        Gen.Select(
                Gen.Int[0, 9999],
                Gen.Int[0, 200],
                Gen.Enum<MissingRule>().Where(rule => rule != MissingRule.Multiple)
            )
            .ForAll(24, input =>
            {
                (int seed, int split, MissingRule missing) = input;
                double[][] columns = Draw(seed);
                Counts Count(Range rows) =>
                    Counts.FromArray(Counts.Of(Rows(columns, rows), Counting with { Missing = missing }).ToArray());
                var options = new NonlinearPcaOptions
                {
                    Missing = missing,
                    Tolerance = 1e-12,
                    Variables =
                    [
                        new(),
                        new() { Level = Level.Nominal },
                        new() { Level = Level.MultipleNominal },
                        new() { Level = Level.Numeric },
                        new() { Degree = seed % 2, Knots = [-1, 0.5] },
                    ],
                };
                NonlinearPcaResult direct = NonlinearPca.Fit(Rows(columns, ..), options),
                    found = NonlinearPca.FitCounts(Counts.Merge([Count(split..), Count(..split)]), options);
                Close(direct.Eigenvalues, found.Eigenvalues, 1e-5);
                Close(direct.Loss, found.Loss, 1e-7);
            });

    [Fact]
    public void DamagedCountsAreReadOrRefused() =>
        Gen.Select(Gen.Int[0, 120], Gen.Int[0, 5].Select(k => new[] { -1, 0, 0.5, 3, 1e9, double.NaN }[k]))
            .ForAll(200, damage =>
            {
                double[] stored = Counts.Of(Rows(Draw(1), ..), Counting).ToArray();
                stored[damage.Item1] = damage.Item2;
                Assert.True(Record.Exception(() => Counts.FromArray(stored)) is null or InputException);
            });

    private static double[][] Draw(int seed) =>
        (Gaussian(200, 5, seed) + (Gaussian(200, 2, seed + 1) * Gaussian(2, 5, seed + 2)))
            .MapIndexed(
                (i, j, z) =>
                    (i + (7 * j)) % 31 == 0 ? double.NaN
                    : j < 3 ? Math.Clamp(Math.Round(z), -2, 2)
                    : z
            )
            .ToColumnArrays();

    private static Table Rows(double[][] columns, Range rows) =>
        new([.. columns.Select(column => new Column("x", column[rows]))]);
}
