using System.Numerics;
using CsCheck;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Tests;

/// <summary>The routines that stand in for a BLAS and LAPACK, each against its defining equation.</summary>
public class ManagedKernelTests
{
    public static TheoryData<string> Shapes =>
        ["random", "zero", "identity", "ones", "wilkinson", "glued", "graded", "deficient", "laplace", "huge", "tiny"];

    [Fact]
    public void ProductsOfEveryWidthMatchPlainSums() =>
        Gen.Select(
                Gen.Int[1, 37],
                Gen.OneOf(Gen.Int[1, 14], Gen.Const(270)),
                Gen.OneOf(Gen.Int[0, 9], Gen.Const(200)),
                Gen.Int[0, 8]
            )
            .ForAll(40, c =>
            {
                (int rows, int columns, int depth, int kind) = c;
                var adjoint = (Adjoint)(kind % 3);
                double keep = (kind / 3) - 1;
                CheckProduct<double, Simd128>(rows, columns, depth, adjoint, keep);
                CheckProduct<double, Simd256>(rows, columns, depth, adjoint, keep);
                CheckProduct<double, Simd512>(rows, columns, depth, adjoint, keep);
                CheckProduct<Complex, Simd128>(rows, columns, depth, adjoint, keep);
                CheckProduct<Complex, Simd256>(rows, columns, depth, adjoint, keep);
                CheckProduct<Complex, Simd512>(rows, columns, depth, adjoint, keep);
            });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void EigenpairsMeetTheirDefinition(string shape)
    {
        foreach (int size in (int[])[1, 2, 3, 20, 21, 47, 147])
        {
            CheckEigenpairs<double>(shape, size);
            CheckEigenpairs<Complex>(shape, size);
        }
    }

    [Fact]
    public void LargeFactorizationsDoNotDependOnTheThreads()
    {
        Assert.Equal(CheckEigenpairs<double>("random", 530, threads: 1), CheckEigenpairs<double>("random", 530, 3));
        Assert.Equal(CheckEigenpairs<Complex>("random", 370, threads: 1), CheckEigenpairs<Complex>("random", 370, 3));
    }

    [Fact]
    public void ADecompositionCanBeCancelled()
    {
        using var arena = new Arena();
        Block<double> matrix = Hermitian<double>("random", 300, arena);
        using Job job = Job.Start(new() { Progress = (_, _, _) => true });
        Assert.Throws<OperationCanceledException>(() => new ManagedProvider(job).Decompose(matrix, new double[300], 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(13)]
    [InlineData(290)]
    public void CholeskySucceedsJustAboveTheLeastEigenvalue(int size)
    {
        CheckCholesky<double>(size);
        CheckCholesky<Complex>(size);
    }

    [Fact]
    public void SmallDecompositionsMatchMathNet() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[0, 9999], Gen.Int[0, 2])
            .ForAll(30, c =>
            {
                (int size, int seed, int kind) = c;
                Dense identity = Dense.Build.DenseIdentity(size);
                Dense square = Gaussian(size, size, seed);
                Close(identity, square * SmallMatrices.Inverse(ToMatrix(square)).ToDense(), 1e-9);

                Dense gram = square.TransposeThisAndMultiply(square) + identity;
                Matrix root = ToMatrix(gram);
                double[] eigenvalues = new double[size];
                SmallMatrices.InverseSquareRoot(root.Data, eigenvalues, new double[size * size]);
                Close(Eigenvalues(gram), eigenvalues, 1e-11);
                Close(identity, root.ToDense() * gram * root.ToDense(), 1e-12);

                // Full rank, values over many orders of magnitude, and exact zeros.
                square = square.MapIndexed(
                    (i, _, x) =>
                        kind == 0 ? x
                        : kind == 1 ? x * Math.Pow(0.4, i)
                        : x * (i % 2)
                );
                (Matrix left, double[] values, Matrix right) = SmallMatrices.SingularValues(ToMatrix(square));
                Close(square.Svd().S.ToArray(), values, 1e-12);
                Close(
                    square,
                    left.ToDense() * Dense.Build.DenseOfDiagonalArray(values) * right.ToDense().Transpose(),
                    1e-12
                );
                Close(identity, left.TransposeTimes(left).ToDense(), 1e-13);
                Close(identity, right.TransposeTimes(right).ToDense(), 1e-13);
            });

    private static Matrix ToMatrix(Dense matrix) =>
        new(matrix.RowCount, matrix.ColumnCount, matrix.ToColumnMajorArray());

    private static Block<T> Random<T>(int rows, int columns, Arena arena)
        where T : unmanaged, INumberBase<T>
    {
        var random = new Random((1000 * rows) + columns);
        var block = new Block<T>(arena, rows, columns);
        foreach (ref double entry in block.Reals)
        {
            entry = random.NextDouble() - 0.5;
        }

        return block;
    }

    private static Block<T> Hermitian<T>(string shape, int size, Arena arena)
        where T : unmanaged, INumberBase<T>
    {
        Block<T> noise = Random<T>(size, size, arena);
        var matrix = new Block<T>(arena, size, size);
        for (int j = 0; j < size; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                double link = j == i + 1 ? 1 : 0;
                matrix[i, j] = shape switch
                {
                    "zero" => T.Zero,
                    "identity" => i == j ? T.One : T.Zero,
                    "ones" => T.One,
                    "wilkinson" => Scalar.From<T>(i == j ? Math.Abs(i - (size / 2)) : link),
                    "glued" => Scalar.From<T>(i == j ? Math.Abs((i % 21) - 10) : link * (j % 21 == 0 ? 1e-9 : 1)),
                    "graded" => Scalar.Times(Math.Pow(0.1, i + j), noise[i, j]),
                    "deficient" => (noise[i, 0] * Scalar.Conjugate(noise[j, 0]))
                        + (noise[0, i] * Scalar.Conjugate(noise[0, j])),
                    "laplace" => Scalar.From<T>(i == j ? 2 : -link),
                    _ => Scalar.Times(
                        shape == "huge" ? 1e200
                            : shape == "tiny" ? 1e-200
                            : 1,
                        noise[i, j]
                    ),
                };
            }
        }

        matrix.MirrorUpperTriangle();
        return matrix;
    }

