using CsCheck;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

/// <summary>Each fast route to the counts or the correlations, against a plain one.</summary>
public class CountingKernelTests
{
    [Theory]
    [InlineData(64, 5)]
    [InlineData(1800, 5)]
    [InlineData(4097, 2)]
    [InlineData(20_001, 4)]
    public void BitPlanesAndGroupsCountEveryPair(int rows, int categories)
    {
        using var arena = new Arena();
        var job = new Job();
        var design = new Design(Surveys.Items(rows, 7, categories, seed: 1, missing: 0.1).ToTable(), new(), arena, job);
        Cells[] cells = [.. design.Variables.Select(variable => variable.Cells)];
        int[] starts = design.Starts(variable => variable.Cells.Count);
        WeightRun[] runs = [new(0, rows - 30, 1), new(rows - 30, rows - 1, 2), new(rows - 1, rows, 7)];
        Buffer<double> weights = arena.Doubles(rows);
        Array.ForEach(runs, run => weights.Slice(run.Start, run.Length).Span.Fill(run.Weight));

        Panel planes = Panel.Allocate(arena, starts[^1], starts[^1]);
        Panel groups = Panel.Allocate(arena, starts[^1], starts[^1]);
        BitPlanes.Count(cells, starts, runs, planes, job);
        new GroupedCounts(cells, starts, rows, weights, groups).Count(job);
        planes.MirrorLowerTriangle();
        groups.MirrorLowerTriangle();

        double[] plain = new double[starts[^1] * starts[^1]];
        for (int i = 0; i < rows; i++)
        {
            int[] own = [.. cells.Select((column, j) => starts[j] + column.Codes[i])];
            Array.ForEach(own, a => Array.ForEach(own, b => plain[(a * starts[^1]) + b] += weights[i]));
        }

        Assert.Equal(plain, planes.ToMatrix(starts[^1]).Data);
        Assert.Equal(plain, groups.ToMatrix(starts[^1]).Data);
    }

    [Fact]
    public void FullPlanesDoNotOverflowTheCounters()
    {
        using var arena = new Arena();
        double[] ones = [.. Enumerable.Range(0, 20_000).Select(i => i == 19_999 ? 2.0 : 1)];
        var job = new Job();
        var design = new Design(new Table([new("a", ones), new("b", ones)]), new(), arena, job);
        Panel counts = Panel.Allocate(arena, 4, 4);
        Cells[] cells = [.. design.Variables.Select(variable => variable.Cells)];
        BitPlanes.Count(cells, [0, 2, 4], [new(0, ones.Length, 1)], counts, job);
        Assert.Equal([19_999, 0, 0, 1], [counts[2, 0], counts[2, 1], counts[3, 0], counts[3, 1]]);
    }

    [Theory]
    [InlineData(MissingRule.Category, false, true)]
    [InlineData(MissingRule.Mean, false, false)]
    [InlineData(MissingRule.Average, true, true)]
    [InlineData(MissingRule.Passive, true, false)]
    public void PackedCountsGiveTheCorrelationsOfTheRows(MissingRule missing, bool weighted, bool allActive)
    {
        using var arena = new Arena();
        var job = new Job();
        Dense data = Surveys.Items(90, 19, 6, seed: 2, missing: 0.05);
        data.SetColumn(4, data.Column(4).Map(x => x > 3 ? 1.0 : 0));
        var options = new NonlinearPcaOptions
        {
            Dimensions = 1,
            Missing = missing,
            Weights = weighted ? Enumerable.Range(0, 90).Select(i => 0.3 + (i % 7)).ToArray() : default,
            Variables =
            [
                .. Enumerable
                    .Range(0, 19)
                    .Select(j => new VariableOptions { Level = (Level)(j % 4), Active = allActive || j % 6 != 0 }),
            ],
        };
        var design = new Design(data.ToTable(), options, arena, job);
        Transformations copies = Transformations.OfActiveCopies(design, arena);
        Gaussian(copies.State.Length, 1, 3).ToColumnMajorArray().CopyTo(copies.State.Span);
        foreach ((int j, Variable variable) in design.Variables.Index().Where(entry => entry.Item.IsActive))
        {
            variable.Basis.Restrict(copies.Copy(j, 0).Span);
        }

        Dense Correlations(ICrossProduct product)
        {
            Panel correlations = Panel.Allocate(arena, copies.Columns, copies.Columns);
            product.Reduce(copies, correlations);
            return correlations.ToMatrix(copies.Columns).ToDense();
        }

        ICrossProduct packed = RowCrossProduct.WithCounts(design, arena, job).Share(arena, job);
        Close(Correlations(new RowCrossProduct(design, arena, job)), Correlations(packed), 1e-12);
    }

