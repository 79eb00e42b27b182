using CsCheck;
using Wynn.Data;
using Wynn.SparseEigen;

namespace Wynn.Tests;

/// <summary>Every number in a result, against its definition in plain dense algebra.</summary>
public class SparseReportTests
{
    // A third of the cells are stored. The first column is full and far from zero, and the second is empty.
    private static readonly Gen<Dense> Tables = Gen.Select(
        Gen.Int[12, 120],
        Gen.Int[6, 20],
        Gen.Int[0, 9999],
        (rows, size, seed) =>
            (Gaussian(rows, size, seed) + (Gaussian(rows, 2, seed + 1) * Gaussian(2, size, seed + 2))).MapIndexed(
                (_, j, x) =>
                    j == 0 ? 1e6 + x
                    : j > 1 && x > 0.7 ? 3 * x
                    : 0,
                MathNet.Numerics.LinearAlgebra.Zeros.Include
            )
    );

    [Fact]
    public void EigenvectorResultsMeetTheirDefinitions() => Tables.ForAll(6, data =>
        {
            Dense s = CovarianceOf(data);
            double[] values = Eigenvalues(s)[..3];
            foreach (SparseInput<double> input in Forms(data))
            {
                double[]? given = input.HoldsData ? [4, 3, 1] : null;
                double[] d = given ?? [1, 0.75, 0.5];
                double[] rho = [0.1, 0.2, 0.05];
                SparseEigenResult<double> fit = SparseEigenvectors.Fit(
                    input,
                    new()
                    {
                        Components = 3,
                        Rho = rho,
                        Weights = given,
                    }
                );
                Dense u = Shaped(fit.Vectors, s.RowCount);
                Dense standard = Shaped(fit.StandardVectors, s.RowCount);
                Dense scores = u.TransposeThisAndMultiply(s * u);
                double[] added = [.. scores.Cholesky().Factor.Diagonal().Select(x => x * x)];
                int[] nonZeros = [.. u.EnumerateColumns().Select(column => column.Count(x => x != 0))];
                double Charge(int j) => rho[j] * s.Diagonal().Maximum() * values[j] / values[0] * d[j] / d[0];

                Close(Dense.Build.DenseIdentity(3), u.TransposeThisAndMultiply(u), 1e-12);
                Close(values, fit.Values, 1e-7);
                Close(s * standard, standard * Dense.Build.DenseOfDiagonalArray(values), 1e-7);
                Close(added, fit.ExplainedVariance, 1e-7);
                Close(added.Select(x => x / s.Trace()), fit.ExplainedShare, 1e-9);
                Assert.Equal(nonZeros, fit.NonZeros);
                Close(d.Select((w, j) => (w * scores[j, j]) - (Charge(j) * nonZeros[j])).Sum(), fit.Objective, 1e-6);
                Close(input.HoldsData ? data.ColumnSums() / data.RowCount : [], fit.Means.ToArray(), 1e-8);
                Assert.All(u.EnumerateColumns(), column => Assert.True(column[column.AbsoluteMaximumIndex()] > 0));
                Assert.True(fit.Converged);
            }
        });

    [Fact]
    public void CovarianceResultsMeetTheirDefinitions() => Tables.ForAll(4, data =>
        {
            Dense sample = CovarianceOf(data);
            int size = sample.RowCount;
            Dense s = (0.7 * sample) + (0.3 * sample.Trace() / size * Dense.Build.DenseIdentity(size));
            foreach (SparseInput<double> input in Forms(data))
            {
                SparseCovarianceResult<double> fit = SparseCovariance.Fit(
                    input,
                    new()
                    {
                        Components = 2,
                        Rho = [3],
                        Shrinkage = 0.3,
                    }
                );
                Dense v = Shaped(fit.Vectors, size);
                Dense estimate = Shaped(fit.Covariance, size);
                double[] variances = [.. v.TransposeThisAndMultiply(s * v).Diagonal()];

                // The antitonic regression, by its min-max formula.
                IEnumerable<int> all = Enumerable.Range(0, size);
                Close(
                    all.Select(k => all.Take(k + 1).Min(a => all.Skip(k).Max(b => variances[a..(b + 1)].Average()))),
                    fit.Values,
                    1e-7
                );
                Close(Dense.Build.DenseIdentity(size), v.TransposeThisAndMultiply(v), 1e-9);
                Close(v * Dense.Build.DenseOfDiagonalArray([.. fit.Values]) * v.Transpose(), estimate, 1e-9);
                Close(estimate.Inverse(), Shaped(fit.Precision, size), 1e-9);
                Close(estimate.Cholesky().DeterminantLn + estimate.Solve(s).Trace(), fit.Loss, 1e-7);
                Assert.Equal(v.EnumerateColumns().Take(2).Select(u => u.Count(x => x != 0)), fit.NonZeros);
                Assert.All(v.EnumerateColumns(), u => Assert.Contains(u, x => x > 0.999 * u.AbsoluteMaximum()));
                Close(input.HoldsData ? data.ColumnSums() / data.RowCount : [], fit.Means.ToArray(), 1e-8);
            }
        });

