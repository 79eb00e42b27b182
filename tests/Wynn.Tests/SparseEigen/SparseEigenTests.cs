using System.Numerics;
using CsCheck;
using Wynn.LinearAlgebra;
using Wynn.Runtime;
using Wynn.SparseEigen;
using ComplexDense = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Wynn.Tests;

public class SparseEigenTests
{
    private static readonly Gen<(ComplexDense Data, bool IsComplex, int Count)> Problems = Gen.Select(
        Gen.Int[8, 90],
        Gen.Int[6, 120],
        Gen.Int[1, 4],
        Gen.Bool,
        Gen.Int[0, 9999],
        (rows, size, count, isComplex, seed) =>
        {
            Dense Part(int offset) =>
                Gaussian(rows, size, seed + offset)
                + (
                    Gaussian(rows, 3, seed + offset + 1) * Gaussian(3, size, seed + 2).Map(x => Math.Abs(x) > 1 ? x : 0)
                );
            (Dense real, Dense imaginary) = (Part(0), Part(10) * (isComplex ? 1 : 0));
            return (
                ComplexDense.Build.Dense(rows, size, (i, j) => new Complex(real[i, j], imaginary[i, j])),
                isComplex,
                count
            );
        }
    );

    [Fact]
    public void VectorsAreOrthonormalAndStationaryOnTheirSupport() =>
        Gen.Select(Problems, Gen.Double[0, 1.5], Gen.Int[0, 5])
            .ForAll(150, c =>
            {
                ((ComplexDense data, bool isComplex, int count), double rho, int card) = c;
                var options = new SparseEigenOptions
                {
                    Components = count,
                    Rho = [rho],
                    Cardinality = card < 3 ? null : [card],
                };
                ComplexDense s = Covariance(data),
                    u = Fit(data, isComplex, holdsData: true, options);
                Assert.InRange(
                    (u.ConjugateTransposeThisAndMultiply(u) - ComplexDense.Build.DenseIdentity(count)).FrobeniusNorm(),
                    0,
                    1e-12
                );
                Assert.All(u.EnumerateColumns(), column =>
                    Assert.InRange(column.Count(x => x != 0), 1, card < 3 ? data.ColumnCount : card)
                );

                // On the support, column j of S U is a combination of the columns of U.
                for (int j = 0; j < count; j++)
                {
                    int[] support = [.. Enumerable.Range(0, u.RowCount).Where(i => u[i, j] != 0)];
                    ComplexDense basis = ComplexDense.Build.DenseOfRowVectors(support.Select(u.Row)),
                        pull = ComplexDense.Build.DenseOfRowVectors(support.Select((s * u).Row));
                    Assert.InRange(
                        (pull - (basis * basis.PseudoInverse() * pull)).Column(j).L2Norm(),
                        0,
                        1e-4 * s.L2Norm()
                    );
                }
            });

