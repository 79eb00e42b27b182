using CsCheck;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Tests;

public class EigensolverTests
{
    public static TheoryData<string> Spectra => ["decaying", "dominant", "clustered", "repeated", "deficient"];

    [Theory]
    [MemberData(nameof(Spectra))]
    public void FindsTheLeadingPairs(string shape) =>
        Gen.Select(Gen.Int[30, 80], Gen.Int[1, 7], Gen.Int[0, 9999])
            .ForAll(10, c =>
            {
                using var arena = new Arena();
                (int size, int count, int seed) = c;
                double[] spectrum =
                [
                    .. Enumerable
                        .Range(0, size)
                        .Select(k =>
                            shape switch
                            {
                                "decaying" => 1.0 / (1 + k),
                                "dominant" => k == 0 ? 500 : 1 - (0.01 * k),
                                "clustered" => 1 - (0.002 * k),
                                "repeated" => k < 12 ? 2 : 1,
                                _ => k < 2 ? 2 - k : 0,
                            }
                        ),
                ];
                Dense basis = Gaussian(size, size, seed).QR().Q,
                    matrix = basis * Dense.Build.DenseOfDiagonalArray(spectrum) * basis.Transpose();
                var solver = new LeadingEigensolver(size, count, arena, new Job());
                var product = new Counting(ProviderTests.ToPanel(matrix, arena));
                Assert.True(solver.Solve(product, 1e-12, 5000));

                Dense vectors = solver.Eigenvectors.ToMatrix(count).ToDense();
                Close(spectrum[..count], solver.Values[..count].ToArray(), 1e-11 * spectrum[0]);
                Close(
                    matrix * vectors,
                    vectors * Dense.Build.DenseOfDiagonalArray(spectrum[..count]),
                    1e-11 * spectrum[0]
                );
                Close(Dense.Build.DenseIdentity(count), vectors.TransposeThisAndMultiply(vectors), 1e-12);

                product.Calls = 0;
                Assert.True(solver.Solve(product, 1e-10, 5000));
                Assert.Equal(1, product.Calls);
            });

    [Fact]
    public void JacobiAgreesWithMathNet() =>
        Gen.Select(Gen.Int[1, 12], Gen.Int[0, 9999])
            .ForAll(30, c =>
            {
                Dense half = Gaussian(c.Item1, c.Item1, c.Item2),
                    matrix = half + half.Transpose();
                double[] values = new double[c.Item1],
                    vectors = new double[c.Item1 * c.Item1];
                Jacobi.Decompose(matrix.ToColumnMajorArray(), values, vectors);
                Dense basis = Dense.Build.Dense(c.Item1, c.Item1, vectors);
                Close(Eigenvalues(matrix), values, 1e-12);
                Close(matrix, basis * Dense.Build.DenseOfDiagonalArray(values) * basis.Transpose(), 1e-12);
            });

    private sealed class Counting(Panel matrix) : ISymmetricOperator
    {
        public int Calls { get; set; }

        public void Multiply(Panel vectors, Panel products)
        {
            Calls++;
            Panel.Multiply(matrix, vectors, products);
        }
    }
}
