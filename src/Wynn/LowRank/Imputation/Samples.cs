using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>Incomplete vectors of one length. Their missing entries hold the latest imputations.</summary>
internal sealed class Samples
{
    private readonly Buffer<int> starts;
    private readonly Buffer<int> missing;

    /// <param name="values">A sample in each row, with NaN where it is missing. Those entries become 0.</param>
    public Samples(Panel values, int length, Arena arena)
    {
        Values = values;
        Length = length;
        starts = arena.Allocate<int>(values.Rows + 1L);
        Buffer<ulong> patterns = arena.Allocate<ulong>(values.Rows);
        for (int i = 0; i < values.Rows; i++)
        {
            Cancellation.CheckAt(i);
            foreach (double value in values[i])
            {
                starts[i + 1] += double.IsNaN(value) ? 1 : 0;
            }
        }

        MissingCount = Lines.Accumulate(starts);
        missing = arena.Allocate<int>(MissingCount + 1L);
        Buffer<int> incomplete = arena.Allocate<int>(values.Rows);
        int count = 0;
        for (int i = 0; i < values.Rows; i++)
        {
            Cancellation.CheckAt(i);
            if (starts[i + 1] > starts[i])
            {
                patterns[count] = NoteMissing(i);
                incomplete[count++] = i;
            }
        }

        Incomplete = incomplete.First(count);
        Cancellation.Run(100.0 * count, arena, () => patterns.First(count).Span.Sort(Incomplete.Span));
    }

    public Panel Values { get; }

    public int Count => Values.Rows;

    public int Length { get; }

    public int MissingCount { get; }

    public double MissingShare => (double)MissingCount / Count / Length;

    /// <summary>The samples that lack an entry. Those that lack the same ones stand together.</summary>
    public Buffer<int> Incomplete { get; }

    /// <summary>The positions that a sample lacks, increasing.</summary>
    public ReadOnlySpan<int> MissingOf(int sample) =>
        missing.Slice(starts[sample], starts[sample + 1] - starts[sample]);

    /// <summary>A copy of some samples, without their imputations.</summary>
    public Samples Select(ReadOnlySpan<int> chosen, Arena arena)
    {
        Panel values = Panel.Allocate(arena, chosen.Length, Length);
        for (int k = 0; k < chosen.Length; k++)
        {
            Values[chosen[k]].CopyTo(values[k]);
            foreach (int j in MissingOf(chosen[k]))
            {
                values[k, j] = double.NaN;
            }
        }

        return new Samples(values, Length, arena);
    }

    // Returns a hash of the pattern.
    private ulong NoteMissing(int sample)
    {
        Span<double> row = Values[sample];
        for (int j = 0, next = starts[sample]; j < Length; j++)
        {
            missing[next] = j;
            next += double.IsNaN(row[j]) ? 1 : 0;
        }

        ulong hash = 0;
        foreach (int j in MissingOf(sample))
        {
            row[j] = 0;
            hash = SplitMix.Mix(hash + (ulong)j + 1);
        }

        return hash;
    }
}
