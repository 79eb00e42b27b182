using Wynn.Runtime;

namespace Wynn.LinearAlgebra;

/// <summary>Weighted least squares under a non-decreasing order, by pooling adjacent violators.</summary>
internal sealed class IsotonicRegression(int capacity, Arena arena)
{
    private readonly Buffer<Pool> pools = arena.Allocate<Pool>(capacity);

    public void Fit(ReadOnlySpan<double> weights, Span<double> values)
    {
        Cancellation.Check(values.Length);

        // Means are compared as cross-products: a division per pooling would cost more than the rest.
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double sum = values[i] * weights[i];
            double weight = weights[i];
            for (; count > 0 && pools[count - 1].Sum * weight > sum * pools[count - 1].Weight; count--)
            {
                sum = sum + pools[count - 1].Sum;
                weight = weight + pools[count - 1].Weight;
            }

            pools[count++] = new Pool(sum, weight, i + 1);
        }

        Cancellation.Check(values.Length);
        for (int k = 0, i = 0; k < count; k++)
        {
            double mean = pools[k].Sum / pools[k].Weight;
            for (; i < pools[k].End; i++)
            {
                values[i] = mean;
            }
        }
    }

    private readonly record struct Pool(double Sum, double Weight, int End);
}
