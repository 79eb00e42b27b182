using System.Numerics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Results;

/// <summary>
/// Rotations of a loading matrix toward simple structure, and the rule that fixes the order and signs of its columns.
/// </summary>
internal static class Rotations
{
    private const int MostSweeps = 1000,
        PromaxPower = 4;

    /// <summary>
    /// The matrix that the loadings are multiplied by. Afterwards each column's largest loading is positive.
    /// </summary>
    public static Matrix Find(Matrix loadings, RotationMethod method)
    {
        int size = loadings.Columns;
        Matrix rotation = method == RotationMethod.None ? Matrix.Identity(size) : Varimax(loadings);
        if (method == RotationMethod.Promax)
        {
            rotation = rotation.Times(Promax(loadings.Times(rotation)));
        }

        Matrix pattern = loadings.Times(rotation);
        Matrix structure = loadings.Times(SmallMatrices.Inverse(rotation).Transpose());
        int[] order =
        [
            .. Enumerable
                .Range(0, size)
                .OrderByDescending(s =>
                    method == RotationMethod.None ? 0 : Vectors.Dot(pattern.Column(s), structure.Column(s))
                ),
        ];
        double[] signs = [.. order.Select(s => Signs.OfLargest(pattern.Column(s)))];
        return Matrix.Create(size, size, (i, s) => signs[s] * rotation[i, order[s]]);
    }

    // Kaiser's method: rows scaled to unit length, then the best angle for each pair of columns in turn.
    private static Matrix Varimax(Matrix loadings)
    {
        Matrix byRow = loadings.Transpose();
        Matrix rotation = Matrix.Identity(loadings.Columns);
        for (int i = 0; i < loadings.Rows; i++)
        {
            double length = Vectors.Norm(byRow.Column(i));
            Vectors.Scale(length > 1e-8 ? 1 / length : 0, byRow.Column(i), byRow.Column(i));
        }

        Matrix scaled = byRow.Transpose();
        double largestAngle = 1;
        for (int sweep = 0; sweep < MostSweeps && largestAngle > 1e-11; sweep++)
        {
            largestAngle = 0;
            for (int a = 0; a < scaled.Columns; a++)
            {
                Cancellation.Check((long)scaled.Data.Length * scaled.Columns);
                for (int b = a + 1; b < scaled.Columns; b++)
                {
                    double angle = BestAngle(scaled.Column(a), scaled.Column(b));
                    Vectors.Rotate(scaled.Column(a), scaled.Column(b), Math.Cos(angle), -Math.Sin(angle));
                    Vectors.Rotate(rotation.Column(a), rotation.Column(b), Math.Cos(angle), -Math.Sin(angle));
                    largestAngle = Math.Max(largestAngle, Math.Abs(angle));
                }
            }
        }

        return rotation;
    }

    // With w = (x + i y)^2, four times the angle is the argument of the sum of (w - mean w)^2.
    private static double BestAngle(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Complex sum = 0;
        Complex squares = 0;
        for (int i = 0; i < x.Length; i++)
        {
            var w = new Complex((x[i] * x[i]) - (y[i] * y[i]), 2 * x[i] * y[i]);
            sum = sum + w;
            squares = squares + (w * w);
        }

        Complex spread = squares - (sum * sum / x.Length);
        return spread.Magnitude > 1e-12 ? spread.Phase / 4 : 0;
    }

    // Hendrickson and White: regress the signed fourth powers on the varimax loadings, then scale for unit-variance
    // components.
    private static Matrix Promax(Matrix varimax)
    {
        Matrix target = Matrix.Create(varimax.Rows, varimax.Columns, (i, s) =>
            Math.CopySign(Math.Pow(varimax[i, s], PromaxPower), varimax[i, s])
        );
        Matrix fit = SmallMatrices.Inverse(varimax.TransposeTimes(varimax)).Times(varimax.TransposeTimes(target));
        Matrix variances = SmallMatrices.Inverse(fit.TransposeTimes(fit));
        Matrix promax = Matrix.Create(fit.Rows, fit.Columns, (i, s) => fit[i, s] * Math.Sqrt(variances[s, s]));
        return promax.Data.All(double.IsFinite)
            ? promax
            : throw new InputException(
                $"rotation 'promax' makes the components collinear here; use 'varimax' or lower {Named.Dimensions}"
            );
    }
}
