using MathNet.Numerics.LinearAlgebra;
using Wynn.OptimalScaling;

namespace Wynn.Tests;

/// <summary>
/// The papers' iterations on the whole n x p table, written to be obvious. They share no code with the solver.
/// </summary>
internal static class PlainAls
{
    public static DenseVector Standardize(DenseVector x)
    {
        DenseVector centred = x - x.Average();
        return centred * (Math.Sqrt(x.Count) / centred.L2Norm());
    }

    public static Dense Start(Dense data) =>
        Dense.Build.DenseOfColumnVectors(data.EnumerateColumns().Select(Standardize));

    public static Dense Axes(Dense x, int dimensions) =>
        (x.TransposeThisAndMultiply(x) / x.RowCount)
            .Evd(Symmetricity.Symmetric)
            .EigenVectors.SubMatrix(0, x.ColumnCount, x.ColumnCount - dimensions, dimensions);

    public static Dense Fitted(Dense x, int dimensions) => x * Axes(x, dimensions) * Axes(x, dimensions).Transpose();

    public static double Loss(Dense x, int dimensions) => Math.Pow((x - Fitted(x, dimensions)).FrobeniusNorm(), 2);

    public static Dense PrincipalsStep(Dense data, Level[] levels, Dense x, int dimensions)
    {
        Dense fitted = Fitted(x, dimensions);
        return Dense.Build.DenseOfColumnVectors(
            levels.Select((level, j) => Scale(data.Column(j), level, fitted.Column(j)))
        );
    }

    public static DenseVector Scale(DenseVector column, Level level, DenseVector target)
    {
        Dense indicator = Surveys.Indicator(column);
        DenseVector counts = indicator.ColumnSums(),
            means = indicator.TransposeThisAndMultiply(target).PointwiseDivide(counts);
        return Standardize(
            level == Level.Numeric ? column : indicator * (level == Level.Ordinal ? Isotonic(means, counts) : means)
        );
    }

    /// <summary>The max-min formula: no pooling algorithm involved.</summary>
    public static DenseVector Isotonic(DenseVector values, DenseVector weights)
    {
        double Mean(int from, int to) =>
            values.SubVector(from, to - from + 1)
            * weights.SubVector(from, to - from + 1)
            / weights.SubVector(from, to - from + 1).Sum();
        return values.MapIndexed(
            (i, _) =>
                Enumerable.Range(0, i + 1).Max(from => Enumerable.Range(i, values.Count - i).Min(to => Mean(from, to)))
        );
    }
}
