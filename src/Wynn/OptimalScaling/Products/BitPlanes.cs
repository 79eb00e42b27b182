using System.Numerics;
using System.Runtime.Intrinsics;
using Wynn.LinearAlgebra;
using Wynn.Runtime;

namespace Wynn.OptimalScaling;

/// <summary>
/// Counts pairs of cells 64 rows at a time: a cell is a plane of bits, one per row, and a count is the population of
/// two planes' intersection. Each variable's last cell has no plane; its counts follow from the margins.
/// </summary>
internal static unsafe class BitPlanes
{
    // The planes of this many rows stay in the second-level cache for a few hundred cells.
    private const int BlockRows = 16384,
        Words = BlockRows / 64;

    /// <summary>Fills the lower triangle of <paramref name="counts"/>, whose blocks begin at <paramref name="starts"/>.</summary>
    public static void Count(Cells[] variables, int[] starts, int rows, Panel counts, Arena arena, Job job)
    {
        int[] cellOfPlane =
        [
            .. Enumerable
                .Range(0, variables.Length)
                .SelectMany(j => Enumerable.Range(starts[j], variables[j].Count - 1)),
        ];
        int stride = Math.Min(Words, (rows + 63) / 64),
            start = 0,
            words = 0;

        // Three spare planes let the kernel read four at a time. The odd stride spreads them over the cache's sets.
        stride |= 1;
        Buffer<ulong> planes = arena.Allocate<ulong>((long)(cellOfPlane.Length + 3) * stride);
        var slice = new ParallelLoop(job, j =>
        {
            for (int cell = 0; cell < variables[j].Count - 1; cell++)
            {
                Slice(
                    variables[j].Codes.Narrow + start,
                    Math.Min(BlockRows, rows - start),
                    (byte)cell,
                    planes.Pointer + ((nint)(starts[j] - j + cell) * stride)
                );
            }
        });
        var intersect = new ParallelLoop(job, task =>
        {
            int j = variables.Length - 1 - task,
                first = starts[j] - j;
            job.Checkpoint();
            for (int plane = first; plane < first + variables[j].Count - 1; plane++)
            {
                Intersect(planes.Pointer, stride, words, plane, first, cellOfPlane, counts[cellOfPlane[plane]]);
            }
        });
        for (; start < rows; start += BlockRows)
        {
            words = (Math.Min(BlockRows, rows - start) + 63) / 64;
            slice.Run(variables.Length, 4.0 * words * cellOfPlane.Length);
            intersect.Run(variables.Length, 0.25 * words * cellOfPlane.Length * cellOfPlane.Length);
        }

        CompleteFromMargins(variables, starts, rows, counts);
    }

    private static void Slice(byte* codes, int rows, byte cell, ulong* plane)
    {
        int word = 0;
        for (; word < rows / 64; word++, codes += 64)
        {
            ulong low = Vector256.Equals(Vector256.Load(codes), Vector256.Create(cell)).ExtractMostSignificantBits();
            ulong high = Vector256
                .Equals(Vector256.Load(codes + 32), Vector256.Create(cell))
                .ExtractMostSignificantBits();
            plane[word] = low | (high << 32);
        }

        for (int i = 0; i < rows % 64; i++)
        {
            plane[word] = (i == 0 ? 0 : plane[word]) | ((codes[i] == cell ? 1UL : 0) << i);
        }
    }

    // Adds the counts of one plane against the first `others`.
    private static void Intersect(
        ulong* planes,
        nint stride,
        nint words,
        int plane,
        int others,
        int[] cellOfPlane,
        Span<double> counts
    )
    {
        ulong* own = planes + (plane * stride);
        Span<long> sums = stackalloc long[4];
        for (int other = 0; other < others; other += 4)
        {
            CountFour(own, planes + (other * stride), stride, words, sums);
            for (int k = 0; k < Math.Min(4, others - other); k++)
            {
                counts[cellOfPlane[other + k]] += sums[k];
            }
        }
    }

    private static void CountFour(ulong* own, ulong* others, nint stride, nint words, Span<long> sums)
    {
        ulong* second = others + stride,
            third = second + stride,
            fourth = third + stride;
        int s0 = 0,
            s1 = 0,
            s2 = 0,
            s3 = 0;
        for (nint w = 0; w < words; w++)
        {
            ulong bits = own[w];
            s0 += BitOperations.PopCount(bits & others[w]);
            s1 += BitOperations.PopCount(bits & second[w]);
            s2 += BitOperations.PopCount(bits & third[w]);
            s3 += BitOperations.PopCount(bits & fourth[w]);
        }

        (sums[0], sums[1], sums[2], sums[3]) = (s0, s1, s2, s3);
    }

    private static void CompleteFromMargins(Cells[] variables, int[] starts, int rows, Panel counts)
    {
        for (int j = 0; j < variables.Length; j++)
        {
            for (int cell = 0; cell < variables[j].Count; cell++)
            {
                counts[starts[j] + cell, starts[j] + cell] = Math.Round(variables[j].Shares[cell] * rows);
            }

            Span<double> last = counts[starts[j + 1] - 1][..starts[j]];
            for (int cell = 0; cell < last.Length; cell++)
            {
                last[cell] = counts[cell, cell];
            }

            for (int cell = starts[j]; cell < starts[j + 1] - 1; cell++)
            {
                Span<double> row = counts[cell];
                for (int l = 0; l < j; l++)
                {
                    double rest = row[cell];
                    for (int other = starts[l]; other < starts[l + 1] - 1; other++)
                    {
                        rest -= row[other];
                    }

                    row[starts[l + 1] - 1] = rest;
                }

                Vectors.AddScaled(-1, row, last);
            }
        }
    }
}