    [Fact]
    public void NoPenaltyGivesTheEigenvectorsFromDataOrCovariance() => Problems.ForAll(40, problem =>
        {
            var options = new SparseEigenOptions { Components = problem.Count, Rho = [0] };
            ComplexDense s = Covariance(problem.Data),
                u = Fit(s, problem.IsComplex, holdsData: false, options);
            Complex[] values =
            [
                .. s.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Hermitian)
                    .EigenValues.OrderByDescending(value => value.Real)
                    .Take(problem.Count),
            ];
            Assert.InRange(
                ((s * u) - (u * ComplexDense.Build.DenseOfDiagonalArray(values))).FrobeniusNorm(),
                0,
                1e-8 * values[0].Real
            );
            Assert.InRange(
                (u - Fit(problem.Data, problem.IsComplex, holdsData: true, options)).FrobeniusNorm(),
                0,
                1e-7
            );
        });

    [Fact]
    public void TheCovarianceEstimateIsOrderedAndBestForItsSparseVectors() => Problems.ForAll(40, problem =>
        {
            ComplexDense sample = Covariance(problem.Data);
            int size = sample.RowCount,
                count = problem.Count;
            SparseCovarianceResult<Complex> fit = SparseCovariance.Fit(
                new SparseInput<Complex>(sample.ToColumnMajorArray(), size, size, false),
                new()
                {
                    Components = count,
                    Rho = [2],
                    Shrinkage = 0.2,
                }
            );
            ComplexDense Shaped(ReadOnlyMemory<Complex> entries) =>
                ComplexDense.Build.Dense(size, size, entries.ToArray());
            ComplexDense s = (0.8 * sample) + (0.2 * sample.Trace() / size * ComplexDense.Build.DenseIdentity(size)),
                u = Shaped(fit.Vectors),
                inner = u.ConjugateTransposeThisAndMultiply(s * u);
            Assert.InRange(
                (
                    (Shaped(fit.Covariance) * Shaped(fit.Precision)) - ComplexDense.Build.DenseIdentity(size)
                ).FrobeniusNorm(),
                0,
                1e-9
            );
            Assert.Equal(fit.Values.OrderDescending(), fit.Values);
            Close(fit.Values.Sum(Math.Log) + (s * Shaped(fit.Precision)).Trace().Real, fit.Loss, 1e-8);
            ComplexDense trailing = inner.SubMatrix(count, size - count, count, size - count);
            Assert.InRange(
                (trailing - ComplexDense.Build.DenseOfDiagonalVector(trailing.Diagonal())).FrobeniusNorm(),
                0,
                1e-9 * fit.Values[0]
            );
        });

    [Fact]
    public void SkinnyProductsMatchDenseOnes() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 150], Gen.Int[1, SkinnyProduct.MostColumns])
            .ForAll(40, c =>
            {
                using var arena = new Arena();
                Block<double> ToBlock(Dense matrix)
                {
                    var block = new Block<double>(arena, matrix.RowCount, matrix.ColumnCount);
                    matrix.ToColumnMajorArray().CopyTo(block.Span);
                    return block;
                }

                Dense matrix = Gaussian(c.Item1, c.Item2, 1),
                    vectors = Gaussian(c.Item2, c.Item3, 2);
                (Block<double> half, Block<double> full) = (new(arena, c.Item1, c.Item3), new(arena, c.Item2, c.Item3));
                var product = new SkinnyProduct(ToBlock(matrix), arena, new Job());
                product.Times(ToBlock(vectors), half);
                product.TransposeTimes(half, full, 2);
                Close(
                    (2 * matrix.TransposeThisAndMultiply(matrix * vectors)).ToColumnMajorArray(),
                    full.Span.ToArray(),
                    1e-10
                );
            });

    private static ComplexDense Covariance(ComplexDense data)
    {
        var means = data.ColumnSums() / data.RowCount;
        ComplexDense centred = data.MapIndexed((_, j, x) => x - means[j]);
        return centred.ConjugateTransposeThisAndMultiply(centred) / (data.RowCount - 1);
    }

    private static ComplexDense Fit(ComplexDense matrix, bool isComplex, bool holdsData, SparseEigenOptions options)
    {
        Complex[] Run<T>(T[] entries, Func<T, Complex> widen)
            where T : unmanaged, INumberBase<T>
        {
            SparseEigenResult<T> fit = SparseEigenvectors.Fit(
                new SparseInput<T>(entries, matrix.RowCount, matrix.ColumnCount, holdsData),
                options
            );
            Assert.True(fit.Converged);
            return [.. fit.Vectors.ToArray().Select(widen)];
        }

        Complex[] entries = matrix.ToColumnMajorArray();
        return ComplexDense.Build.Dense(
            matrix.ColumnCount,
            options.Components,
            isComplex ? Run(entries, x => x) : Run([.. entries.Select(x => x.Real)], x => x)
        );
    }
}
