using System.Runtime.InteropServices;
using Wynn.Runtime;

namespace Wynn.LowRank;

/// <summary>An observed cell as seen from its row or its column: the index is that of the other.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Cell(double Weight, double Value, int Index);

/// <summary>The observed cells of each row, or of each column.</summary>
internal readonly struct Lines(Buffer<int> starts, Buffer<Cell> cells)
{
    // Few enough lines that the ends of all of them stay in the cache while they are filled.
    private const int Stripe = 4096;

    public int Count => starts.Length - 1;

    public Span<Cell> this[int line] => cells.Slice(starts[line], starts[line + 1] - starts[line]);

    /// <summary>Turns the length of each line, stored one place on, into its start, and returns the total.</summary>
    public static int Accumulate(Buffer<int> starts)
    {
        for (int k = 1; k < starts.Length; k++)
        {
            starts[k] += starts[k - 1];
        }

        return starts[starts.Length - 1];
    }

    /// <summary>The position of a line's first cell among all the cells.</summary>
    public int StartOf(int line) => starts[line];

    /// <summary>The same cells by the other side, which has that many lines. Indices must increase in a line.</summary>
    public Lines Transpose(int count, Arena arena)
    {
        int total = starts[Count];
        Buffer<int> ends = arena.Allocate<int>(count + 2L);
        for (int line = 0; line < Count; line++)
        {
            Cancellation.CheckAt(line);
            Cancellation.Check(this[line].Length);
            foreach (ref readonly Cell cell in this[line])
            {
                ends[cell.Index + 2]++;
            }
        }

        // Filling moves each start along to the next line's.
        Accumulate(ends);
        Buffer<Cell> turned = arena.Allocate<Cell>(total);
        int[] next = [.. starts.Span];
        int stripe = (int)Math.Min(count, Math.Max(Stripe, 4L * count * Count / (total + 1L)));
        for (long limit = stripe; limit < (long)count + stripe; limit += stripe)
        {
            for (int line = 0; line < Count; line++)
            {
                int k = next[line];
                for (int end = starts[line + 1]; k < end && cells[k].Index < limit; k++)
                {
                    Cancellation.CheckAt(k);
                    turned[ends[cells[k].Index + 1]++] = cells[k] with { Index = line };
                }

                next[line] = k;
            }
        }

        return new Lines(ends.First(count + 1), turned);
    }
}
