using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Models;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

/// <summary>
/// A column's answers from low to high, as the steps of a normal variable y. Answer c covers the thresholds t_c to
/// t_(c+1), and its score g is the mean of y between them, standardised. Nominal answers stand in the order of their
/// quantifications, and a missing category where its quantification puts it.
/// </summary>
internal sealed class Ladder
{
    public const int Terms = 64;

    /// <param name="model">The column's transformation in an earlier fit; null if the order will not matter.</param>
    public Ladder(Cases cases, int column, VariableModel? model, bool isNominal, Arena arena)
    {
        using var temporary = new Arena();
        CodedColumn coded = CodedColumn.Encode(cases.Data.Columns[column], mustSort: true, temporary);
        int[] order = Order(coded, model, isNominal, cases.MovesMissing);

        Buffer<int> next = temporary.Allocate<int>(order.Length);
        Ends = arena.Allocate<int>(order.Length);
        for (int step = 0; step < order.Length; step++)
        {
            next[order[step]] = step == 0 ? 0 : Ends[step - 1];
            Ends[step] = next[order[step]] + coded.Counts[order[step]];
        }

        Rows = arena.Allocate<int>(cases.Answered[column].Length);
        Buffer<double> shares = temporary.Doubles(order.Length);
        foreach (int row in cases.Answered[column].Span)
        {
            Rows[next[coded.Codes[row]]++] = row;
            shares[coded.Codes[row]] += cases.Weight(row);
        }

        Buffer<double> byCode = ScoreAnswers(order, shares, temporary);
        Scores = arena.Allocate<float>(cases.Count);
        Scores.Span.Fill(float.NaN);
        foreach (int row in Rows.Span)
        {
            Scores[row] = (float)byCode[coded.Codes[row]];
        }
    }

    /// <summary>The answered rows, from the lowest answer to the highest.</summary>
    public Buffer<int> Rows { get; }

    /// <summary>Where the rows of each answer end among those.</summary>
    public Buffer<int> Ends { get; }

    /// <summary>g for each row; NaN if it is not answered.</summary>
    public Buffer<float> Scores { get; }

    /// <summary>a_1, a_2, ...: the coefficients of g on the orthonormal Hermite polynomials H_m of y.</summary>
    public double[] Hermite { get; } = new double[Terms];

    private Buffer<double> ScoreAnswers(int[] order, Buffer<double> shares, Arena arena)
    {
        Vectors.Scale(1 / TensorPrimitives.Sum<double>(shares), shares, shares);
        Buffer<double> scores = arena.Doubles(order.Length);
        double below = 0;
        double threshold = double.NegativeInfinity;
        double variance = 0;
        for (int step = 0; step < order.Length; step++)
        {
            Cancellation.CheckAt(step);
            int code = order[step];
            below += shares[code];
            double upper =
                step == order.Length - 1
                    ? double.PositiveInfinity
                    : Normal.InvCDF(0, 1, Math.Clamp(below, 1e-15, 1 - 1e-15));

            // g_c = (phi(t_c) - phi(t_(c+1))) / share_c, which rounding must not push out of its interval.
            double mean = (Density(threshold) - Density(upper)) / shares[code];
            scores[code] = Math.Clamp(Math.Max(Math.Min(mean, upper), threshold), -9, 9);
            variance += shares[code] * scores[code] * scores[code];
            if (step > 0)
            {
                AddJump(threshold, scores[code] - scores[order[step - 1]]);
            }

            threshold = upper;
        }

        Vectors.Scale(1 / Math.Sqrt(variance), scores, scores);
        Vectors.Scale(1 / Math.Sqrt(variance), Hermite, Hermite);
        return scores;
    }

    private static int[] Order(CodedColumn coded, VariableModel? model, bool isNominal, bool movesMissing)
    {
        int missing = coded.Values.Length;
        double Quantification(int code) => model?.Evaluate(code < missing ? coded.Values[code] : double.NaN, 0) ?? 0;
        IEnumerable<int> codes = Enumerable.Range(0, missing);
        List<int> order = [.. isNominal ? codes.OrderBy(Quantification) : codes];
        if (movesMissing && coded.MissingRows > 0)
        {
            order.Insert(order.Count(code => Quantification(code) < Quantification(missing)), missing);
        }

        return [.. order];
    }

    private static double Density(double y) => Math.Exp(-y * y / 2) / Math.Sqrt(2 * Math.PI);

    // A jump d at t adds d phi(t) H_(m-1)(t) / sqrt(m) to a_m.
    private void AddJump(double threshold, double jump)
    {
        double previous = 0;
        double current = jump * Density(threshold);
        for (int m = 1; m <= Terms; m++)
        {
            Hermite[m - 1] += current / Math.Sqrt(m);

            // H_m = (t H_(m-1) - sqrt(m - 1) H_(m-2)) / sqrt(m)
            double following = ((threshold * current) - (Math.Sqrt(m - 1) * previous)) / Math.Sqrt(m);
            previous = current;
            current = following;
        }
    }
}
