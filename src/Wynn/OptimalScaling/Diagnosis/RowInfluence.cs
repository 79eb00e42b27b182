using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Diagnosis;

/// <summary>
/// How much single rows carry. A row with share w and standardised scores z holds w |z|^2 of the dimension that points
/// at it: its leverage.
/// </summary>
internal sealed class RowInfluence
{
    private const int FewRows = 64;
    private const int ListedRows = 5;
    private const int Directions = 3;

    // A row is outlying from 5 standard deviations, or in a small table from a quarter of a dimension, but never below
    // 3.
    private const double OutlyingSquare = 25;
    private const double LeastOutlyingSquare = 9;

    // The chance that normal scores have a row as far out as the first must be below this.
    private const double Chance = 0.002;

    private readonly Design design;
    private readonly Matrix scoreRotation;
    private readonly (int Row, double[] Scores)[] leaders;

    public RowInfluence(Design design, NonlinearPcaResult fit, Job job)
    {
        this.design = design;
        scoreRotation = SmallMatrices.Inverse(fit.Rotation).Transpose();
        using var arena = new Arena();
        var scorer = new CodedScorer(design, fit, arena);
        Buffer<double> leverages = arena.Doubles(design.Rows);
        (Covariance, Means) = Measure(scorer, leverages, job);
        leaders = [.. Largest(leverages).Select(row => (row, scorer.Score(row)))];
    }

    public double[] ScoreMeans => Means.Times(scoreRotation).Data;

    /// <summary>The variances of the reported scores over the rows, which passive cells take away from one.</summary>
    public double[] ScoreVariances =>
        [.. Enumerable.Range(0, design.Dimensions).Select(s => VarianceAlong(scoreRotation.Column(s).ToArray()))];

    /// <summary>The rows with the greatest leverage.</summary>
    public Subject[] MostInfluential =>
        [
            .. leaders
                .Take(ListedRows)
                .Select(leader => Describe(leader, leader.Scores))
                .OrderByDescending(row => row.Share),
        ];

    private Matrix Covariance { get; }

    private Matrix Means { get; }

    /// <summary>The outlying rows that together hold the most of one dimension, with the share of each.</summary>
    public Subject[] Carriers()
    {
        double cases = design.Sample.Cases;
        double least = Math.Clamp(cases / 4, LeastOutlyingSquare, OutlyingSquare) / cases;
        Subject[] best = [];
        foreach ((int _, double[] direction) in leaders.Take(Directions))
        {
            double variance = VarianceAlong(direction);
            (int Row, double[] Scores)[] outlying =
            [
                .. leaders.Where(leader =>
                    ShareOfCase(leader.Row) * Math.Pow(Vectors.Dot(leader.Scores, direction), 2) > least * variance
                ),
            ];
            Subject[] group = [.. outlying.Select(leader => Describe(leader, direction))];
            best = group.Sum(row => row.Share) > best.Sum(row => row.Share) ? group : best;
        }

        return best.Length > 0 && IsBeyondChance(cases) ? [.. best.OrderByDescending(row => row.Share)] : [];
    }

    // Among n normal rows in r dimensions, n / (n - 1) times a leverage is Beta(r / 2, (n - 1 - r) / 2).
    private bool IsBeyondChance(double cases)
    {
        double freedom = cases - 1 - design.Dimensions;
        double leverage = leaders.Max(leader => ShareOfCase(leader.Row) * Vectors.Dot(leader.Scores, leader.Scores));
        double rest = Math.Max(0, 1 - (leverage * cases / (cases - 1)));
        return freedom > 0 && (cases > 1e4 || cases * Beta.CDF(freedom / 2, design.Dimensions / 2.0, rest) < Chance);
    }

    private double ShareOfCase(int row) =>
        design.Sample.CountsCases ? 1 / design.Sample.Cases : design.Sample.Share(row);

    private double VarianceAlong(double[] direction) =>
        Vectors.Dot(direction, Covariance.Times(new Matrix(direction.Length, 1, direction)).Data);

    private Subject Describe((int Row, double[] Scores) leader, double[] direction)
    {
        double[] reported = new Matrix(1, direction.Length, direction).Times(scoreRotation).Data;
        double square = Math.Pow(Vectors.Dot(leader.Scores, direction), 2);
        return new Subject(
            Row: design.Sample.SourceRow(leader.Row),
            Dimension: reported.Index().MaxBy(entry => Math.Abs(entry.Item)).Index,
            Share: square > 0 ? design.Sample.Share(leader.Row) * square / VarianceAlong(direction) : 0
        );
    }

    // Fills in the leverages, and returns the moments of the scores.
    private (Matrix Covariance, Matrix Means) Measure(CodedScorer scorer, Buffer<double> leverages, Job job)
    {
        int chunks = (design.Rows + Table.ChunkRows - 1) / Table.ChunkRows;
        int size = design.Dimensions;
        var moments = new Matrix?[chunks];
        job.For(chunks, 0.25 * design.Rows * design.Variables.Length, chunk =>
        {
            job.Checkpoint();
            using var arena = new Arena();
            int start = chunk * Table.ChunkRows;
            Panel scores = Panel.Allocate(arena, Math.Min(Table.ChunkRows, design.Rows - start), scorer.Width);
            scorer.Score(start, scores);
            FillLeverages(scores, start, leverages.Slice(start, scores.Rows));
            moments[chunk] = design.Sample.HasPassiveCells ? Moments(scores, start) : null;
        });
        if (!design.Sample.HasPassiveCells)
        {
            return (Matrix.Identity(size), new Matrix(1, size));
        }

        var sums = new Matrix(size, size + 1);
        Array.ForEach(moments, part => Vectors.AddScaled(1, part!.Data, sums.Data));
        var means = new Matrix(1, size, [.. sums.Column(size)]);
        return (Matrix.Create(size, size, (s, t) => sums[s, t] - (means[0, s] * means[0, t])), means);
    }

    // w |z|^2
    private void FillLeverages(Panel scores, int start, Buffer<double> leverages)
    {
        for (int i = 0; i < scores.Rows; i++)
        {
            leverages[i] = Vectors.Dot(scores[i], scores[i]);
        }

        if (design.Sample.IsWeighted)
        {
            TensorPrimitives.Multiply<double>(leverages, design.Sample.Shares.Slice(start, scores.Rows), leverages);
        }
        else
        {
            Vectors.Scale(design.Sample.Share(0), leverages, leverages);
        }
    }

    // The weighted sums of products, and in a last column the weighted sums.
    private Matrix Moments(Panel scores, int start)
    {
        int size = design.Dimensions;
        var sums = new Matrix(size, size + 1);
        for (int i = 0; i < scores.Rows; i++)
        {
            for (int t = 0; t <= size; t++)
            {
                double factor = design.Sample.Share(start + i) * (t < size ? scores[i, t] : 1);
                Vectors.AddScaled(factor, scores[i], sums.Column(t));
            }
        }

        return sums;
    }

    private static int[] Largest(ReadOnlySpan<double> leverages)
    {
        var kept = new PriorityQueue<int, double>(FewRows);
        double floor = -1;
        for (int row = 0; row < leverages.Length; row++)
        {
            if (leverages[row] > floor)
            {
                kept.Enqueue(row, leverages[row]);
                if (kept.Count > FewRows)
                {
                    kept.TryDequeue(out _, out floor);
                }
            }
        }

        return [.. kept.UnorderedItems.OrderBy(item => (-item.Priority, item.Element)).Select(item => item.Element)];
    }
}
