using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>The sums of z z', in a lower triangle, and of z over some samples, laid end to end.</summary>
internal sealed class Moments
{
    private readonly Panel sums;

    public Moments(int length, Arena arena) => sums = Panel.Allocate(arena, length + 1, length);

    public int Count { get; set; }

    public Span<double> Span => sums.Span;

    public Panel Products => sums.Slice(0, sums.Rows - 1);

    public Span<double> Totals => sums[sums.Rows - 1];

    /// <summary>Adds the samples as they are imputed now.</summary>
    public void Add(Samples samples, Blas blas)
    {
        const int Chunk = 2048;
        for (int first = 0; first < samples.Count; first += Chunk)
        {
            Cancellation.Check(samples.Values.Span.Length);
            Panel chunk = samples.Values.Slice(first, Math.Min(Chunk, samples.Count - first));
            blas.AddGram(chunk, Products);
            for (int i = 0; i < chunk.Rows; i++)
            {
                Vectors.AddScaled(1, chunk[i], Totals);
            }
        }

        for (int j = 0; j < Products.Rows; j++)
        {
            Products[j][(j + 1)..].Clear();
        }

        Count += samples.Count;
    }

    /// <summary>The sum of (z - mean)' P (z - mean).</summary>
    public double Distances(ReadOnlySpan<double> mean, Panel precision)
    {
        double sum = 0;
        for (int j = 0; j < precision.Rows; j++)
        {
            sum += (2 * Vectors.Dot(Products[j][..j], precision[j])) + (Products[j, j] * precision[j, j]);
            sum += ((Count * mean[j]) - (2 * Totals[j])) * Vectors.Dot(mean, precision[j]);
        }

        return sum;
    }

    public void Clear()
    {
        Span.Clear();
        Count = 0;
    }
}
