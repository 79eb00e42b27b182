using System.Numerics;
using System.Runtime.CompilerServices;
using Wynn.Data;
using Wynn.OptimalScaling.Variables;
using Wynn.Runtime;

namespace Wynn.OptimalScaling.FreeCells;

/// <summary>
/// Where single rows hold dimensions through their free cells, every column that is missing in one of them fits
/// perfectly. So the loss is least for the rows that between them miss the most columns. This looks for those, by
/// exchanging one row at a time from several starts.
/// </summary>
internal sealed class MissingPatterns
{
    private const int Starts = 24;

    private readonly Job job;
    private readonly int rows;
    private readonly int words;

    // For each row, a bit for each active column that is missing.
    private readonly Buffer<ulong> patterns;

    public MissingPatterns(Design design, Arena arena, Job job)
    {
        this.job = job;
        rows = design.Rows;
        words = (design.Variables.Length + 63) / 64;
        patterns = arena.Allocate<ulong>((long)rows * words);
        foreach ((int j, Variable variable) in design.Variables.Index().Where(entry => entry.Item.IsActive))
        {
            job.Checkpoint();
            Mark(j, variable.Cells);
        }
    }

    /// <summary>As many rows that miss more columns, or null if none were found.</summary>
    public int[]? Improve(int[] given)
    {
        int[][] found =
        [
            [.. given],
            .. Emptiest().Select(row => Enumerable.Repeat(row, given.Length).ToArray()),
        ];
        job.For(found.Length, 4.0 * found.Length * given.Length * patterns.Length, start => Exchange(found[start]));
        int[] best = found.MaxBy(Missed)!;
        return Missed(best) > Missed(given) ? best : null;
    }

    private void Mark(int column, Cells cells)
    {
        (int word, int bit) = Math.DivRem(column, 64);
        Codes codes = cells.Column.Codes;
        for (int i = 0, missing = cells.Categories; i < rows; i++)
        {
            patterns[(i * words) + word] |= (codes[i] == missing ? 1UL : 0) << bit;
        }
    }

    private IEnumerable<int> Emptiest()
    {
        var kept = new PriorityQueue<int, int>();
        ulong[] none = new ulong[words];
        for (int row = 0; row < rows; row++)
        {
            kept.Enqueue(row, Missed(none, row));
            if (kept.Count > Starts)
            {
                kept.Dequeue();
            }
        }

        return kept.UnorderedItems.Select(item => item.Element).Order();
    }

    private void Exchange(int[] chosen)
    {
        for (int place = chosen.Length - 1, idle = 0; idle < chosen.Length; place = (place + 1) % chosen.Length)
        {
            job.Checkpoint();
            ulong[] others = Union([.. chosen[..place], .. chosen[(place + 1)..]]);
            int most = Missed(others, chosen[place]);
            idle++;
            for (int row = 0; row < rows; row++)
            {
                int missed = Missed(others, row);
                if (missed > most)
                {
                    most = missed;
                    chosen[place] = row;
                    idle = 1;
                }
            }
        }
    }

    private ulong[] Union(int[] chosen) =>
        [
            .. Enumerable
                .Range(0, words)
                .Select(w => chosen.Aggregate(0UL, (bits, row) => bits | patterns[(row * words) + w])),
        ];

    private int Missed(int[] chosen) => Missed(Union(chosen), chosen[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Missed(ulong[] others, int row)
    {
        int count = 0;
        for (int w = 0; w < others.Length; w++)
        {
            count += BitOperations.PopCount(others[w] | patterns[(row * words) + w]);
        }

        return count;
    }
}
