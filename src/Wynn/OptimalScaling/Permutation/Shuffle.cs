using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

internal static class Shuffle
{
    /// <summary>Fills a span with the source's entries in a uniformly random order (Fisher and Yates).</summary>
    public static void Into<T>(ReadOnlySpan<T> source, Span<T> destination, SplitMix random)
    {
        Cancellation.Check(source.Length);
        for (int i = 0; i < source.Length; i++)
        {
            int place = random.Next(i + 1);
            destination[i] = destination[place];
            destination[place] = source[i];
        }
    }
}
