using System.Runtime.Intrinsics;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Correspondence;

/// <summary>Products with the indicator matrix of one column, for panels of one width.</summary>
internal static unsafe class Lookups
{
    /// <summary>The scores of this many rows stay in the first-level cache while the columns pass.</summary>
    public const int ChunkRows = 256;

    /// <summary>Adds to each row of scores the row of the table for its code, reading codes from start.</summary>
    public static void Gather(Codes codes, int start, Panel table, Panel scores)
    {
        nint width = scores.Width;
        for (int lane = 0; lane < width; lane += Vectors.Lanes)
        {
            double* score = scores.Data + lane;
            double* values = table.Data + lane;
            for (int i = start, end = start + scores.Rows; i < end; i++, score += width)
            {
                (Vector256.Load(score) + Vector256.Load(values + (codes[i] * width))).Store(score);
            }
        }
    }

    /// <summary>The weighted sum of the scores for each code.</summary>
    /// <param name="shares">Empty if they are equal.</param>
    public static void Scatter(Codes codes, Buffer<double> shares, Panel scores, Panel sums)
    {
        nint width = scores.Width;
        double equal = 1.0 / scores.Rows;
        sums.Span.Clear();
        for (int lane = 0; lane < width; lane += Vectors.Lanes)
        {
            double* score = scores.Data + lane;
            for (int i = 0; i < scores.Rows; i++, score += width)
            {
                double* sum = sums.Data + (codes[i] * width) + lane;
                (Vector256.Load(sum) + (Vector256.Load(score) * (shares.Length > 0 ? shares[i] : equal))).Store(sum);
            }
        }
    }
}