    [Fact]
    public void EvaluationsAreCountedAndALimitIsReported()
    {
        SparseInput<double> input = Input(Gaussian(60, 3, 1) * Gaussian(3, 12, 2) + Gaussian(60, 12, 3), true);
        var options = new SparseEigenOptions { Components = 2, MaxEvaluations = 1 };

        // One for each of the 11 stages, and one for the refit.
        SparseEigenResult<double> fit = SparseEigenvectors.Fit(input, options);
        Assert.Equal((12, false), (fit.Evaluations, fit.Converged));
        SparseCovarianceResult<double> estimate = SparseCovariance.Fit(input, options with { Rho = [4] });
        Assert.InRange(estimate.Evaluations, 13, 20);
        Assert.False(estimate.Converged);
        Assert.True(SparseCovariance.Fit(input).Converged);
    }

    [Fact]
    public void BandsOfRowsAddUpWhateverTheThreads()
    {
        Dense data = Gaussian(1500, 500, 1).Map(x => x > 0.3 ? x : 0);
        data.SetSubMatrix(0, 0, Gaussian(400, 1, 2) * Dense.Build.Dense(1, 10, 9));
        SparseEigenResult<double> Fit(SparseInput<double> input, int threads) =>
            SparseEigenvectors.Fit(input, execution: new Execution { Threads = threads });
        double[] vectors = Fit(Compressed(data, true), threads: 1).Vectors.ToArray();
        Assert.Equal(vectors, Fit(Compressed(data, true), threads: 3).Vectors.ToArray());
        Close(Fit(Input(data, true), threads: 1).Vectors.ToArray(), vectors, 1e-6);
    }

    // A tridiagonal matrix is definite up to a neighbouring covariance of 1/2. The first block makes it not dominant.
    [Theory]
    [InlineData(10, 0.49, true)]
    [InlineData(10, 0.6, false)]
    [InlineData(1600, 0.49, true)]
    [InlineData(1600, 0.51, false)]
    public void ACompressedCovarianceMustBeSemidefinite(int size, double neighbours, bool isAccepted)
    {
        Dense s = Dense.Build.Dense(size, size, (i, j) => i == j ? 1
            : Math.Max(i, j) < 4 ? 0.9
            : Math.Min(i, j) >= 4 && Math.Abs(i - j) == 1 ? neighbours
            : 0);
        Exception? error = Record.Exception(() =>
            Close(3.7, SparseEigenvectors.Fit(Compressed(s, false)).Values[0], 1e-9)
        );
        Assert.Equal(isAccepted ? null : true, error?.Message.Contains("semidefinite", StringComparison.Ordinal));
    }

    internal static SparseInput<double> Input(Dense matrix, bool holdsData) =>
        new(matrix.ToColumnMajorArray(), matrix.RowCount, matrix.ColumnCount, holdsData);

    internal static Dense Shaped(ReadOnlyMemory<double> entries, int rows) =>
        Dense.Build.Dense(rows, entries.Length / rows, entries.ToArray());

    internal static Dense CovarianceOf(Dense data)
    {
        var means = data.ColumnSums() / data.RowCount;
        Dense centred = Dense.Build.Dense(data.RowCount, data.ColumnCount, (i, j) => data[i, j] - means[j]);
        return centred.TransposeThisAndMultiply(centred) / (data.RowCount - 1);
    }

    private static SparseInput<double>[] Forms(Dense data) =>
        [
            Input(data, true),
            Compressed(data, true),
            Input(CovarianceOf(data), false),
            Compressed(CovarianceOf(data), false),
        ];

    private static SparseInput<double> Compressed(Dense matrix, bool holdsData)
    {
        List<int> starts = [0];
        List<int> rows = [];
        List<double> values = [];
        foreach (var column in matrix.EnumerateColumns())
        {
            rows.AddRange(Enumerable.Range(0, column.Count).Where(i => column[i] != 0));
            values.AddRange(column.Where(x => x != 0));
            starts.Add(rows.Count);
        }

        return SparseInput.Of(
            new SparseColumns(matrix.RowCount, starts.ToArray(), rows.ToArray(), values.ToArray()),
            holdsData
        );
    }
}
