using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>Weighted least squares under a non-decreasing order, by pooling adjacent violators.</summary>
internal sealed class IsotonicRegression(int capacity, Arena arena)
{
    private readonly Buffer<Pool> pools = arena.Allocate<Pool>(capacity);

    public void Fit(ReadOnlySpan<double> weights, Span<double> values)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            (double mean, double weight) = (values[i], weights[i]);
            for (; count > 0 && pools[count - 1].Mean > mean; count--)
            {
                Pool last = pools[count - 1];
                (mean, weight) = (((mean * weight) + (last.Mean * last.Weight)) / (weight + last.Weight), weight + last.Weight);
            }

            pools[count++] = new Pool(mean, weight, i + 1);
        }

        for (int k = 0, i = 0; k < count; k++)
        {
            for (; i < pools[k].End; i++)
            {
                values[i] = pools[k].Mean;
            }
        }
    }

    private readonly record struct Pool(double Mean, double Weight, int End);
}
