using System.Numerics;
using CsCheck;
using Wynn.LinearAlgebra;
using Wynn.Runtime;
using ComplexDense = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace Wynn.Tests;

public class BlasTests
{
    [Theory]
    [InlineData(300, 270, 60)]
    [InlineData(35, 33, 4200)]
    [InlineData(530, 1, 8000)]
    public void TiledProductsMatchDenseOnesOnAnyNumberOfThreads(int rows, int columns, int depth)
    {
        using var arena = new Arena();
        ComplexDense left = Random(rows, depth, 1),
            right = Random(depth, columns, 2),
            before = Random(rows, columns, 3);
        ComplexDense expected = (2 * left * right) - before;
        foreach (Adjoint adjoint in Enum.GetValues<Adjoint>())
        {
            Block<Complex> first = ToBlock(adjoint == Adjoint.Left ? left.ConjugateTranspose() : left, arena);
            Block<Complex> second = ToBlock(adjoint == Adjoint.Right ? right.ConjugateTranspose() : right, arena);
            Block<Complex> alone = ToBlock(before, arena),
                shared = ToBlock(before, arena);
            new Blas(arena, new Job(new() { Threads = 1 })).Multiply(
                first,
                second,
                alone,
                adjoint,
                factor: 2,
                keep: -1
            );
            new Blas(arena, new Job(new() { Threads = 3 })).Multiply(
                first,
                second,
                shared,
                adjoint,
                factor: 2,
                keep: -1
            );
            AssertClose(expected, ToDense(alone));
            Assert.True(alone.Span.SequenceEqual(shared.Span));
        }
    }

    [Fact]
    public void HalfOfTheTilesGiveAWholeHermitianProduct()
    {
        using var arena = new Arena();
        var blas = new Blas(arena, new Job());
        ComplexDense x = Random(40, 530, 1);
        Block<Complex> product = new(arena, 530, 530);
        blas.MultiplyHermitian(ToBlock(x, arena), ToBlock(x, arena), product, Adjoint.Left);
        AssertClose(x.ConjugateTransposeThisAndMultiply(x), ToDense(product));

        Dense real = Gaussian(40, 530, 1);
        Panel gram = Panel.Allocate(arena, 530, 530);
        blas.AddGram(ProviderTests.ToPanel(real, arena), gram);
        Close(real.TransposeThisAndMultiply(real).LowerTriangle(), gram.ToMatrix(530).ToDense().LowerTriangle(), 1e-11);
    }

    // Zeros and tiny entries reach the special cases of the reduction to tridiagonal form.
    [Fact]
    public void HermitianEigenpairsMeetTheirDefinition() =>
        Gen.Select(Gen.Int[1, 14], Gen.Int[0, 9999], Gen.Int[0, 2].Select(k => k == 2 ? 1e-17 : k))
            .ForAll(200, c =>
            {
                using var arena = new Arena();
                (int size, int seed, double shrink) = c;
                ComplexDense matrix = Random(size, size, seed)
                    .Map(entry => entry.Imaginary < 0.5 ? shrink * entry : entry);
                matrix += matrix.ConjugateTranspose();
                Block<Complex> block = ToBlock(matrix, arena);
                double[] values = new Blas(arena, new Job()).Decompose(block);
                ComplexDense vectors = ToDense(block);
                AssertClose(matrix * vectors, vectors.MapIndexed((_, k, entry) => values[k] * entry));
                AssertClose(ComplexDense.Build.DenseIdentity(size), vectors.ConjugateTransposeThisAndMultiply(vectors));
                Assert.Equal(values.Order(), values);
            });

    [Fact]
    public void ACancelledSideTaskKeepsItsMemoryUntilItEnds()
    {
        using ManualResetEventSlim released = new(),
            finished = new();
        double seen = 0;
        using (var arena = new Arena())
        {
            Buffer<double> buffer = arena.Doubles(10_000_000);
            buffer[^1] = 7;
            var task = new SideTask(
                () =>
                {
                    released.Wait();
                    seen = buffer[^1];
                    finished.Set();
                },
                arena,
                usesNativeLibrary: false
            );
            Assert.Throws<OperationCanceledException>(() => task.Run(new Job(new() { Progress = (_, _, _) => true })));
        }

        released.Set();
        finished.Wait();
        Assert.Equal(7, seen);
    }

    private static ComplexDense Random(int rows, int columns, int seed) =>
        ComplexDense.Build.Random(rows, columns, seed);

    private static ComplexDense ToDense(Block<Complex> block) =>
        ComplexDense.Build.Dense(block.Rows, block.Columns, block.Span.ToArray());

    private static void AssertClose(ComplexDense expected, ComplexDense actual) =>
        Close(0, (expected - actual).FrobeniusNorm(), 1e-12 * (1 + expected.FrobeniusNorm()));

    private static Block<Complex> ToBlock(ComplexDense matrix, Arena arena)
    {
        var block = new Block<Complex>(arena, matrix.RowCount, matrix.ColumnCount);
        matrix.ToColumnMajorArray().CopyTo(block.Span);
        return block;
    }
}
