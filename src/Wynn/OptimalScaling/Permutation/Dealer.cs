using Wynn.Runtime;

namespace Wynn.OptimalScaling.Permutation;

/// <summary>
/// Deals a ladder's answers to its rows in the order of a standard normal variable. The rows are counted into buckets,
/// and only those buckets are sorted in which one answer ends and another begins.
/// </summary>
internal sealed class Dealer(int rows, Arena arena)
{
    // Half the width of the range that the buckets cover, in standard deviations.
    private const double Reach = 4;

    private readonly Buffer<int> buckets = arena.Allocate<int>(rows);
    private readonly Buffer<int> ranked = arena.Allocate<int>(rows);

    // The rank at which each bucket starts.
    private readonly Buffer<int> starts = arena.Allocate<int>(rows + 1L);

    // A row with the one answer that a bucket gets; if it gets several, the complement of its next free rank.
    private readonly Buffer<int> donors = arena.Allocate<int>(rows);

    /// <param name="answered">The rows that take part.</param>
    /// <param name="sources">For each of those, set to a row that has the answer which it is dealt.</param>
    public void Deal(Ladder ladder, ReadOnlySpan<int> answered, ReadOnlySpan<double> latent, Span<int> sources)
    {
        Cancellation.Check(rows);
        int count = (int)Math.Min(rows, Math.Max(64L * ladder.Ends.Length, rows / 16));
        CountRows(answered, latent, count);
        FindDonors(ladder, count);
        for (int t = 0; t < answered.Length; t++)
        {
            int donor = donors[buckets[t]];
            sources[answered[t]] = donor;
            if (donor < 0)
            {
                Insert(answered[t], ~donor, starts[buckets[t]], latent);
                donors[buckets[t]]--;
            }
        }

        for (int bucket = 0; bucket < count; bucket++)
        {
            for (int rank = starts[bucket]; donors[bucket] < 0 && rank < starts[bucket + 1]; rank++)
            {
                sources[ranked[rank]] = ladder.Rows[rank];
            }
        }
    }

    private void CountRows(ReadOnlySpan<int> answered, ReadOnlySpan<double> latent, int count)
    {
        double scale = count / (2 * Reach);
        starts.First(count + 1).Span.Clear();
        for (int t = 0; t < answered.Length; t++)
        {
            int bucket = double.ConvertToIntegerNative<int>((latent[answered[t]] + Reach) * scale);
            buckets[t] = Math.Clamp(bucket, 0, count - 1);
            starts[buckets[t] + 1]++;
        }

        for (int bucket = 1; bucket <= count; bucket++)
        {
            starts[bucket] += starts[bucket - 1];
        }
    }

    private void FindDonors(Ladder ladder, int count)
    {
        for (int bucket = 0, step = 0; bucket < count; bucket++)
        {
            while (step < ladder.Ends.Length - 1 && ladder.Ends[step] <= starts[bucket])
            {
                step++;
            }

            bool isPure = starts[bucket + 1] <= ladder.Ends[step];
            donors[bucket] = isPure ? ladder.Rows[ladder.Ends[step] - 1] : ~starts[bucket];
        }
    }

    // One step of an insertion sort among the ranks from first to free.
    private void Insert(int row, int free, int first, ReadOnlySpan<double> latent)
    {
        for (; free > first && latent[ranked[free - 1]] > latent[row]; free--)
        {
            ranked[free] = ranked[free - 1];
        }

        ranked[free] = row;
    }
}
