using Wynn.Runtime;

namespace Wynn.OptimalScaling.Counting;

/// <summary>A sparse linear map T between two sets of functions of the rows.</summary>
internal sealed class FeatureMap : List<(int From, int To, double Factor)>
{
    /// <summary>destination += scale T source T', for square matrices with rows of the given lengths.</summary>
    public void AddProducts(
        ReadOnlySpan<double> source,
        int sourceSize,
        double scale,
        Span<double> destination,
        int destinationStride,
        Job job
    )
    {
        ReadOnlySpan<(int From, int To, double Factor)> entries =
            System.Runtime.InteropServices.CollectionsMarshal.AsSpan(this);
        foreach ((int from, int to, double factor) in entries)
        {
            job.Checkpoint();
            ReadOnlySpan<double> sourceRow = source[(from * sourceSize)..];
            Span<double> row = destination[(to * destinationStride)..];
            foreach ((int From, int To, double Factor) other in entries)
            {
                row[other.To] += scale * factor * other.Factor * sourceRow[other.From];
            }
        }
    }
}
