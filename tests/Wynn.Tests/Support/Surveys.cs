using Wynn.Data;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

internal static class Surveys
{
    /// <summary>Items on 1..categories that share two factors; NaN in the given share of cells.</summary>
    public static Dense Items(int rows, int columns, int categories, int seed, double missing = 0, double signal = 0.8)
    {
        Dense latent =
            (Gaussian(rows, 2, seed) * Gaussian(2, columns, seed + 1) * signal) + Gaussian(rows, columns, seed + 2);
        var random = new Random(seed);
        return latent.MapIndexed(
            (_, j, x) =>
                j > 0 && random.NextDouble() < missing
                    ? double.NaN
                    : 1 + Math.Floor(categories / (1 + Math.Exp(-x)) * 0.999999)
        );
    }

    public static Table ToTable(this Dense data) =>
        new([.. data.EnumerateColumns().Select((column, j) => new Column($"v{j}", column.ToArray()))]);

    public static NonlinearPcaOptions All(Level level, int dimensions = 2) =>
        new()
        {
            Dimensions = dimensions,
            Variables = [new() { Level = level }],
            Tolerance = 1e-11,
        };

    public static (Dense Scores, Dense Transformed) Apply(
        this NonlinearPcaModel model,
        Dense data,
        bool unseenIsMissing = false
    )
    {
        double[] scores = new double[data.RowCount * model.Dimensions],
            transformed = new double[data.RowCount * model.Copies];
        model.Transform(
            data.ToTable(),
            new TransformOutputs
            {
                Scores = scores,
                Transformed = transformed,
                UnseenIsMissing = unseenIsMissing,
            }
        );
        return (
            Dense.Build.Dense(data.RowCount, model.Dimensions, scores),
            Dense.Build.Dense(data.RowCount, model.Copies, transformed)
        );
    }

    public static Dense Rows(this Dense data, IEnumerable<int> rows) =>
        Dense.Build.DenseOfRowVectors(rows.Select(data.Row));

    /// <summary>A column of zeros and ones for each observed value.</summary>
    public static Dense Indicator(DenseVector column) =>
        Dense.Build.DenseOfColumnVectors(
            column.Where(double.IsFinite).Distinct().Order().Select(value => column.Map(x => x == value ? 1.0 : 0))
        );
}
