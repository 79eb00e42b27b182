using System.Numerics.Tensors;
using Wynn.Iteration;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.Nonresponse;

/// <summary>A mixture of regressions, and minus its log-likelihood.</summary>
/// <param name="Point">As in <see cref="MixtureMap"/>.</param>
/// <param name="Gate">Null if the shares are constant.</param>
internal sealed record MixtureFit(int Components, double[] Point, double Loss, bool Converged, Gate? Gate = null)
{
    /// <summary>Iterates from this fit to a maximum of the likelihood of some data.</summary>
    public MixtureFit Climb(Block<double> data, double tolerance, int mostSteps, Job job)
    {
        using var arena = new Arena();
        double[] point = [.. Point];
        Gate? gate = Gate?.Clone();
        var map = new MixtureMap(data, Components, arena, gate);
        if (gate is null)
        {
            IterationHistory history = FixedPointDriver.Run(map, point, Accelerator.Auto, tolerance, mostSteps, job);
            return new(Components, point, history.Trace[^1].Loss, history.Converged);
        }

        // The loss is quadratic in the distance from the maximum, so its tolerance is that of the squared step.
        double[] image = new double[point.Length];
        bool converged = false;
        for (int step = 0; step < mostSteps && !converged; step++)
        {
            job.Checkpoint();
            map.Evaluate(point, image);
            converged = Math.Pow(TensorPrimitives.Distance<double>(point, image), 2) + gate.Moved < tolerance;
            image.CopyTo(point, 0);
        }

        return new(Components, point, -map.LogLikelihood(point), converged, gate);
    }

    public double[] Deviations() => [.. Point.Chunk(Point.Length / Components).Select(own => Math.Exp(own[^2]))];

    public double[] Shares()
    {
        double[] shares = [.. Point.Chunk(Point.Length / Components).Select(own => Math.Exp(own[^1]))];
        double total = shares.Sum();
        return [.. shares.Select(share => share / total)];
    }

    public int[] Classify(Block<double> data)
    {
        using var arena = new Arena();
        return new MixtureMap(data, Components, arena, Gate).Classify(Point);
    }
}
