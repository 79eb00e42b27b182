using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Over the samples: the squared changes of the imputations, and log det P_MM.</summary>
internal readonly record struct ExpectationSums(double SquaredChange, double LogDeterminants);

/// <summary>The E step: imputes every sample by regression, and sums the covariances of what was imputed.</summary>
internal sealed class Expectation
{
    // Factoring P_MM takes q^3 / 2 operations for q missing entries. Past this size, and this many operations for each
    // cell that it serves, the regression is solved iteratively.
    private const int AlwaysFactored = 48;
    private const double FactoringPerCell = 600;

    private const int MostBatches = 8;

    private readonly Samples samples;
    private readonly Job job;
    private readonly Conditioner[] conditioners;
    private readonly Panel[] covariances;

    public Expectation(Samples samples, Panel precision, Arena arena, Job job)
    {
        this.samples = samples;
        this.job = job;
        int mostMissing = 0;
        foreach (int i in samples.Incomplete.Span)
        {
            mostMissing = Math.Max(mostMissing, samples.MissingOf(i).Length);
        }

        // A batch has sums of its own, so it must hold enough samples to repay them.
        int batches = Math.Clamp(samples.Incomplete.Length / Math.Max(256, samples.Length / 2), 1, MostBatches);
        conditioners = [.. Enumerable.Range(0, batches).Select(_ => new Conditioner(precision, mostMissing, arena))];
        covariances = [.. conditioners.Select(_ => Panel.Allocate(arena, samples.Length, samples.Length))];
    }

    /// <param name="covariance">Gets the sum added to its lower triangle; null if that is not wanted.</param>
    public ExpectationSums Run(double[] mean, Panel? covariance, double tolerance)
    {
        var parts = new ExpectationSums[conditioners.Length];
        job.For(parts.Length, 8.0 * samples.MissingCount * samples.Length, batch =>
            parts[batch] = RunBatch(batch, mean, covariance is not null, tolerance)
        );
        foreach (Panel part in covariance is null ? [] : covariances)
        {
            Vectors.AddScaled(1, part.Span, covariance!.Value.Span);
        }

        return new ExpectationSums(parts.Sum(part => part.SquaredChange), parts.Sum(part => part.LogDeterminants));
    }

    private ExpectationSums RunBatch(int batch, double[] mean, bool sumsCovariance, double tolerance)
    {
        Buffer<int> order = samples.Incomplete;
        Conditioner conditioner = conditioners[batch];
        covariances[batch].Span.Clear();
        int end = (int)((batch + 1L) * order.Length / conditioners.Length);
        double change = 0;
        double logDeterminants = 0;
        for (int k = (int)((long)batch * order.Length / conditioners.Length); k < end; )
        {
            ReadOnlySpan<int> missing = samples.MissingOf(order[k]);
            int alike = 1;
            while (k + alike < end && missing.SequenceEqual(samples.MissingOf(order[k + alike])))
            {
                alike++;
            }

            bool factors =
                missing.Length <= AlwaysFactored
                || Math.Pow(missing.Length, 3) / 2 <= FactoringPerCell * alike * samples.Length;
            conditioner.Prepare(missing, factors);
            if (sumsCovariance)
            {
                conditioner.AddCovariance(missing, alike, covariances[batch]);
                logDeterminants += alike * conditioner.LogDeterminant();
            }

            for (int last = k + alike; k < last; k++)
            {
                if (k % 256 == 0 || missing.Length > AlwaysFactored)
                {
                    job.Checkpoint();
                }

                Span<double> sample = samples.Values[order[k]];
                conditioner.Regress(sample, mean, missing, tolerance);
                foreach (int j in missing)
                {
                    double imputed = mean[j] + conditioner.Centred[j];
                    change += (imputed - sample[j]) * (imputed - sample[j]);
                    sample[j] = imputed;
                }
            }
        }

        return new ExpectationSums(change, logDeterminants);
    }
}
