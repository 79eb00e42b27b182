using CsCheck;
using Wynn.SparseEigen;
using static Wynn.Tests.SparseReportTests;

namespace Wynn.Tests;

/// <summary>The choice of the zeros: by card, and in the covariance estimate.</summary>
public class SupportTests
{
    private const int Size = 9;

    private static readonly Gen<Dense> Correlations = Gen.Int[0, 9999]
        .Select(seed =>
        {
            Dense s = CovarianceOf(Gaussian(40, 5, seed) * Gaussian(5, Size, seed + 1) + Gaussian(40, Size, seed + 2));
            return s.MapIndexed((i, j, x) => x / Math.Sqrt(s[i, i] * s[j, j]));
        });

    [Fact]
    public void OneVectorHasTheBestSupportOfAll() =>
        Gen.Select(Correlations, Gen.Int[1, 6])
            .ForAll(30, c =>
            {
                (Dense s, int card) = c;
                Close(Subsets(s, card).Max(subset => subset.Value), Fit(s, 1, card).Objective, 1e-8);
            });

    [Fact]
    public void TwoVectorsAreNoWorseThanAnyDisjointSupports() =>
        Gen.Select(Correlations, Gen.Int[2, 4])
            .ForAll(20, c =>
            {
                (int Bits, double Value)[] subsets = Subsets(c.Item1, c.Item2);
                double best = subsets.Max(one =>
                    one.Value + (0.5 * subsets.Where(other => (one.Bits & other.Bits) == 0).Max(other => other.Value))
                );
                Assert.InRange(Fit(c.Item1, 2, c.Item2).Objective, best - 1e-8, 1.5 * c.Item2);
            });

    [Fact]
    public void AFitNeverEndsBelowItsStart() =>
        Gen.Select(Correlations, Gen.Int[1, 3], Gen.Int[0, 4])
            .ForAll(30, c =>
            {
                (Dense s, int count, int card) = c;
                var options = new SparseEigenOptions { Components = count, Cardinality = card < 2 ? null : [card] };
                SparseEigenResult<double> best = SparseEigenvectors.Fit(Input(s, false), options with { Starts = 10 });
                SparseEigenResult<double> single = SparseEigenvectors.Fit(Input(s, false), options with { Starts = 1 });
                double again = SparseEigenvectors
                    .Fit(Input(s, false), options with { Starts = 1 }, best.Vectors)
                    .Objective;
                Assert.True(best.Objective >= single.Objective - 1e-7 && again >= best.Objective - 1e-7);
            });

    [Fact]
    public void TheEstimateKeepsPlantedZerosAndNoOthers()
    {
        Dense spikes = Dense.Build.Dense(3, 40, (j, i) => i / 8 == j ? 3 - (0.7 * j) : 0);
        Dense s = CovarianceOf(Gaussian(300, 3, 1) * spikes + Gaussian(300, 40, 2));
        Dense vectors = Shaped(SparseCovariance.Fit(Input(s, false), new() { Components = 3 }).Vectors, 40);
        Assert.Equal(
            spikes.Transpose().Enumerate().Select(x => x != 0),
            vectors.Enumerate().Take(120).Select(x => x != 0)
        );

        Dense full = CovarianceOf(Gaussian(3000, 3, 3) * Gaussian(3, 40, 4) + Gaussian(3000, 40, 5));
        Dense estimate = Shaped(SparseCovariance.Fit(Input(full, false), new() { Components = 3 }).Covariance, 40);
        Assert.InRange((estimate - full).FrobeniusNorm() / full.FrobeniusNorm(), 0, 0.005);
    }

    private static SparseEigenResult<double> Fit(Dense s, int count, int card) =>
        SparseEigenvectors.Fit(Input(s, false), new() { Components = count, Cardinality = [card] });

    // Each subset of that size, with its leading eigenvalue.
    private static (int Bits, double Value)[] Subsets(Dense s, int card) =>
        [
            .. from bits in Enumerable.Range(0, 1 << Size)
            where int.PopCount(bits) == card
            let rows = Enumerable.Range(0, Size).Where(i => ((bits >> i) & 1) == 1).ToArray()
            select (bits, Eigenvalues(Dense.Build.Dense(card, card, (a, b) => s[rows[a], rows[b]]))[0]),
        ];
}
