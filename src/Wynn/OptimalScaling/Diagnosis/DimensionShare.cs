using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>
/// The most that some categories carry of any dimension. A category with share s at the point p adds s p p' to the sum
/// L of all discrimination matrices. If the chosen ones add M, the answer is the greatest u' M u / u' L u over
/// directions u, which no rotation changes. It needs the counts only.
/// </summary>
/// <param name="whitening">L^(-1/2).</param>
internal sealed class DimensionShare(Matrix whitening)
{
    private readonly List<(Subject Subject, double Mass, double[] Point)> parts = [];
    private (double Share, double[] Direction)? greatest;

    /// <summary>A cheap upper bound on <see cref="Share"/>: the trace.</summary>
    public double Bound { get; private set; }

    public double Share => Greatest.Share;

    /// <summary>The reported dimension that is closest to the direction.</summary>
    public int Dimension => Greatest.Direction.Index().MaxBy(entry => Math.Abs(entry.Item)).Index;

    private (double Share, double[] Direction) Greatest => greatest ??= FindGreatest();

    /// <summary>Adds mass * point point'.</summary>
    public void Add(int column, double category, double mass, ReadOnlySpan<double> point)
    {
        if (mass > 0)
        {
            double[] whitened = new double[point.Length];
            for (int s = 0; s < point.Length; s++)
            {
                whitened[s] = Vectors.Dot(point, whitening.Column(s));
            }

            parts.Add((new Subject(column, category), mass, whitened));
            Bound += mass * Vectors.Dot(whitened, whitened);
        }
    }

    public bool Reaches(double share) => Bound >= share && Share >= share;

    /// <summary>The categories that matter to it, largest first.</summary>
    public Subject[] Carriers()
    {
        Subject[] all =
        [
            .. parts
                .Select(part =>
                    part.Subject with
                    {
                        Dimension = Dimension,
                        Share = part.Mass * Math.Pow(Vectors.Dot(part.Point, Greatest.Direction), 2),
                    }
                )
                .OrderByDescending(subject => Math.Round(subject.Share!.Value, 6)),
        ];
        return [.. all.TakeWhile(subject => subject.Share >= 0.1 * all[0].Share)];
    }

    private (double, double[]) FindGreatest()
    {
        int size = whitening.Rows;
        var sum = new Matrix(size, size);
        foreach ((_, double mass, double[] point) in parts)
        {
            for (int s = 0; s < size; s++)
            {
                Vectors.AddScaled(mass * point[s], point, sum.Column(s));
            }
        }

        double[] values = new double[size];
        double[] vectors = new double[size * size];
        SmallMatrices.Decompose(sum.Data, values, vectors);
        return (values[0], vectors[..size]);
    }
}
