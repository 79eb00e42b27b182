using CsCheck;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Tests;

public class ProviderTests
{
    internal static Panel ToPanel(Dense matrix, Arena arena)
    {
        Panel panel = Panel.Allocate(arena, matrix.RowCount, matrix.ColumnCount);
        foreach ((int i, int j, double value) in matrix.EnumerateIndexed())
        {
            panel[i, j] = value;
        }

        return panel;
    }

    [Fact]
    public void TheSuiteRunsOnTheProviderItWasAskedFor() =>
        Assert.Contains(
            Providers.Current.Name,
            Environment.GetEnvironmentVariable("WYNN_EXPECTED_PROVIDER") ?? "mkl openblas lapack managed",
            StringComparison.Ordinal
        );

    [Fact]
    public void TheChainTriesMklThenTheHostThenTheSystem()
    {
        List<string> tried = [];
        IProvider provider = Providers.Choose(null, "host.so", (string path, out string reason) =>
        {
            tried.Add(reason = path);
            return null;
        });
        Assert.StartsWith("libmkl_rt", tried[0], StringComparison.Ordinal);
        Assert.Equal(["host.so", "libopenblas.so.0", "liblapack.so.3"], tried[^3..]);
        Assert.Equal("managed", provider.Name);
    }

    [Theory]
    [InlineData("/no/such/library.so", "cannot be loaded")]
    [InlineData("libm.so.6", "does not export")]
    [InlineData("libopenblas64.so.0", "ILP64")]
    public void AnUnusableRequestIsAnErrorAndNotAFallback(string path, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<ProviderException>(() => Providers.Choose(path, null, LapackProvider.TryLoad)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void ALimitOnTheBlasThreadsIsUndone()
    {
        // The other tests do not call this copy of OpenBLAS.
        nint library = System.Runtime.InteropServices.NativeLibrary.Load("libopenblas64.so.0");
        var threads = new BlasThreads(name =>
            System.Runtime.InteropServices.NativeLibrary.TryGetExport(library, name, out nint address) ? address : 0
        );
        int hostSetting = threads.Current;
        using (threads.AtMost(1))
        {
            threads.AtMost(1).Dispose();
            Assert.Equal(1, threads.Current);
        }

        Assert.Equal(hostSetting, threads.Current);
    }

    [Fact]
    public void GramAndEigenpairsMeetTheirDefinitions() =>
        Gen.Select(Gen.Int[1, 60], Gen.Int[1, 40], Gen.Int[0, 9999])
            .ForAll(30, c =>
            {
                using var arena = new Arena();
                (int rows, int size, int seed) = c;
                Dense x = Gaussian(rows, size, seed),
                    expected = x.TransposeThisAndMultiply(x);
                Panel gram = Panel.Allocate(arena, size, size);
                var blas = new Blas(arena, new Job());
                blas.AddGram(ToPanel(x, arena), gram);
                Close(expected.LowerTriangle(), gram.ToMatrix(size).ToDense().LowerTriangle(), 1e-11);

                double[] values = blas.PrepareDecomposition(gram, wantsVectors: true)();
                Dense vectors = gram.ToMatrix(size).ToDense().Transpose();
                Close(expected * vectors, vectors * Dense.Build.DenseOfDiagonalArray(values), 1e-10);
                Close(Dense.Build.DenseIdentity(size), vectors.TransposeThisAndMultiply(vectors), 1e-12);
                Assert.Equal(values.Order(), values);
            });

    [Fact]
    public void PanelProductsMatchDenseOnes() =>
        Gen.Select(Gen.Int[1, 13], Gen.Int[1, 13], Gen.Int[1, 9])
            .ForAll(40, c =>
            {
                using var arena = new Arena();
                Dense left = Gaussian(c.Item1, c.Item2, 1),
                    right = Gaussian(c.Item2, c.Item3, 2);
                Panel product = Panel.Allocate(arena, c.Item1, c.Item3);
                Panel.Multiply(ToPanel(left, arena), ToPanel(right, arena), product);
                Close(left * right, product.ToMatrix(c.Item3).ToDense(), 1e-12);
                product.Span.Clear();
                Panel.TransposeMultiply(ToPanel(left.Transpose(), arena), ToPanel(right, arena), product);
                Close(left * right, product.ToMatrix(c.Item3).ToDense(), 1e-12);
            });
}