    [Theory]
    [InlineData(5, 4)]
    [InlineData(101, 4)]
    [InlineData(131, 12)]
    public void ANarrowProductIsTheMatrixProduct(int order, int width)
    {
        using var arena = new Arena();
        Dense matrix = Gaussian(order, order, 1);
        Dense vectors = Gaussian(order, width, 2);
        Panel stored = NarrowProduct.Allocate(arena, order, order);
        for (int i = 0; i < order; i++)
        {
            matrix.Row(i).ToArray().CopyTo(stored[i]);
        }

        Panel products = Panel.Allocate(arena, order, width);
        new NarrowProduct(stored, width, arena, new Job()).Multiply(ProviderTests.ToPanel(vectors, arena), products);
        Close(matrix * vectors, products.ToMatrix(width).ToDense(), 1e-12);
    }

    [Theory]
    [InlineData(MissingRule.Category, 1.0)]
    [InlineData(MissingRule.Passive, 1.0)]
    [InlineData(MissingRule.Listwise, 0.7)]
    [InlineData(MissingRule.Multiple, 1.0)]
    public void AResampleOfTheCodesFitsLikeTheWeightedTable(MissingRule missing, double unit)
    {
        using var arena = new Arena();
        var job = new Job();
        Dense data = Surveys.Items(400, 6, 5, seed: 3, missing: 0.01);
        data.SetColumn(0, data.Column(1).Map(x => double.IsNaN(x) ? 0 : x) + Gaussian(400, 1, 4).Column(0));

        // The first row has a category of its own, which the resample loses.
        data[0, 2] = 2.5;
        double[] weights = [.. Enumerable.Range(0, 400).Select(i => unit * (i * i % 5))];
        var options = new NonlinearPcaOptions
        {
            Dimensions = 1,
            Missing = missing,
            Tolerance = 1e-11,
            Variables = [new() { Level = Level.Numeric }, .. Enumerable.Repeat(new VariableOptions(), 5)],
        };
        EncodedTable resample = EncodedTable
            .Of(data.ToTable(), options, arena, job)
            .Reweighted(weights, options, arena, job);
        NonlinearPcaResult fit = PlainFit.Run(resample, options, null, job);
        NonlinearPcaResult plain = PlainFit.Run(data.ToTable(), options with { Weights = weights }, null, job);
        Close(plain.Loss, fit.Loss, 1e-8);
        Close(plain.Loadings.ToDense(), fit.Loadings.ToDense(), 1e-6);
        Assert.Equal(plain.Variables[2].Categories, fit.Variables[2].Categories);
        Assert.DoesNotContain(2.5, fit.Variables[2].Categories);
    }

    [Fact]
    public void KeysAreSortedAndFound() =>
        Gen.Select(Gen.Int[1, 700], Gen.Int[1, 700])
            .ForAll(30, c =>
            {
                using var arena = new Arena();
                ulong[] rowKeys = [.. Enumerable.Range(0, c.Item1).Select(i => (ulong)(i % c.Item2))];
                ulong[] given = [.. rowKeys.Select(key => RowKeys.Extend(key, double.NaN))];
                ulong[] keys = [.. given];
                int[] rows = [.. Enumerable.Range(0, keys.Length)];
                RowKeys.Sort(keys, rows);
                Assert.Equal(given.Order(), keys);
                Assert.Equal(keys, rows.Select(row => given[row]));

                // Every other cell is observed, and so has no key.
                keys = [.. keys.Distinct()];
                double[] cells = [.. rowKeys.Select((_, i) => i % 2 == 0 ? double.NaN : 1)];
                double[] values = new double[cells.Length];
                new KeyIndex(keys, arena).Overlay(rowKeys, cells, [.. keys.Select((_, k) => k + 1.0)], values);
                Assert.Equal(given.Select((key, i) => i % 2 == 0 ? Array.IndexOf(keys, key) + 1.0 : 0), values);
            });

    [Fact]
    public void RadixSortIsAStableSort() =>
        Gen.Select(OneOf(0, 5, 47, 48, 600, 5000), Gen.Int[1, 1000])
            .ForAll(20, c =>
            {
                var random = new Random(c.Item2);
                double[] given = [.. Enumerable.Range(0, c.Item1).Select(_ => Math.Sinh(random.Next(-700, 700) / 1.1))];
                double[] keys = [.. given];
                int[] items = [.. Enumerable.Range(0, keys.Length)];
                RadixSort.Sort(keys, items);
                Assert.Equal(given.Order(), keys);
                Assert.Equal(Enumerable.Range(0, keys.Length).OrderBy(i => given[i]), items);
            });
}
