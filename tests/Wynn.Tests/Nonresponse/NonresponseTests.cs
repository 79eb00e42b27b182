using CsCheck;
using MathNet.Numerics.Statistics;
using Wynn.Data;
using Wynn.Nonresponse;

namespace Wynn.Tests;

public class NonresponseTests
{
    [Fact]
    public void TheDonorIsTheNearestRespondentInStandardUnits() =>
        Gen.Select(Gen.Int[0, 9999], Gen.Int[1, 5])
            .ForAll(15, input =>
            {
                (int seed, int width) = input;
                double[][] columns = Gaussian(400, width, seed)
                    .MapIndexed((_, j, z) => z * Math.Pow(10, j))
                    .ToColumnArrays();
                double[] scales = [.. columns.Select(column => column.StandardDeviation())],
                    values = [.. Enumerable.Range(0, 400).Select(i => i % 3 == 0 ? double.NaN : i % 7)];
                var sample = new SurveySample(values, new Table([.. columns.Select(column => new Column("x", column))]))
                {
                    Groups = new Column("g", values),
                };
                NonresponseResult result = NonresponseWeighting.Fit(sample, new() { Model = ResponseModel.Groups });
                int Nearest(int unit) =>
                    Enumerable
                        .Range(0, 400)
                        .Where(i => i % 3 != 0)
                        .MinBy(i => columns.Zip(scales, (x, scale) => Math.Pow((x[i] - x[unit]) / scale, 2)).Sum());
                Assert.Equal(Enumerable.Range(0, 400).Select(unit => values[Nearest(unit)]), result.Groups);
            });

    [Fact]
    public void WeightsDoNotDependOnUnitsOfMeasurement() =>
        Gen.Select(Gen.Int[0, 9999], Gen.Enum<ResponseModel>())
            .ForAll(12, input =>
            {
                Dense z = Gaussian(300, 3, input.Item1);
                IReadOnlyList<double> Weights(double scale, double shift)
                {
                    double[] values =
                    [
                        .. z.EnumerateRows()
                            .Select(
                                (row, i) =>
                                    row[2] > 0.5 ? double.NaN : shift + (scale * (row[0] + row[1] + (i % 2 * 10)))
                            ),
                    ];
                    var auxiliaries = new Table([new Column("x", (shift + (z.Column(0) / scale)).ToArray())]);
                    return NonresponseWeighting
                        .Fit(new(values, auxiliaries), new() { Model = input.Item2, GroupCount = 2 })
                        .Weights;
                }

                Close(Weights(1, 0), Weights(1e3, 1e4), 1e-5);
            });
}
