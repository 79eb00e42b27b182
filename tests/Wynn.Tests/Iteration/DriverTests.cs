using CsCheck;
using Wynn.Iteration;
using Wynn.Runtime;

namespace Wynn.Tests;

public class DriverTests
{
    [Fact]
    public void VectorEpsilonIsExactForAGeometricSequence()
    {
        double[] Term(int t) => [1 + (3 * Math.Pow(0.9, t)), -2 - Math.Pow(0.9, t)];
        double[] limit = new double[2];
        VectorEpsilon.Extrapolate(Term(4), Term(5), Term(6), new double[2], limit);
        Close([1, -2], limit, 1e-12);
    }

    [Theory]
    [InlineData(Accelerator.Auto)]
    [InlineData(Accelerator.None)]
    [InlineData(Accelerator.VectorEpsilon)]
    public void SolvesAnotherProblemFeasiblyAndMonotonically(Accelerator accelerator) =>
        Gen.Double[-2, 2]
            .Array[3, 20]
            .ForAll(20, centre =>
            {
                var map = new ProjectedDescent(centre);
                double[] point = [.. centre.Select(_ => 1.0)];
                IterationHistory history = FixedPointDriver.Run(map, point, accelerator, 1e-14, 100_000, new Job());
                Assert.True(history.Converged);
                Close(centre.Select(x => Math.Max(x, 0)), point, 1e-4);
                Assert.Equal(map.Evaluations - 1, history.Trace.Count);
                Assert.All(history.Trace.Zip(history.Trace.Skip(1)), pair =>
                    Assert.True(pair.Second.Loss <= pair.First.Loss + 1e-15)
                );
            });

    [Fact]
    public void TheTraceEstimatesTheLinearRateAndTheLimitRaisesTheFlag()
    {
        IterationHistory history = FixedPointDriver.Run(
            new ProjectedDescent([2, 2, 2]),
            [1, 1, 1],
            Accelerator.None,
            0,
            60,
            new Job()
        );
        Assert.False(history.Converged);
        Assert.Equal(60, history.Trace.Count);
        Close(1 - (1.0 / 9), history.Trace[^1].Rate, 1e-6);
    }

    // The sum of (x_k - centre_k)^2 / (2 k^2) over x >= 0, by projected gradient steps of length one.
    private sealed class ProjectedDescent(double[] centre) : IFixedPointMap
    {
        public int Evaluations { get; private set; }

        public int Length => centre.Length;

        public double NormScale => 1;

        public double LossResolution => 1e-16;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> image)
        {
            Evaluations++;
            double loss = 0;
            for (int k = 0; k < Length; k++)
            {
                Assert.True(point[k] >= 0);
                double gradient = (point[k] - centre[k]) / ((k + 1) * (k + 1));
                (loss, image[k]) = (loss + (gradient * (point[k] - centre[k]) / 2), Math.Max(0, point[k] - gradient));
            }

            return loss;
        }

        public void Project(Span<double> point) => System.Numerics.Tensors.TensorPrimitives.Max(point, 0, point);

        public void GetCurvature(Span<double> curvature) => curvature.Fill(1);
    }
}
