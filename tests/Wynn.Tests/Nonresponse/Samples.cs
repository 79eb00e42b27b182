using Wynn.Data;
using Wynn.Nonresponse;

namespace Wynn.Tests.Nonresponse;

/// <summary>Samples for the tests of nonresponse, and slow, obvious statistics.</summary>
internal static class Samples
{
    public static readonly NonresponseOptions ByAuxiliaries = new() { Model = ResponseModel.Auxiliary };

    public static double[] Each(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];

    public static double[] Normals(int count, int seed) => Gaussian(count, 1, seed).ToColumnMajorArray();

    public static Table Columns(params double[][] columns) =>
        new([.. columns.Select((column, j) => new Column($"x{j + 1}", column))]);

    public static double[] Indicator(double[] codes, double level) =>
        Each(codes.Length, i => codes[i] == level ? 1 : 0);

    public static double Dot(IEnumerable<double> x, IEnumerable<double> y) =>
        x.Zip(y, (a, b) => a == 0 ? 0 : a * b).Sum();

    public static double Variance(IEnumerable<double> values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean)) / (values.Count() - 1);
    }

    /// <summary>A third or so of the values go missing, more often where x is low.</summary>
    public static double[] Thinned(double[] values, double[] x, int seed)
    {
        double[] noise = Normals(values.Length, seed + 5000);
        return Each(values.Length, i => noise[i] < 0.5 + (0.4 * x[i]) ? values[i] : double.NaN);
    }

    public static Dense WithIntercept(params double[][] columns) =>
        Dense.Build.DenseOfColumnArrays([Each(columns[0].Length, _ => 1), .. columns]);

    /// <summary>The coefficients of weighted least squares. Rows of weight 0 may hold NaN.</summary>
    public static DenseVector Regression(Dense x, double[] y, double[] weights)
    {
        Dense weighted = x.MapIndexed((i, _, value) => value * weights[i]);
        DenseVector known = DenseVector.Build.Dense(y.Length, i => weights[i] == 0 ? 0 : y[i]);
        return weighted.TransposeThisAndMultiply(x).Solve(weighted.TransposeThisAndMultiply(known));
    }

    /// <summary>The fitted chances that a value is present, by iterated least squares.</summary>
    public static double[] Logistic(Dense x, double[] values)
    {
        double[] eta = new double[values.Length];
        double Chance(int i) => 1 / (1 + Math.Exp(-eta[i]));
        for (int pass = 0; pass < 12; pass++)
        {
            double[] weights = Each(eta.Length, i => Chance(i) * (1 - Chance(i)));
            double[] working = Each(eta.Length, i =>
                eta[i] + (((double.IsNaN(values[i]) ? 0 : 1) - Chance(i)) / weights[i])
            );
            eta = (x * Regression(x, working, weights)).ToArray();
        }

        return Each(eta.Length, Chance);
    }

    public static void Refused(string message, SurveySample sample, NonresponseOptions? options = null) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => NonresponseWeighting.Fit(sample, options ?? ByAuxiliaries)).Message,
            StringComparison.Ordinal
        );

    public static void WarnsOnce(string message, NonresponseResult result) =>
        Assert.Contains(message, Assert.Single(result.Warnings), StringComparison.Ordinal);
}
