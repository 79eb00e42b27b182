using Wynn.Data;
using Wynn.LinearAlgebra;
using Wynn.OptimalScaling.Fitting;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.Replicates;

/// <summary>
/// Refits resamples in parallel, each from the reference fit's transformations and with its own random stream.
/// </summary>
internal sealed class Bootstrapper(Table data, NonlinearPcaOptions options, BootstrapOptions bootstrap, Job job)
{
    private const int MostAttempts = 100;

    private int finished;
    private int redrawn;
    private int unconverged;

    public BootstrapResult Run()
    {
        Validate();
        options = options with { WantsSpectrum = false, WantsCorrelations = false };
        using var arena = new Arena();
        (NonlinearPcaResult reference, EncodedTable rows) = SoundFit.FitRows(data, options, arena, job);
        options = reference.Options;
        NonlinearPcaOptions refit = options with
        {
            Starts = 1,
            Variables =
            [
                .. reference.Variables.Select((variable, j) => options.Variable(j) with { Knots = variable.Knots }),
            ],
        };

        var sampler = new WeightSampler(rows.Sample, options.Weights, bootstrap.Resampling);
        var alignment = new Alignment(reference, options);
        ReplicateStore Store(Matrix estimate) => new(estimate, bootstrap.Replicates, arena);
        ReplicateStore eigenvalues = Store(EigenvaluesOf(reference));
        ReplicateStore loadings = Store(reference.Loadings);
        ReplicateStore[] quantifications =
        [
            .. reference.Variables.Select((variable, j) => Store(alignment.Shown(j, variable.Quantifications))),
        ];
        ReplicateStore[] points =
        [
            .. reference.Variables.Select((variable, j) => Store(alignment.Shown(j, variable.CategoryPoints))),
        ];
        job.For(bootstrap.Replicates, double.PositiveInfinity, b =>
        {
            job.Report("bootstrap", Volatile.Read(ref finished), bootstrap.Replicates);
            NonlinearPcaResult replicate = Refit(
                rows,
                refit,
                reference.Model,
                sampler,
                new SplitMix(bootstrap.Seed, b)
            );
            (Matrix Loadings, Matrix[] Quantifications, Matrix[] Points) aligned = alignment.Align(replicate);
            eigenvalues.Set(b, EigenvaluesOf(replicate));
            loadings.Set(b, aligned.Loadings);
            for (int j = 0; j < points.Length; j++)
            {
                quantifications[j].Set(b, aligned.Quantifications[j]);
                points[j].Set(b, aligned.Points[j]);
            }

            Interlocked.Add(ref unconverged, replicate.History.Converged ? 0 : 1);
            Interlocked.Increment(ref finished);
        });

        var variables = new VariableIntervals[points.Length];
        job.For(points.Length, 1000.0 * points.Length * bootstrap.Replicates, j =>
        {
            job.Checkpoint();
            variables[j] = new(
                alignment.Categories(j),
                quantifications[j].Summarize(bootstrap.Confidence),
                points[j].Summarize(bootstrap.Confidence)
            );
        });
        return new BootstrapResult
        {
            Eigenvalues = eigenvalues.Summarize(bootstrap.Confidence),
            Loadings = loadings.Summarize(bootstrap.Confidence),
            Variables = variables,
            Redrawn = redrawn,
            Unconverged = unconverged,
            Resampling = sampler.Resampling,
            SampleSize = sampler.Size,
            Warnings = sampler.Warning is { } warning ? [warning] : [],
        };
    }

    private static Matrix EigenvaluesOf(NonlinearPcaResult fit) => new(fit.Eigenvalues.Count, 1, [.. fit.Eigenvalues]);

    private void Validate()
    {
        if (bootstrap.Replicates < 2)
        {
            throw new InputException(
                $"replicates is {bootstrap.Replicates}; give at least 2, and about 1000 for stable intervals"
            );
        }

        if (!(bootstrap.Confidence is > 0 and < 1))
        {
            throw new InputException(
                $"confidence is {bootstrap.Confidence}; give a number between 0 and 1, such as 0.95"
            );
        }
    }

    private NonlinearPcaResult Refit(
        EncodedTable rows,
        NonlinearPcaOptions refit,
        NonlinearPcaModel start,
        WeightSampler sampler,
        SplitMix random
    )
    {
        using var arena = new Arena();
        Buffer<double> weights = arena.Doubles(data.Rows);
        Job nested = job.Nested();
        for (int attempt = 1; ; attempt++)
        {
            sampler.Draw(random, weights);
            try
            {
                using var own = new Arena();
                return PlainFit.Run(rows.Reweighted(weights, refit, own, nested), refit, start, nested);
            }
            catch (InputException error)
            {
                if (attempt == MostAttempts)
                {
                    throw new InputException(
                        $"{MostAttempts} resamples in a row could not be fitted; in the last, {error.Message}"
                    );
                }

                Interlocked.Increment(ref redrawn);
            }
        }
    }
}
