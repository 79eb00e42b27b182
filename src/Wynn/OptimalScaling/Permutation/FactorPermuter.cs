using MathNet.Numerics.Distributions;
using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

/// <summary>
/// Permutes every column so that q common factors remain, and nothing else. It draws y_j = b_j' f + noise for each row,
/// and deals the column's own answers to the rows in the order of y_j. With q = 0 that is a plain permutation.
/// </summary>
internal sealed class FactorPermuter
{
    private readonly Cases cases;
    private readonly Ladder[] ladders;
    private readonly Matrix loadings;
    private readonly Buffer<double> normals;

    /// <param name="earlier">The fit in q dimensions, which orders the nominal answers; null if q is 0.</param>
    public FactorPermuter(Cases cases, NonlinearPcaResult? earlier, Arena arena, Job job)
    {
        this.cases = cases;
        ladders = new Ladder[cases.Places.Count];
        job.For(ladders.Length, 10.0 * cases.Count * ladders.Length, j =>
        {
            job.Checkpoint();
            int place = cases.Places[j];
            bool isNominal = earlier?.Options.Variable(place) is { Level: Level.Nominal or Level.MultipleNominal };
            ladders[j] = new Ladder(cases, j, earlier?.Model.Variables[place], isNominal, arena);
        });
        loadings = LatentFactors.Fit(cases, ladders, earlier?.Model.Dimensions ?? 0, job);

        // Only ranks matter, so shuffled quantiles serve as normal draws, at a fraction of their cost.
        normals = arena.Doubles(cases.Count);
        for (int i = 0; i < normals.Length; i++)
        {
            Cancellation.CheckAt(i);
            normals[i] = Normal.InvCDF(0, 1, (i + 0.5) / normals.Length);
        }
    }

    public Table Draw(SplitMix random, Arena arena)
    {
        using var temporary = new Arena();
        int rows = cases.Count;
        Buffer<double>[] factors = [.. Enumerable.Range(0, loadings.Columns).Select(_ => temporary.Doubles(rows))];
        foreach (Buffer<double> factor in factors)
        {
            Shuffle.Into<double>(normals, factor, random);
        }

        Buffer<double> latent = temporary.Doubles(rows);
        Buffer<int> sources = temporary.Allocate<int>(rows);
        var dealer = new Dealer(rows, temporary);
        var columns = new Column[ladders.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            DrawLatent(j, factors, latent, random);
            sources.Span.Fill(cases.Gaps[j]);
            dealer.Deal(ladders[j], cases.Answered[j], latent, sources);
            columns[j] = cases.Data.Columns[j].Select(sources, arena);
        }

        return new Table(columns);
    }

    // y = sqrt(1 - |b|^2) noise + b' f
    private void DrawLatent(int column, Buffer<double>[] factors, Span<double> latent, SplitMix random)
    {
        double[] loading = loadings.RowRange(column, 1).Data;
        Shuffle.Into<double>(normals, latent, random);
        Vectors.Scale(Math.Sqrt(1 - Vectors.Dot(loading, loading)), latent, latent);
        for (int s = 0; s < factors.Length; s++)
        {
            Vectors.AddScaled(loading[s], factors[s], latent);
        }
    }
}
