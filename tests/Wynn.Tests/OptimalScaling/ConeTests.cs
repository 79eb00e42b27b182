using CsCheck;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling;
using Wynn.Runtime;

namespace Wynn.Tests;

public class ConeTests
{
    [Fact]
    public void PoolingEqualsTheMaxMinFormula() =>
        Gen.Select(Gen.Double[-5, 5], Gen.Double[0.01, 9])
            .Array[1, 15]
            .ForAll(100, pairs =>
            {
                using var arena = new Arena();
                double[] values = [.. pairs.Select(pair => pair.Item1)],
                    weights = [.. pairs.Select(pair => pair.Item2)];
                DenseVector expected = PlainAls.Isotonic(
                    DenseVector.Build.DenseOfArray(values),
                    DenseVector.Build.DenseOfArray(weights)
                );
                new IsotonicRegression(values.Length, arena).Fit(weights, values);
                Close(expected, values, 1e-12);
            });

    [Theory]
    [InlineData(null, TieRule.Secondary, MissingRule.Category)]
    [InlineData(null, TieRule.Secondary, MissingRule.Average)]
    [InlineData(null, TieRule.Primary, MissingRule.Category)]
    [InlineData(null, TieRule.Primary, MissingRule.Average)]
    [InlineData(null, TieRule.Tertiary, MissingRule.Multiple)]
    [InlineData(0, TieRule.Secondary, MissingRule.Category)]
    [InlineData(2, TieRule.Secondary, MissingRule.Average)]
    [InlineData(3, TieRule.Secondary, MissingRule.Multiple)]
    public void EachProjectionEqualsDykstrasOnItsInequalities(int? degree, TieRule ties, MissingRule missing) =>
        Gen.Int[0, 9999]
            .ForAll(6, seed =>
            {
                using var arena = new Arena();
                var options = new NonlinearPcaOptions
                {
                    Ties = ties,
                    Missing = missing,
                    Variables = [new() { Degree = degree, KnotCount = 3 }],
                };
                Variable variable = new Design(
                    Surveys.Items(24, 3, 8, seed, missing: 0.15).ToTable(),
                    options,
                    arena,
                    new Job()
                ).Variables[1];
                (Basis basis, Cells cells) = (variable.Basis, variable.Cells);
                Panel axes = ProviderTests.ToPanel(Dense.Build.DenseIdentity(basis.Dimension), arena),
                    values = Panel.Allocate(arena, cells.Count, basis.Dimension);
                basis.Restrict(axes);
                basis.Expand(axes, values);
                Dense expand = values.ToMatrix(basis.Dimension).ToDense();
                IEnumerable<int> CellsOf(int k) =>
                    Enumerable.Range(cells.Start(k), cells.Start(k + 1) - cells.Start(k));
                DenseVector Mean(int k) =>
                    CellsOf(k).Select(cell => expand.Row(cell) * cells.Shares[cell]).Aggregate((a, b) => a + b)
                    / cells.CategoryShare(k);
                DenseVector[] normals =
                [
                    .. Enumerable
                        .Range(1, cells.Categories - 1)
                        .SelectMany(k =>
                            ties == TieRule.Primary
                                ? from upper in CellsOf(k)
                                from lower in CellsOf(k - 1)
                                select expand.Row(upper) - expand.Row(lower)
                                : [Mean(k) - Mean(k - 1)]
                        )
                        .Where(normal => normal.L2Norm() > 1e-9)
                        .Select(normal => normal.Normalize(2)),
                ];

                ICone cone = variable.CreateCone(arena)!;
                for (int draw = 0; draw < 3; draw++)
                {
                    double[] point = Gaussian(basis.Dimension, 1, seed + draw).ToColumnMajorArray();
                    basis.Restrict(point);
                    double[] expected = Dykstra(point, [.. normals.Select(normal => normal.ToArray())]);
                    cone.Project(point);
                    Close(expected, point, 1e-7);
                }
            });

    [Fact]
    public void BSplinesSumToOneAndReproduceALine() =>
        Gen.Select(Gen.Int[1, 4], Gen.Double[0.01, 0.99].ArrayUnique[0, 5], Gen.Double[0, 1])
            .ForAll(100, c =>
            {
                (int degree, double[] interior, double x) = (c.Item1, [.. c.Item2.Order()], c.Item3);
                double[] knots = [.. new double[degree + 1], .. interior, .. Enumerable.Repeat(1.0, degree + 1)],
                    values = new double[degree + 1];
                int first = new BSplines(degree, interior, new ValueRange(0, 1)).Evaluate(x, values);
                Close(1, values.Sum(), 1e-12);
                Close(
                    x,
                    values.Select((value, k) => value * knots.Skip(first + k + 1).Take(degree).Average()).Sum(),
                    1e-12
                );
            });

    private static double[] Dykstra(double[] start, double[][] normals)
    {
        double[] point = [.. start],
            multipliers = new double[normals.Length];
        for (double largest = 1; largest > 1e-13; )
        {
            largest = 0;
            for (int k = 0; k < normals.Length; k++)
            {
                double change = Math.Max(-multipliers[k], -Vectors.Dot(normals[k], point));
                Vectors.AddScaled(change, normals[k], point);
                (multipliers[k], largest) = (multipliers[k] + change, Math.Max(largest, Math.Abs(change)));
            }
        }

        return point;
    }
}
