using CsCheck;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

public class CrossProductTests
{
    [Fact]
    public void CodingReturnsEveryValueInOrder()
    {
        double[] awkward = [-3.0, 0, -0.0, 1, 251, 252, 0.5, int.MinValue, 3e9, 1e-300, double.NaN];
        Gen<double> kinds = Gen.Int[0, awkward.Length - 1].Select(k => awkward[k]);
        Gen.Select(kinds.Array[1, 4], Gen.Int[1, 2500], Gen.Bool)
            .ForAll(200, c =>
            {
                using var arena = new Arena();
                var random = new Random(c.Item2);
                double[] cells =
                [
                    .. Enumerable
                        .Range(0, c.Item2)
                        .Select(_ =>
                            c.Item1[random.Next(c.Item1.Length)] + (c.Item3 && c.Item2 % 2 == 0 ? random.Next(5000) : 0)
                        ),
                ];
                CodedColumn coded = CodedColumn.Encode(new Column("x", cells), mustSort: true, arena);
                double[] values = [.. coded.Values.Span, double.NaN];
                Assert.Equal(cells.Where(double.IsFinite).Distinct().Order(), values[..^1]);
                Assert.Equal(cells, cells.Select((_, i) => values[coded.Codes[i]]));
                Assert.Equal(
                    values.Select(value => cells.Count(cell => cell.Equals(value))),
                    coded.Counts.Span.ToArray()
                );
            });
    }

    [Theory]
    [InlineData(63, 3, false, MissingRule.Category)]
    [InlineData(16_500, 5, false, MissingRule.Category)]
    [InlineData(300, 30, false, MissingRule.Average)]
    [InlineData(300, 4, true, MissingRule.Passive)]
    [InlineData(300, 4, true, MissingRule.Multiple)]
    public void CountingBlocksAndRowsGiveOneMatrix(int rows, int categories, bool weighted, MissingRule missing)
    {
        using var arena = new Arena();
        Dense data = Surveys.Items(rows, 6, categories, seed: 1, missing: 0.05);
        data.SetColumn(0, Gaussian(rows, 1, 9).Column(0));
        var options = new NonlinearPcaOptions
        {
            Missing = missing,
            Weights = weighted ? Enumerable.Range(0, rows).Select(i => 0.5 + (i % 7)).ToArray() : default,
            Variables =
            [
                new() { Degree = 2, KnotCount = 2 },
                new() { Level = Level.MultipleNominal },
                new(),
                new(),
                new() { Level = Level.Numeric },
                new(),
            ],
        };
        var job = new Job();
        var design = new Design(data.ToTable(), options, arena, job);
        int size = design.Coordinates;
        Dense counted = new BurtBuilder(design).Build(byCounting: true, arena, job).ToMatrix(size).ToDense();
        Close(new BurtBuilder(design).Build(byCounting: false, arena, job).ToMatrix(size).ToDense(), counted, 1e-11);

        Dense vectors = Gaussian(size, design.PanelWidth, 2);
        Panel products = Panel.Allocate(arena, size, design.PanelWidth);
        new RowCrossProduct(design, arena, job).Multiply(ProviderTests.ToPanel(vectors, arena), products);
        Close(counted * vectors, products.ToMatrix(design.PanelWidth).ToDense(), 1e-11);
    }

    [Theory]
    [InlineData(20_000, 20, 5, true)]
    [InlineData(100, 150, 10, false)]
    [InlineData(5000, 4, 100_000, false)]
    public void TheRouteFollowsTheShape(int rows, int columns, int categories, bool usesBurtMatrix)
    {
        using var arena = new Arena();
        var design = new Design(Surveys.Items(rows, columns, categories, seed: 1).ToTable(), new(), arena, new Job());
        Assert.Equal(usesBurtMatrix, NonlinearPca.ChooseProduct(design, new(), arena, new Job()) is BurtCrossProduct);
    }
}