    private static double Largest(ReadOnlySpan<double> entries) =>
        entries.ToArray().Select(Math.Abs).Aggregate(0.0, Math.Max);

    private static void CheckProduct<T, TSimd>(int rows, int columns, int depth, Adjoint adjoint, double keep)
        where T : unmanaged, INumberBase<T>
        where TSimd : struct, ISimd<TSimd>
    {
        using var arena = new Arena();
        Block<T> left = adjoint == Adjoint.Left ? Random<T>(depth, rows, arena) : Random<T>(rows, depth, arena);
        Block<T> right = adjoint == Adjoint.Right ? Random<T>(columns, depth, arena) : Random<T>(depth, columns, arena);

        // The last row lies outside the product, and must stay.
        Block<T> product = Random<T>(rows + 1, columns, arena);
        Block<T> expected = product.Clone(arena);
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
            {
                T sum = T.Zero;
                for (int k = 0; k < depth; k++)
                {
                    T first = adjoint == Adjoint.Left ? Scalar.Conjugate(left[k, i]) : left[i, k];
                    sum += first * (adjoint == Adjoint.Right ? Scalar.Conjugate(right[j, k]) : right[k, j]);
                }

                expected[i, j] = Scalar.Times(3, sum) + Scalar.Times(keep, product[i, j]);
                product[i, j] = keep == 0 ? Scalar.From<T>(double.NaN) : product[i, j];
            }
        }

        Window<T> window = ((Window<T>)product).Part((0, rows), (0, columns));
        DenseProduct.Multiply<T, TSimd>(left, right, window, adjoint, factor: 3, keep, DenseProduct.Whole);
        Vectors.AddScaled(-1, expected.Reals, product.Reals);
        Assert.InRange(Largest(product.Reals), 0, 1e-12);
    }

    private static double[] CheckEigenpairs<T>(string shape, int size, int threads = 1)
        where T : unmanaged, INumberBase<T>
    {
        using var arena = new Arena();
        var job = new Job(new() { Threads = threads });
        Block<T> matrix = Hermitian<T>(shape, size, arena);
        Block<T> vectors = matrix.Clone(arena);
        double[] values = new double[size];
        new DenseEigensolver<T>(size, wantsVectors: true, arena, job).Decompose(vectors, values);
        Assert.Equal(values.Order(), values);

        double[] alone = new double[size];
        new DenseEigensolver<T>(size, wantsVectors: false, arena, job).Decompose(matrix.Clone(arena), alone);
        Vectors.AddScaled(-1, values, alone);
        Assert.InRange(Largest(alone), 0, 1e-13 * Largest(values));

        var residuals = new Block<T>(arena, size, size);
        var overlaps = new Block<T>(arena, size, size);
        DenseProduct.Multiply<T>(matrix, vectors, residuals);
        DenseProduct.Multiply<T>(vectors, vectors, overlaps, Adjoint.Left);
        for (int k = 0; k < size; k++)
        {
            Scalar.AddScaled(Scalar.From<T>(-values[k]), vectors.Column(k), residuals.Column(k));
            overlaps[k, k] -= T.One;
        }

        Assert.InRange(Largest(residuals.Reals), 0, 2e-14 * Largest(values));
        Assert.InRange(Largest(overlaps.Reals), 0, 2e-14);
        return [.. values, Vectors.Dot(vectors.Reals, matrix.Reals)];
    }

    private static void CheckCholesky<T>(int size)
        where T : unmanaged, INumberBase<T>
    {
        using var arena = new Arena();
        var provider = new ManagedProvider();
        Block<T> matrix = Hermitian<T>("random", size, arena);
        double[] values = new double[size];
        provider.Decompose(matrix.Clone(arena), values, threads: 1);
        Shift(-values[0] - 1e-9);
        Assert.False(provider.TryCholesky(matrix.Clone(arena), threads: 1));

        Shift(2e-9);
        Block<T> factor = matrix.Clone(arena);
        Assert.True(provider.TryCholesky(factor, threads: 1));
        for (int j = 0; j < size; j++)
        {
            factor.Column(j)[(j + 1)..].Clear();
        }

        DenseProduct.Multiply<T>(factor, factor, matrix, Adjoint.Left, keep: -1);
        Assert.InRange(Largest(matrix.Reals), 0, 1e-13);

        void Shift(double amount)
        {
            for (int k = 0; k < size; k++)
            {
                matrix[k, k] += Scalar.From<T>(amount);
            }
        }
    }
}
